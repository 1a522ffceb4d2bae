/** A canvas as SVG. A matrix is painted again, so that its lines and names are vectors and only its cells pixels. */

import { draw, sceneOn } from "../plots/paint.js";
import { markup } from "./markup.js";

/** @import { Markup } from "./markup.js" */

/** Pixels of the cells for each CSS pixel: 384 to the inch. */
const SCALE = 4;

/**
 * The part of a canvas's context that `draw` uses, writing SVG instead.
 * @implements {Pen}
 */
class Recorder {
  fillStyle = "";
  strokeStyle = "";
  lineWidth = 1;
  font = "";
  /** @type {CanvasTextAlign} */
  textAlign = "center";
  /** @type {CanvasTextBaseline} */
  textBaseline = "middle";
  /** @type {Markup[]} */
  shapes = [];
  #transform = "";
  #context = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

  save() {}
  beginPath() {}
  stroke() {}

  restore() {
    this.#transform = "";
  }

  /** @type {Pen["translate"]} */
  translate(x, y) {
    this.#transform += `translate(${x} ${y})`;
  }

  /** @type {Pen["rotate"]} */
  rotate(angle) {
    this.#transform += `rotate(${(180 * angle) / Math.PI})`;
  }

  /** @type {Pen["measureText"]} */
  measureText(text) {
    this.#context.font = this.font;
    return this.#context.measureText(text);
  }

  /** @param {Markup} shape */
  #add(shape) {
    this.shapes.push(this.#transform ? markup`<g transform="${this.#transform}">${shape}</g>` : shape);
  }

  /** @type {(image: ImageData, x: number, y: number) => void} */
  putImageData(image, x, y) {
    const { width, height } = image;
    const canvas = Object.assign(this.#context.canvas, { width, height });
    this.#context.putImageData(image, 0, 0);
    this.#add(bitmap(canvas, { x, y, width, height }));
  }

  /** @type {Pen["fillRect"]} */
  fillRect(x, y, width, height) {
    this.#add(
      markup`<rect x="${x}" y="${y}" width="${width}" height="${height}" ${paintOf("fill", this.fillStyle)}/>`,
    );
  }

  /** @type {Pen["strokeRect"]} */
  strokeRect(x, y, width, height) {
    this.#add(
      markup`<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="none" stroke="${this.strokeStyle}" stroke-width="${this.lineWidth}"/>`,
    );
  }

  /** @type {Pen["arc"]} */
  arc(x, y, radius) {
    this.#add(
      markup`<circle cx="${x}" cy="${y}" r="${radius}" fill="none" stroke="${this.strokeStyle}" stroke-width="${this.lineWidth}"/>`,
    );
  }

  /** @type {Pen["fillText"]} */
  fillText(text, x, y) {
    const size = this.font.match(/([\d.]+)px/)?.[1];
    this.#add(
      markup`<text x="${x}" y="${y}" dy="0.35em" font-size="${size}" text-anchor="middle" fill="${this.fillStyle}">${text}</text>`,
    );
  }
}

/** @typedef {import("../plots/paint.js").Pen} Pen */

/**
 * A colour in the form that every drawing program reads, with its opacity apart.
 * @param {"fill" | "stroke"} property
 * @param {string} colour
 */
export function paintOf(property, colour) {
  const [red, green, blue, opacity] = colour.startsWith("rgb") ? (colour.match(/[\d.]+/g) ?? []) : [];
  if (opacity === undefined) return markup`${property}="${colour}"`;
  return markup`${property}="rgb(${red},${green},${blue})" ${property}-opacity="${opacity}"`;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {{ x: number, y: number, width: number, height: number }} box
 */
function bitmap(canvas, { x, y, width, height }) {
  return markup`<image x="${x}" y="${y}" width="${width}" height="${height}" preserveAspectRatio="none" image-rendering="optimizeSpeed" xlink:href="${canvas.toDataURL()}"/>`;
}

/** @param {HTMLCanvasElement} canvas */
export function canvasShapes(canvas) {
  const scene = sceneOn(canvas);
  if (!scene) return bitmap(canvas, { x: 0, y: 0, width: canvas.clientWidth, height: canvas.clientHeight });
  const recorder = new Recorder();
  draw(recorder, scene, SCALE, getComputedStyle(canvas).fontFamily);
  return markup`<g transform="scale(${1 / SCALE})">${recorder.shapes}</g>`;
}
