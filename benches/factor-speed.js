/** The factor sampler's row of the benchmark. */

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { csvParseRows } from "d3-dsv";
import { SHARED, engine } from "./data.js";
import { duration, row, seconds } from "./measure.js";
import { inNumPy } from "./numpy.js";

const RUN = { cycles: 15_000, burnIn: 5000 };

/** None if the reference data is not there. */
export async function factorRows() {
  const path = join(SHARED, "data/bfi/responses.csv");
  if (!existsSync(path)) {
    console.error("Skipping bfi: set BLOCKLENS_SHARED to the folder that holds data/bfi.");
    return [];
  }
  const text = readFileSync(path, "utf8");
  const series = engine.readSeries(text, "bfi");
  const table = csvParseRows(text)
    .slice(1)
    .map((cells) => cells.map(Number));
  /** @type {import("./measure.js").Round} */
  const round = async (seed) => {
    const ours = await seconds(() => engine.factorChain(series, { seed }).sweep(RUN.cycles));
    const theirs = inNumPy("factor_rival.py", { ...RUN, table, seed });
    const detail = `${duration(ours)}; NumPy ${theirs.version} ${duration(theirs.seconds)}`;
    return { ratio: theirs.seconds / ours, detail };
  };
  return [await row("15,000 adaptive factor cycles on `bfi`", "3×", round)];
}
