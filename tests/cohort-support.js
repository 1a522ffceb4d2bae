// A small cohort with a planted difference, for the Node and browser tests.

import { TROUBLESOME_NAMES, engine } from "./support.js";

export const NODES = 18;
export const IDS = Array.from({ length: 16 }, (_, subject) => `sub-${String(subject + 1).padStart(2, "0")}`);
export const NAMES = Array.from({ length: NODES }, (_, node) => TROUBLESOME_NAMES[node] ?? `region${node}`);
export const isPatient = (subject) => subject % 2 === 1;
/** Patients have three more nodes in the first of their two blocks. */
export const firstBlock = (subject) => (isPatient(subject) ? 12 : 9);

const lines = (rows) => `${rows.map((row) => row.join(",")).join("\n")}\n`;

/** The subject `weighted` gets one weight that is no count, which a test of fit refuses. */
export function cohortFiles({ weighted, weight = () => 1 } = {}) {
  const probabilities = [
    [0.9, 0.05],
    [0.05, 0.9],
  ];
  const networks = IDS.map((id, subject) => {
    const sizes = [firstBlock(subject), NODES - firstBlock(subject)];
    const matrix = NAMES.map(() => NAMES.map(() => 0));
    for (const [u, v] of engine.edges(engine.simulate({ sizes, probabilities, seed: subject })))
      matrix[u][v] = matrix[v][u] = weight(u, v);
    if (id === weighted) matrix[0][1] = matrix[1][0] = 0.5;
    return [`${id}.csv`, lines([NAMES, ...matrix])];
  });
  const nodes = NAMES.map((name, node) => [name, node % 2 ? "L" : "R", node < 9 ? "front" : "back"]);
  const subjects = IDS.map((id, subject) => [
    id,
    isPatient(subject) ? "<b>ill</b>" : "control",
    60 - subject,
  ]);
  return {
    ...Object.fromEntries(networks),
    "nodes.csv": lines([["name", "hemisphere", "lobe"], ...nodes]),
    "participants.csv": lines([["participant_id", "diagnosis", "age"], ...subjects]),
  };
}

export function readCohort(how) {
  return engine.readCohort(Object.entries(cohortFiles(how)).map(([name, bytes]) => ({ name, bytes })));
}
