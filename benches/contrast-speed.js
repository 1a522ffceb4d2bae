/** Permutations a second on one thread, against nilearn. Both sides are timed by the processor, set-up included. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { contrastOf, referenceCohort } from "./contrast-data.js";
import { SHARED } from "./data.js";
import { MANY_ROUNDS, duration, row } from "./measure.js";
import { inNumPy } from "./numpy.js";

const [OURS, THEIRS] = [5000, 1000];

export async function contrastRows() {
  const folder = join(SHARED, "data", "adhd");
  const cohort = existsSync(folder) && referenceCohort("adhd", { fisher: true }).cohort;
  if (!cohort) {
    console.error(`Skipping the contrast: ${folder} is not there.`);
    return [];
  }
  const measure = async () => {
    const rival = inNumPy("contrast_rival.py", { folder, permutations: THEIRS }, ["nilearn"]);
    const start = process.cpuUsage();
    const { edges } = contrastOf(cohort, {
      test: "DX",
      adjust: ["Sex", "Age"],
      blocks: ["lobe"],
      permutations: OURS,
    });
    const { user, system } = process.cpuUsage(start);
    const [ours, theirs] = [(user + system) / 1e6 / OURS, rival.seconds / THEIRS];
    const largest = Math.max(...edges.t.map((t) => Math.abs(t ?? 0)));
    const agreement = `largest t ${largest.toFixed(4)} and ${rival.largest.toFixed(4)}`;
    return {
      ratio: theirs / ours,
      detail: `${duration(ours)} a permutation at every scale; nilearn ${rival.version}, edges only, ${duration(theirs)}; ${agreement}`,
    };
  };
  return [
    await row("Contrast of 200 subjects and 116 regions, against permuted_ols", "10×", measure, MANY_ROUNDS),
  ];
}
