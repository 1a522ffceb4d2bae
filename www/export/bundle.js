/** Everything about the network in view, gathered from each view that has a result: as a report, or as a zip. */

import { batch } from "@preact/signals";
import { zipSync } from "fflate";
import { current, view } from "../state/workspace.js";
import { toCsv } from "../text/tables.js";
import { asPng } from "./figure.js";
import { reportPage } from "./report-page.js";
import { factorResults, presentScene, testedResultsOf } from "./results.js";
import { readScreen, settled } from "./screen.js";

/** @import { Chapter } from "./report-page.js" */
/** @import { Scene } from "./results.js" */

/**
 * A title as a file's name that no system or shell can take amiss.
 * @param {string} title
 */
export function slug(title) {
  return (
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .slice(0, 60)
      .replace(/^-|-$/g, "") || "untitled"
  );
}

/** In the Factors view the subject is its table, and elsewhere the network. */
export async function presentResults() {
  const dataset = current.value;
  if (view.value === "factors" || !dataset)
    return { title: factorResults()[0]?.about ?? "Factors", results: factorResults() };
  return { title: dataset.title, results: await testedResultsOf(dataset) };
}

/** @param {Scene} scene */
function show(scene) {
  batch(() => {
    scene.prepare?.();
    view.value = scene.view;
  });
}

async function gather() {
  const { title, results } = await presentResults();
  const back = presentScene();
  /** @type {Scene[]} */
  const scenes = [
    ...(view.value === "factors" ? [] : [{ name: "Data", view: /** @type {const} */ ("data") }]),
    ...results.flatMap((result) => result.scenes),
  ];
  /** @type {Chapter[]} */
  const chapters = [];
  try {
    for (const scene of scenes) {
      show(scene);
      await settled(scene.awaited);
      // A figure can only be drawn while it is on the screen.
      const pieces = readScreen().map((piece) => {
        const drawing = piece.kind === "figure" && piece.drawing();
        return drawing ? { ...piece, drawing: () => drawing } : piece;
      });
      chapters.push({ name: scene.name, pieces });
    }
  } finally {
    show(back);
  }
  return { title, results, chapters, page: reportPage(title, chapters, results) };
}

export async function htmlReport() {
  return (await gather()).page;
}

export async function everything() {
  const { results, chapters, page } = await gather();
  /** @type {import("fflate").Zippable} */
  const files = {};
  /** @type {(path: string, ending: string, contents: string | Uint8Array) => void} */
  const add = (path, ending, contents) => {
    let name = `${path}.${ending}`;
    for (let copy = 2; name in files; copy++) name = `${path}-${copy}.${ending}`;
    files[name] =
      typeof contents === "string" ? new TextEncoder().encode(contents) : [contents, { level: 0 }];
  };
  add("report", "html", page);
  for (const { name, pieces } of chapters) {
    for (const piece of pieces) {
      const path = `${slug(name)}/${slug(piece.kind === "text" ? "" : piece.title)}`;
      if (piece.kind === "table") add(`tables/${path}`, "csv", toCsv(piece.rows));
      if (piece.kind !== "figure") continue;
      add(`figures/${path}`, "svg", piece.drawing().svg.text);
      add(`figures/${path}`, "png", await asPng(piece.drawing()));
    }
  }
  for (const { kind, report, tables } of results) {
    add(`results/${kind}/report`, "json", `${JSON.stringify(report)}\n`);
    for (const [name, rows] of tables())
      add(`results/${kind}/${name.replace(/\.csv$/, "")}`, "csv", toCsv(rows));
  }
  const dataset = view.value === "factors" ? undefined : current.value;
  // The commands need an example's files, which a person has nowhere else.
  for (const { name, bytes } of dataset?.isExample ? dataset.source.files : []) files[name] = bytes;
  return zipSync(files, { level: 3 });
}
