/** The factor sampler's row of the benchmark. */

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { csvParseRows } from "d3-dsv";
import { SHARED, engine } from "./data.js";
import { inNumPy } from "./numpy.js";

const RUN = { cycles: 15_000, burnIn: 5000 };

/**
 * None if the reference data is not there.
 * @param {(measure: (round: number) => Promise<{ ratio: number, detail: string }>, show: (ratio: number) => string) => Promise<string[]>} median
 * @returns {Promise<string[][]>}
 */
export async function factorRows(median) {
  const path = join(SHARED, "data/bfi/responses.csv");
  if (!existsSync(path)) {
    console.error("Skipping bfi: set BLOCKLENS_SHARED to the folder that holds data/bfi.");
    return [];
  }
  const text = readFileSync(path, "utf8");
  const series = engine.readSeries(text, "bfi");
  const table = csvParseRows(text)
    .slice(1)
    .map((row) => row.map(Number));
  const cells = await median(
    async (seed) => {
      const start = performance.now();
      engine.factorChain(series, { seed }).sweep(RUN.cycles);
      const ours = (performance.now() - start) / 1000;
      const { seconds, version } = inNumPy("factor_rival.py", { ...RUN, table, seed });
      return {
        ratio: seconds / ours,
        detail: `${ours.toFixed(2)} s; NumPy ${version} ${seconds.toFixed(2)} s`,
      };
    },
    (ratio) => `${ratio.toFixed(1)}×`,
  );
  return [["15,000 adaptive factor cycles on `bfi`, against vectorised NumPy", "3× or more", ...cells]];
}
