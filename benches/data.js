/** The networks that the benchmark and the studies run on. */

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../scripts/shell.js";
import { load } from "../www/engine/index.js";

export const engine = await load();

/** The reference data is not part of the repository. */
export const SHARED = process.env.BLOCKLENS_SHARED ?? join(ROOT, "..", "shared");

/** @param {string} folder holds network.csv and nodes.csv */
function readFolder(folder) {
  const nodes = { bytes: readFileSync(join(folder, "nodes.csv")) };
  return engine.readNetwork(readFileSync(join(folder, "network.csv")), folder, { binarize: true, nodes });
}

/** @param {string} name */
export function example(name) {
  return readFolder(join(ROOT, "www/examples", name));
}

/**
 * A reference network, binarised. If it is not there, that is said, and the caller goes on without it.
 * @param {string} name
 */
export function reference(name) {
  const folder = join(SHARED, "data", name);
  if (existsSync(folder)) return readFolder(folder);
  console.error(`Skipping ${name}: set BLOCKLENS_SHARED to the folder that holds data/${name}.`);
  return undefined;
}

/** @param {(string | number)[][]} rows the first is the header */
export function printTable([header, ...rows]) {
  const lines = [header, header.map(() => "---"), ...rows];
  console.log(`\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}
