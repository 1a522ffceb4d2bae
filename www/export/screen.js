/** What a view shows, read off the screen: its sentences, figures and tables, in their order. */

import { asDrawing } from "./figure.js";

/** @import { Drawing } from "./figure.js" */

/**
 * @typedef {{ kind: "text", tag: "h1" | "h2" | "p" | "warning", text: string }
 *   | { kind: "figure", title: string, about: string, drawing: () => Drawing }
 *   | { kind: "table", title: string, rows: string[][] }} Piece
 */

const PLOTS = "canvas, svg[role=img]";
const HOLDERS = "figure, section, .verdict";
const TEXTS =
  "h1, h2, .lead p, .notice.warning, .finding, .advice, .about, .credit, .notes li, .verdict dl > div, .caption";
/** Controls, and what belongs to the page rather than to a result. */
const LEFT_OUT = "form, figure .about, .roles, .editor, .sources, .project, details:not([open])";

/**
 * With spaces between the parts that the layout keeps apart.
 * @param {Element | null} element
 * @returns {string}
 */
function words(element) {
  const part = (/** @type {Node} */ node) =>
    node instanceof Element
      ? node.matches(".actions")
        ? ""
        : ` ${words(node)}${node.matches(".reply") ? "." : ""} `
      : node.textContent;
  return [...(element?.childNodes ?? [])].map(part).join("").replace(/\s+/g, " ").trim();
}

/**
 * @param {Element} holder
 * @returns {Piece}
 */
function figure(holder) {
  const parts = [...holder.querySelectorAll(`${PLOTS}, .legend`)].filter(
    (part) => part.closest(HOLDERS) === holder,
  );
  const caption = holder.querySelector(":scope > figcaption");
  const label = parts[0].getAttribute("aria-label") ?? "Figure";
  const title = words(caption?.querySelector("strong") ?? holder.querySelector("h2")) || label;
  const about = caption
    ? `${words(caption).replace(title, "")} ${words(holder.querySelector(".about"))}`.trim()
    : "";
  return { kind: "figure", title, about, drawing: () => asDrawing(parts, `${title}: ${label}`) };
}

/**
 * A section that has only a button so far, for an analysis that was not run.
 * @param {Element | null} section
 */
function isEmptyOffer(section) {
  return Boolean(section?.querySelector("button")) && !section?.querySelector(`${PLOTS}, table, .finding`);
}

/** @returns {Piece[]} */
export function readScreen() {
  const seen = new Set();
  const all = [...document.querySelectorAll(`main :is(${PLOTS}, table, ${TEXTS})`)].filter(
    (element) => !element.closest(LEFT_OUT) && !isEmptyOffer(element.closest("section")),
  );
  return all.flatMap((element) => {
    if (element instanceof HTMLTableElement) {
      const rows = [...element.rows].map((row) => [...row.cells].map(words));
      return /** @type {Piece} */ ({
        kind: "table",
        title: element.getAttribute("aria-label") ?? "Table",
        rows,
      });
    }
    if (element.matches(TEXTS)) {
      const tag = element.matches("h1, h2")
        ? element.localName
        : element.matches(".warning")
          ? "warning"
          : "p";
      return words(element) ? /** @type {Piece} */ ({ kind: "text", tag, text: words(element) }) : [];
    }
    const holder = element.closest(HOLDERS);
    if (!holder || seen.has(holder)) return [];
    seen.add(holder);
    return figure(holder);
  });
}

/**
 * Waits until a view has drawn what it was going to.
 * @param {string} [awaited] a selector of what arrives from a worker
 */
export async function settled(awaited = "main") {
  const pause = () => new Promise((resolve) => setTimeout(resolve, 120));
  for (let [before, turns] = [-1, 0]; turns < 500; turns++) {
    await pause();
    const count = document.querySelectorAll(`main :is(${PLOTS}, table)`).length;
    const isSized = !document.querySelector("main .chart:not(details:not([open]) *):empty");
    if (count === before && isSized && document.querySelector(awaited)) return;
    before = count;
  }
}
