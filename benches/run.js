/** Speed as ratios: `npm run bench -- NAME`, or all of them. */

import { cpus } from "node:os";
import { fail } from "../scripts/shell.js";
import { cohortRows } from "./cohort.js";
import { contrastRows } from "./contrast-speed.js";
import { printTable } from "./data.js";
import { factorRows } from "./factor-speed.js";
import { graphToolRows } from "./graph-tool.js";
import { hierarchyGrowth } from "./hierarchy-scale.js";
import { hierarchyTables } from "./hierarchy.js";
import { nativeRows } from "./native.js";
import { readingTable } from "./reading.js";
import { pageRows } from "./opening.js";
import { releasedRows } from "./released.js";
import { scalingRows } from "./scaling.js";
import { weightedRows } from "./weighted.js";

/** @param {(() => Promise<string[][]>)[]} parts */
async function table(...parts) {
  const rows = [["Work", "Target", "Median", "Range", "The median round"]];
  for (const part of parts) rows.push(...(await part()));
  printTable(rows);
}

/** @type {Record<string, () => unknown>} */
const BENCHES = {
  released: () => table(releasedRows),
  page: () => table(pageRows),
  "graph-tool": () => table(graphToolRows),
  numpy: () => table(weightedRows, factorRows),
  contrast: () => table(contrastRows),
  native: () => table(nativeRows),
  scaling: () => table(scalingRows, cohortRows),
  hierarchy: hierarchyTables,
  "hierarchy-growth": hierarchyGrowth,
  reading: readingTable,
};

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHES))
  await (BENCHES[name] ?? fail(`The benchmarks are: ${Object.keys(BENCHES).join(", ")}.`))();
