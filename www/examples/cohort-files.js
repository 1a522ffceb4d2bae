/** An example cohort is stored with each pair once, and opened as the folder that a person would drop. */

/** @import { SortedFile } from "../engine/reading.js" */

/** @param {string} text */
const rowsOf = (text) =>
  text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));

/** @param {string} table */
const namesIn = (table) =>
  rowsOf(table)
    .slice(1)
    .map(([name]) => name);

/**
 * @param {string} folder
 * @param {{ nodes: string, subjects: string, pairs: string }} tables `pairs` has a line for each subject, with the weights of i < j row by row
 * @returns {SortedFile[]}
 */
export function cohortFiles(folder, { nodes, subjects, pairs }) {
  const [names, ids] = [namesIn(nodes), namesIn(subjects)];
  /** @type {(name: string, text: string, role: SortedFile["role"]) => SortedFile} */
  const file = (name, text, role) => ({
    name: `${folder}/${name}.csv`,
    bytes: new TextEncoder().encode(text),
    role,
  });
  const networks = rowsOf(pairs).map((weights, subject) => {
    const matrix = names.map(() => names.map(() => "0"));
    for (let i = 0, pair = 0; i < names.length; i++)
      for (let j = i + 1; j < names.length; j++) matrix[i][j] = matrix[j][i] = weights[pair++];
    return file(ids[subject], [names, ...matrix].join("\n"), "network");
  });
  return [...networks, file("nodes", nodes, "nodes"), file("subjects", subjects, "subjects")];
}
