/** A figure on the screen, with its legends, as an SVG that stands alone; and that as a PNG for print. */

import { markup } from "./markup.js";
import { canvasShapes, paintOf } from "./matrix-svg.js";

/** @import { Markup } from "./markup.js" */

/** @typedef {{ svg: Markup, width: number, height: number }} Drawing */

const MARGIN = 8;
/** The styles that the page's sheets give to shapes, each with the value that needs no mention. */
const STYLES = {
  "stroke-width": "1px",
  "stroke-dasharray": "none",
  "stroke-linejoin": "miter",
  "stroke-linecap": "butt",
  "stroke-opacity": "1",
  "fill-opacity": "1",
  opacity: "1",
};
const TEXT_STYLES = {
  "font-size": "",
  "font-weight": "400",
  "text-anchor": "start",
  "dominant-baseline": "auto",
};
const OWN = [
  "class",
  "style",
  "role",
  "fill",
  "stroke",
  "tabindex",
  ...Object.keys({ ...STYLES, ...TEXT_STYLES }),
];
/** A PNG's statement that it has 11,811 pixels to the metre, which is 300 to the inch, with its checksum. */
const DENSITY_CHUNK = Uint8Array.from([
  0, 0, 0, 9, 112, 72, 89, 115, 0, 0, 46, 35, 0, 0, 46, 35, 1, 120, 165, 63, 118,
]);
/** So that a figure of one column is 18 cm wide or more at that density. */
const FEWEST_PIXELS = 2126;

/**
 * @param {Node} node
 * @returns {Markup | string}
 */
function inlined(node) {
  if (!(node instanceof Element)) return node.textContent ?? "";
  const [tag, style, children] = [node.localName, getComputedStyle(node), [...node.childNodes].map(inlined)];
  const attributes = [...node.attributes]
    .filter(({ name }) => !OWN.includes(name))
    .map(({ name, value }) => markup` ${name}="${value}"`);
  if (["g", "title"].includes(tag))
    return markup`<${tag}${attributes} opacity="${style.opacity}">${children}</${tag}>`;
  const isText = tag === "text";
  const { stroke, fill } = style;
  const usual = Object.entries({ ...STYLES, ...(isText && TEXT_STYLES) });
  const styles = usual.flatMap(([name, plain]) =>
    style.getPropertyValue(name) === plain ? [] : markup` ${name}="${style.getPropertyValue(name)}"`,
  );
  // Drawing programs paint a text's halo over its letters, so it is left out.
  return markup`<${tag}${attributes}${styles} ${paintOf("fill", fill)} ${paintOf("stroke", isText ? "none" : stroke)}>${children}</${tag}>`;
}

/** @param {SVGSVGElement} svg */
function chartShapes(svg) {
  const { width, height } = svg.getBoundingClientRect();
  const box = svg.getAttribute("viewBox") ?? `0 0 ${width} ${height}`;
  return markup`<svg width="${width}" height="${height}" viewBox="${box}" overflow="visible">${[...svg.childNodes].map(inlined)}</svg>`;
}

/**
 * Each swatch and word where the browser put it.
 * @param {Element} legend
 */
function legendShapes(legend) {
  const origin = legend.getBoundingClientRect();
  const shapes = [...legend.querySelectorAll("i")].flatMap((swatch) => {
    const { left, top, width, height } = swatch.getBoundingClientRect();
    const [x, y, style] = [left - origin.left, top - origin.top, getComputedStyle(swatch)];
    const stops = style.backgroundImage.match(/rgba?\([^)]*\)/g) ?? [];
    const id = `ramp${stops.join("").replace(/\D/g, "")}`;
    const gradient = markup`<linearGradient id="${id}">${stops.map((colour, index) => markup`<stop offset="${index / (stops.length - 1)}" stop-color="${colour}"/>`)}</linearGradient>`;
    const fill = paintOf("fill", stops.length ? `url(#${id})` : style.backgroundColor);
    return markup`${stops.length > 0 && gradient}<rect x="${x}" y="${y}" width="${width}" height="${height}" ${fill} stroke="#c4cad2" stroke-width="0.5"/>`;
  });
  const words = document.createTreeWalker(legend, NodeFilter.SHOW_TEXT);
  for (const range = new Range(); words.nextNode();) {
    range.selectNode(words.currentNode);
    const { left, top, height } = range.getBoundingClientRect();
    const size = getComputedStyle(legend).fontSize;
    shapes.push(
      markup`<text x="${left - origin.left}" y="${top - origin.top + height / 2}" dy="0.35em" font-size="${size}" fill="#1c232c">${words.currentNode.textContent}</text>`,
    );
  }
  return shapes;
}

/**
 * Always in the light theme's colours, on white.
 * @param {Element[]} parts its canvases, charts and legends
 * @param {string} title
 * @returns {Drawing}
 */
export function asDrawing(parts, title) {
  const boxes = parts.map((part) => part.getBoundingClientRect());
  const [left, top] = [
    Math.min(...boxes.map((box) => box.left)) - MARGIN,
    Math.min(...boxes.map((box) => box.top)) - MARGIN,
  ];
  const width = Math.ceil(Math.max(...boxes.map((box) => box.right)) - left + MARGIN);
  const height = Math.ceil(Math.max(...boxes.map((box) => box.bottom)) - top + MARGIN);
  const shapes = parts.map((part, index) => {
    const inner =
      part instanceof HTMLCanvasElement
        ? canvasShapes(part)
        : part instanceof SVGSVGElement
          ? chartShapes(part)
          : legendShapes(part);
    return markup`<g transform="translate(${boxes[index].left - left} ${boxes[index].top - top})">${inner}</g>`;
  });
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="Inter, Helvetica, Arial, sans-serif"><title>${title}</title><rect width="${width}" height="${height}" fill="#fff"/>${shapes}</svg>`;
  return { svg, width, height };
}

/** @param {Drawing} drawing */
export async function asPng({ svg, width, height }) {
  // An image cannot see the page's fonts, so it is given them.
  const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]);
  const fonts = markup`<style>${rules.filter((rule) => rule instanceof CSSFontFaceRule).map(({ cssText }) => cssText)}</style>`;
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg.text.replace("<title>", () => `${fonts.text}<title>`))}`;
  await image.decode();
  const scale = Math.max(4, Math.ceil(FEWEST_PIXELS / Math.max(width, height / 2)));
  const canvas = new OffscreenCanvas(scale * width, scale * height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await canvas.convertToBlob();
  // The signature and the header chunk take 33 bytes.
  return new Uint8Array(await new Blob([png.slice(0, 33), DENSITY_CHUNK, png.slice(33)]).arrayBuffer());
}
