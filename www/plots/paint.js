/** Paints a matrix, its strips and its block lines on whole device pixels, so that nothing blurs. */

import { CATEGORIES, MISSING, TWO_GREYS, colourScale } from "./colours.js";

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
const SHADES = 256;

/** @type {WeakMap<Ramp, Uint32Array>} */
const palettes = new WeakMap();

/**
 * A ramp's shades as pixels, followed by the colour for missing.
 * @param {Ramp} ramp
 */
function paletteOf(ramp) {
  let palette = palettes.get(ramp);
  if (!palette) {
    const scale = colourScale(ramp);
    const shades = Array.from({ length: SHADES + 1 }, (_, shade) =>
      scale(ramp.low + ((ramp.high - ramp.low) * shade) / SHADES),
    );
    shades.push(colourScale({ low: 0, high: 1, stops: [MISSING, MISSING] })(0));
    const bytes = Uint8Array.from(shades.flatMap((rgb) => [...(rgb.match(/\d+/g) ?? []).map(Number), 255]));
    palettes.set(ramp, (palette = new Uint32Array(bytes.buffer)));
  }
  return palette;
}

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
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 */
export function paint(canvas, scene) {
  const [left, top, pixels] = [scene.margin.left, scene.margin.top, scene.side].map((length) =>
    Math.round(length * devicePixelRatio),
  );
  const context = canvas.getContext("2d");
  if (!context || pixels < 1) return;
  [canvas.width, canvas.height] = [left + pixels, top + pixels];
  [canvas.style.width, canvas.style.height] = [canvas.width, canvas.height].map(
    (length) => `${length / devicePixelRatio}px`,
  );
  scenes.set(canvas, scene);
  draw(context, scene, devicePixelRatio, getComputedStyle(canvas).fontFamily);
}

/**
 * @param {Pen} context
 * @param {Scene} scene
 * @param {number} ratio pixels for each CSS pixel
 * @param {string} font
 */
export function draw(
  context,
  { cells, ramp, groups, rows, strips, marks = [], positions, zoom, side, margin },
  ratio,
  font,
) {
  /** @param {number} length */
  const device = (length) => Math.round(length * ratio);
  const [left, top, pixels] = [margin.left, margin.top, side].map(device);

  /** @type {(shift: number, first: number, end: number) => (position: number) => number} */
  const axis = (shift, first, end) => (position) =>
    Math.round((((position - first) * zoom.k) / (end - first) + shift / side) * pixels);
  const [x, y] = [axis(zoom.x, rows ?? 0, cells.size), axis(zoom.y, 0, rows ?? cells.size)];
  /** @param {(position: number) => number} place */
  const spans = (place) => [
    Int32Array.from(positions, (position) => Math.max(0, place(position))),
    // A cell smaller than a pixel still gets one.
    Int32Array.from(positions, (position) =>
      Math.min(pixels, Math.max(place(position + 1), place(position) + 1)),
    ),
  ];
  const [[x0, x1], [y0, y1]] = [spans(x), spans(y)];

  const image = new ImageData(pixels, pixels);
  const buffer = new Uint32Array(image.data.buffer).fill(0xffffffff);
  const palette = paletteOf(ramp);
  const scale = ramp.log ? Math.log : (/** @type {number} */ value) => value;
  const [low, range] = [scale(ramp.low), scale(ramp.high) - scale(ramp.low)];
  cells.forEach((row, column, value) => {
    const colour =
      palette[Number.isNaN(value) ? SHADES + 1 : Math.round(((scale(value) - low) / range) * SHADES)];
    for (let line = y0[row]; line < y1[row]; line++) {
      for (let pixel = x0[column]; pixel < x1[column]; pixel++) buffer[line * pixels + pixel] = colour;
    }
  });
  context.putImageData(image, left, top);

  strips.forEach((strip, index) => {
    strip.codes.forEach((code, node) => {
      if (code == null || y1[node] <= y0[node]) return;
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
