/**
 * Formulas as MathML, from a small notation: tokens between spaces, `{ … }` for a group, and the prefixes
 * `_` (base, subscript), `^` (base, power) and `/` (above, below). In a word, `~` is a space.
 */

import { h } from "preact";

/** @import { ComponentChild } from "preact" */

/** @type {Record<string, string>} */
const LAYOUTS = { _: "msub", "^": "msup", "/": "mfrac" };

/**
 * Takes one element from the front of the tokens.
 * @param {string[]} tokens
 * @returns {ComponentChild}
 */
function take(tokens) {
  const token = tokens.shift() ?? "";
  if (token in LAYOUTS) return h(LAYOUTS[token], {}, take(tokens), take(tokens));
  if (token === "{") {
    const children = [];
    while (tokens[0] !== "}") children.push(take(tokens));
    tokens.shift();
    return h("mrow", {}, children);
  }
  if (/^[\d.]+$/.test(token)) return h("mn", {}, token);
  if (/^\p{L}$/u.test(token)) return h("mi", {}, token);
  if (/\p{L}/u.test(token)) return h("mtext", {}, token.replaceAll("~", "\u00a0"));
  return h("mo", { stretchy: "false" }, token);
}

/** @param {{ source: string }} props lines are separated by `;` */
export function Formula({ source }) {
  return (
    <div class="formula">
      {source
        .split(" ; ")
        .map((line) => h("math", { display: "block" }, take(["{", ...line.split(" "), "}"])))}
    </div>
  );
}
