/** Reading inputs and writing results, with the system's errors as messages. */

import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../www/engine/errors.js";
import { toCsv } from "../www/text/tables.js";

/** @import { Rows } from "../www/text/tables.js" */

/** @type {Record<string, string>} */
const FAULTS = {
  ENOENT: "There is no such file.",
  EISDIR: "This is a folder, not a file.",
  EEXIST: "This is a file, not a folder.",
  ENOTDIR: "A part of this path is a file, not a folder.",
  EACCES: "Permission was denied.",
};

/**
 * @param {string} place
 * @param {string} mend
 * @returns {(error: NodeJS.ErrnoException) => never}
 */
function refuse(place, mend) {
  return (error) => {
    throw new InputError({ place, fault: FAULTS[error.code ?? ""] ?? `${error.message}.`, mend });
  };
}

/** @param {string} path */
export function readInput(path) {
  return readFile(path).catch(refuse(path, "Check the path."));
}

/**
 * Called before the work, so that a bad folder costs no run.
 * @param {string} folder
 */
export async function prepareFolder(folder) {
  await mkdir(folder, { recursive: true }).catch(refuse(folder, "Give --out a folder that can be written."));
}

/**
 * Each file appears whole or not at all.
 * @param {string} folder
 * @param {object} report
 * @param {[string, Rows][]} tables
 */
export async function writeResults(folder, report, tables) {
  const files = [
    ["report.json", `${JSON.stringify(report, null, 2)}\n`],
    ...tables.map(([name, rows]) => [name, toCsv(rows)]),
  ];
  for (const [name, text] of files) {
    const path = join(folder, name);
    await writeFile(`${path}.part`, text)
      .then(() => rename(`${path}.part`, path))
      .catch(refuse(path, "Give --out a folder that can be written."));
  }
}
