/** Paints a matrix, its strips and its block lines on whole device pixels, so that nothing blurs. */

import { CATEGORIES, TWO_GREYS } from "./colours.js";
import { layOut, rasterise } from "./raster.js";
import { atOnce, inSlices } from "./slices.js";

/** @import { Arrangement } from "./arrangement.js" */
/** @import { Cells } from "./cells.js" */
/** @import { Ramp } from "./colours.js" */

/** @typedef {{ name: string, levels: string[], codes: (number | null | undefined)[], firstColour: number | null }} Strip */

/** @typedef {{ row: number, column: number, colour: string }} Mark a cell that is filled and ringed */

/**
 * Lengths are in CSS pixels.
 * @typedef {object} Scene
 * @property {Cells} cells
 * @property {Ramp} ramp
 * @property {Arrangement["groups"]} groups
 * @property {number} [rows] as an arrangement's
 * @property {Strip[]} strips
 * @property {Mark[]} [marks]
 * @property {Float64Array} positions each node's place, fractional while it moves
 * @property {{ k: number, x: number, y: number }} zoom
 * @property {number} side of the square of cells
 * @property {{ left: number, top: number }} margin
 */

/**
 * As much of a canvas's context as a matrix needs.
 * @typedef {Pick<CanvasRenderingContext2D,
 *   "fillStyle" | "strokeStyle" | "lineWidth" | "font" | "textAlign" | "textBaseline" | "save" | "restore" | "translate" | "rotate" |
 *   "measureText" | "fillRect" | "strokeRect" | "fillText" | "beginPath" | "arc"
 * > & { stroke: () => void, putImageData: (image: ImageData, x: number, y: number) => void }} Pen
 */

export const STRIP_WIDTH = 11;
export const BAND_HEIGHT = 19;
/** A larger matrix is painted in slices. */
const ENTRIES_AT_ONCE = 200_000;
const NODES_AT_ONCE = 1000;

/**
 * @param {Strip} strip
 * @param {number} level
 */
export function levelColour(strip, level) {
  if (strip.firstColour === null) return TWO_GREYS[level];
  return CATEGORIES[(strip.firstColour + level) % CATEGORIES.length];
}

/**
 * As much of a name as fits. A number is never cut, as it would read as another.
 * @param {Pen} context
 * @param {string} name
 * @param {number} room
 */
function fitted(context, name, room) {
  const cuts = Number.isNaN(Number(name))
    ? [12, 8, 6, 5, 4, 3, 2].map((length) => `${name.slice(0, length)}…`)
    : [];
  return [name, ...cuts].find((text) => context.measureText(text).width < room) ?? "";
}

/** @type {WeakMap<HTMLCanvasElement, Scene>} */
const scenes = new WeakMap();

/**
 * What a canvas last showed, so that it can be drawn again at another size.
 * @param {HTMLCanvasElement} canvas
 */
export function sceneOn(canvas) {
  return scenes.get(canvas);
}

/**
 * Paints a canvas's newest scene, and again if a newer one came meanwhile. It is busy until then.
 * @param {HTMLCanvasElement} canvas
 * @returns {Generator<void, void>}
 */
function* painting(canvas) {
  const scene = /** @type {Scene} */ (scenes.get(canvas));
  const [left, top, pixels] = [scene.margin.left, scene.margin.top, scene.side].map((length) =>
    Math.round(length * devicePixelRatio),
  );
  const context = canvas.getContext("2d");
  if (context && canvas.isConnected) {
    const layout = layOut(scene, pixels);
    const image = yield* rasterise(scene, layout);
    [canvas.width, canvas.height] = [left + pixels, top + pixels];
    [canvas.style.width, canvas.style.height] = [canvas.width, canvas.height].map(
      (length) => `${length / devicePixelRatio}px`,
    );
    compose(context, scene, layout, image, devicePixelRatio, getComputedStyle(canvas).fontFamily);
  }
  if (scenes.get(canvas) === scene) canvas.removeAttribute("aria-busy");
  else inSlices(painting(canvas));
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 */
export function paint(canvas, scene) {
  if (Math.round(scene.side * devicePixelRatio) < 1) return;
  scenes.set(canvas, scene);
  if (canvas.hasAttribute("aria-busy")) return;
  if (scene.cells.stored <= ENTRIES_AT_ONCE && scene.cells.size <= NODES_AT_ONCE)
    return atOnce(painting(canvas));
  canvas.setAttribute("aria-busy", "true");
  inSlices(painting(canvas));
}

/**
 * @param {Pen} context
 * @param {Scene} scene
 * @param {number} ratio pixels for each CSS pixel
 * @param {string} font
 */
export function draw(context, scene, ratio, font) {
  const layout = layOut(scene, Math.round(scene.side * ratio));
  compose(context, scene, layout, atOnce(rasterise(scene, layout)), ratio, font);
}

/**
 * Puts the cells' image in its place, with all that surrounds it.
 * @param {Pen} context
 * @param {Scene} scene
 * @param {import("./raster.js").Layout} layout
 * @param {ImageData} image
 * @param {number} ratio
 * @param {string} font
 */
function compose(context, scene, { pixels, x, y, across, down }, image, ratio, font) {
  const { cells, ramp, groups, rows, strips, marks = [], margin } = scene;
  /** @param {number} length */
  const device = (length) => Math.round(length * ratio);
  const [left, top] = [margin.left, margin.top].map(device);
  const [{ first: x0, end: x1 }, { first: y0, end: y1 }] = [across, down];
  context.putImageData(image, left, top);

  strips.forEach((strip, index) => {
    // Of the nodes that share a line of pixels, the first speaks for all.
    const isPainted = new Uint8Array(pixels);
    strip.codes.forEach((code, node) => {
      if (code == null || y1[node] <= y0[node] || isPainted[y1[node] - 1]) return;
      isPainted[y1[node] - 1] = 1;
      context.fillStyle = levelColour(strip, code);
      context.fillRect(
        device(index * STRIP_WIDTH),
        top + y0[node],
        device(STRIP_WIDTH - 3),
        y1[node] - y0[node],
      );
    });
  });

  const rule = Math.max(1, Math.floor(ratio));
  // Orange lines would read as negative weights.
  const lineColour = ramp.low < 0 ? "rgb(20 26 34 / 0.55)" : "rgb(200 90 20 / 0.6)";
  context.font = `500 ${device(10.5)}px ${font}`;
  context.textAlign = "center";
  context.textBaseline = "middle";
  groups.forEach(({ name, start, end }, index) => {
    context.fillStyle = groups.length === cells.size ? "#fff" : lineColour;
    if (x(start) > 0 && x(start) < pixels) context.fillRect(left + x(start), top, rule, pixels);
    if (y(start) > 0 && y(start) < pixels) context.fillRect(left, top + y(start), pixels, rule);
    if (top === 0) return;
    // The rows of a two-mode network have their band at the left, reading upwards.
    const isRow = rows !== undefined && start < rows;
    const place = isRow ? y : x;
    const [from, to] = [Math.max(0, place(start)), Math.min(pixels, place(end))];
    if (to <= from) return;
    context.save();
    context.translate(isRow ? left - top : left + from, isRow ? top + to : 0);
    context.rotate(isRow ? -Math.PI / 2 : 0);
    context.fillStyle = index % 2 ? "#dde2e8" : "#edf0f3";
    context.fillRect(0, 0, to - from, top - device(3));
    context.fillStyle = "#39424e";
    context.fillText(fitted(context, name, to - from - device(1)), (to - from) / 2, (top - device(2)) / 2);
    context.restore();
  });

  for (const { row, column, colour } of marks) {
    const [width, height] = [x1[column] - x0[column], y1[row] - y0[row]];
    if (width <= 0 || height <= 0) continue;
    context.fillStyle = context.strokeStyle = colour;
    context.lineWidth = device(2);
    context.fillRect(left + x0[column], top + y0[row], width, height);
    context.beginPath();
    context.arc(
      left + x0[column] + width / 2,
      top + y0[row] + height / 2,
      0.75 * width + device(4),
      0,
      2 * Math.PI,
    );
    context.stroke();
  }

  context.strokeStyle = "#c4cad2";
  context.lineWidth = rule;
  context.strokeRect(left + rule / 2, top + rule / 2, pixels - rule, pixels - rule);
}
