/** Jobs on every subject: how they speed up with a second worker, and the latent β test of 212 connectomes. */

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../scripts/shell.js";
import { cohortFiles } from "../www/examples/cohort-files.js";
import { SHARED, engine, printTable } from "./data.js";
import { duration, row, seconds } from "./measure.js";

export const BBNET = join(SHARED, "files", "bbnet68_spatial_orientation.mat");
export const LATENT_BETA = /** @type {const} */ ({
  model: "beta",
  latent: "auto",
  chains: 2,
  sweeps: 300,
  burnIn: 200,
  samples: 100,
  seed: 1,
});

function mice() {
  const [nodes, subjects, pairs] = ["nodes", "subjects", "pairs"].map((name) =>
    readFileSync(join(ROOT, "www/examples/mice", `${name}.csv`), "utf8"),
  );
  return engine.readCohort(cohortFiles("mice", { nodes, subjects, pairs }), {
    density: 0.25,
    binarize: true,
  });
}

/** Starting the workers is timed too. */
export async function cohortRows() {
  const cohort = mice();
  const options = { chains: 2, sweeps: 1000, burnIn: 250, seed: 1 };
  /** @param {number} workers */
  const time = (workers) => seconds(() => engine.eachSubject(cohort, "fit", { ...options, workers }));
  const round = async () => {
    const [one, two] = [await time(1), await time(2)];
    return { ratio: one / two, detail: `${duration(one)} on one worker; ${duration(two)} on two` };
  };
  return [await row("A fit of each of the 32 mice, on 2 workers against 1", "1.7×", round)];
}

export async function latentBetaStudy() {
  if (!existsSync(BBNET)) return console.error(`Skipping the latent β study: ${BBNET} is not there.`);
  const cohort = engine.readNetwork(readFileSync(BBNET), "bbnet68.mat");
  const { results, failures, rejections } = await engine.eachSubject(cohort, "gof", LATENT_BETA);
  const tests = results.flatMap((result) => ("pValue" in result ? [result] : []));
  /** @type {(name: string, verdicts: (boolean | null | undefined)[]) => (string | number)[]} */
  const tally = (name, verdicts) => {
    const count = verdicts.filter(Boolean).length;
    return [name, count, `${((100 * count) / tests.length).toFixed(1)}%`];
  };
  const [{ rejected, chiSquareRejected }] = rejections;
  console.log(
    `\n${tests.length} subjects were tested and ${failures.length} failed: ${JSON.stringify(LATENT_BETA)}`,
  );
  printTable([
    ["Outcome", "Subjects", "Share"],
    tally("Rejected by the three statistics together", rejected),
    tally("Rejected by the paper's χ² alone", chiSquareRejected),
    ...tests[0].checks.map(({ name }, check) =>
      tally(
        `p of the ${name} at most 0.05 / 3, uncorrected`,
        tests.map(({ checks, threshold }) => checks[check].pValue <= threshold),
      ),
    ),
    tally(
      "The walk gave no test",
      rejected.map((verdict) => verdict === null),
    ),
    tally(
      "The blocks' chains converged",
      tests.map(({ diagnostics }) => diagnostics?.converged),
    ),
  ]);
}
