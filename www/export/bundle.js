/** Everything about the network in view, from each analysis that has a result: as a report, or as a zip. */

import { zipSync } from "fflate";
import { inspectDocument } from "../analyses/inspect/document.js";
import { fileText } from "../document/files.js";
import { reportHtml } from "../document/html.js";
import { figuresIn, outline, tablesIn } from "../document/outline.js";
import { figureSvg } from "../document/svg.js";
import { chosen } from "../state/choices.js";
import { factorResults, testedResultsOf } from "../state/results.js";
import { current, view } from "../state/workspace.js";
import { toCsv } from "../text/csv.js";
import { slug } from "../text/format.js";
import { asPng } from "./png.js";

/** @import { Entry } from "../document/html.js" */

/** In the Factors view the subject is its table, and elsewhere the network. */
export function presentSubject() {
  const dataset = view.value === "factors" ? undefined : current.value;
  return { dataset, title: dataset?.title ?? factorResults()[0]?.about ?? "Factors" };
}

export async function presentResults() {
  const { dataset, title } = presentSubject();
  return { dataset, title, results: dataset ? await testedResultsOf(dataset) : factorResults() };
}

async function gather() {
  const { title, results, dataset } = await presentResults();
  const analysed = results.map((result) => ({ ...result, document: result.document() }));
  /** @type {Entry[]} */
  const entries = [
    ...(dataset ? [{ document: inspectDocument(dataset), report: { settings: {} } }] : []),
    ...analysed,
  ];
  return { dataset, analysed, entries, page: reportHtml(title, entries, chosen.value) };
}

export async function htmlReport() {
  return (await gather()).page;
}

export async function everything() {
  const { dataset, analysed, entries, page } = await gather();
  /** @type {import("fflate").Zippable} */
  const files = {};
  /** @type {(path: string, text: string) => void} */
  const add = (path, text) => void (files[path] = new TextEncoder().encode(text));
  add("report.html", page);
  for (const { document: result } of entries) {
    for (const [chapter, parts] of Object.entries(result.chapters)) {
      const pieces = outline(parts, chosen.value);
      for (const { name, rows } of tablesIn(pieces)) add(`tables/${slug(chapter)}/${name}.csv`, toCsv(rows));
      for (const value of figuresIn(pieces)) {
        const [picture, path] = [figureSvg(value, result), `figures/${slug(chapter)}/${value.name}`];
        add(`${path}.svg`, picture.svg.text);
        files[`${path}.png`] = [await asPng(picture), { level: 0 }];
      }
    }
  }
  for (const { kind, report, document: result } of analysed) {
    add(`results/${kind}/report.json`, `${JSON.stringify(report)}\n`);
    for (const file of result.files) add(`results/${kind}/${file[0]}`, fileText(file));
  }
  // The commands need an example's files, which a person has nowhere else.
  for (const { name, bytes } of dataset?.isExample ? dataset.source.files : []) files[name] = bytes;
  return zipSync(files, { level: 3 });
}
