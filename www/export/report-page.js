/** The report: one HTML file without scripts, which prints well. */

import { VERSION } from "../engine/report.js";
import { spelled } from "../engine/options.js";
import { methods } from "../text/methods.js";
import { Markup, markup } from "./markup.js";
import style from "./report.css?raw";

/** @import { Result } from "./results.js" */
/** @import { Piece } from "./screen.js" */

/** @typedef {{ name: string, pieces: Piece[] }} Chapter */

/** A longer table, such as that of the nodes, is only begun. */
const WHOLE_ROWS = 40;
const FIRST_ROWS = 12;

/** @param {string[][]} rows */
function table([header, ...rows]) {
  const line = (/** @type {string[]} */ cells) =>
    markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`;
  const shown = rows.length > WHOLE_ROWS ? FIRST_ROWS : rows.length;
  const more = rows.length - shown;
  return markup`<table><thead><tr>${header.map((cell) => markup`<th>${cell}</th>`)}</tr></thead><tbody>${rows.slice(0, shown).map(line)}</tbody></table>
    ${more > 0 && markup`<p class="quiet">${more} more rows are in the CSV.</p>`}`;
}

/** @param {Piece} piece */
function written(piece) {
  if (piece.kind === "table") return table(piece.rows);
  if (piece.kind === "figure")
    return markup`<figure>${piece.drawing().svg}${piece.about && markup`<figcaption><b>${piece.title}.</b> ${piece.about}</figcaption>`}</figure>`;
  // Hints about pointing and choosing are for the screen.
  const text = piece.text.replace(/\s*(Point at|Choose one|Click|Pick )[^.]*\./g, "");
  return {
    h1: markup`<p class="headline">${text}</p>`,
    h2: markup`<h3>${text}</h3>`,
    p: markup`<p>${text}</p>`,
    warning: markup`<p class="warning">${text}</p>`,
  }[piece.tag];
}

/** @param {Result} result */
function method({ kind, about, report, command, caveat }) {
  const { preparation, ...settings } = report.settings;
  const listing = (/** @type {object} */ options) =>
    Object.entries(options)
      .filter(([, value]) => value != null && String(value) !== "")
      .map(([name, value]) => `${spelled(name, " ")}: ${value}`)
      .join("; ");
  return markup`<h3>${kind}: ${about}</h3>
    <p>${methods(kind, report).text}</p>
    <dl><dt>Preparation</dt><dd>${listing(preparation ?? {}) || "none"}</dd><dt>Settings</dt><dd>${listing(settings)}</dd></dl>
    <pre>${command}</pre>${caveat && markup`<p class="quiet">${caveat}</p>`}`;
}

/**
 * @param {string} title
 * @param {Chapter[]} chapters
 * @param {Result[]} results
 */
export function reportPage(title, chapters, results) {
  const references = new Set(results.flatMap(({ kind, report }) => methods(kind, report).references));
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title><style>${new Markup(style)}</style></head>
<body><main><h1>${title}</h1><p class="quiet">Blocklens ${VERSION}, ${new Date().toLocaleDateString("sv")}</p>
${chapters.map(({ name, pieces }) => markup`<section><h2>${name}</h2>${pieces.map(written)}</section>\n`)}
${results.length > 0 && markup`<section><h2>Methods, and how to repeat this</h2>${results.map(method)}<h3>References</h3><ul>${[...references].map((reference) => markup`<li>${reference}</li>`)}</ul></section>`}
</main></body></html>
`.text;
}
