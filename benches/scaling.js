/** What a fit costs: in plain sweeps, and as the network grows. Each size runs in a fresh process. */

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import * as wasm from "../dist/engine/blocklens.js";
import { engine, plantedEdges, reference } from "./data.js";
import { sweepTime } from "./graph-tool.js";
import { MANY_ROUNDS, duration, row, seconds } from "./measure.js";

const [SMALL, LARGE] = [2000, 20_000];
const SWEEPS = { sweeps: 200, burnIn: 40 };

/**
 * One chain from its start, and then its summaries, in this thread.
 * @param {number} nodes
 */
async function measure(nodes) {
  const { packed } = engine.readNetwork(plantedEdges(nodes, 10));
  const settings = wasm.settle(packed, { ...SWEEPS, chains: 1, seed: 1 }, []);
  const start = performance.now();
  const chain = new wasm.FitChain(packed, settings, 0);
  chain.runTo(SWEEPS.burnIn);
  const sampling = await seconds(() => chain.runTo(SWEEPS.burnIn + SWEEPS.sweeps));
  // Once started, the engine hands back its one instance, whose memory never shrinks.
  const megabytes = wasm.initSync({ module: new Uint8Array() }).memory.buffer.byteLength / 1e6;
  const records = [chain.record()];
  new wasm.Findings(packed, settings, records, []).summary(wasm.searchEstimate(settings, records, []));
  return { sampling, megabytes, whole: (performance.now() - start) / 1000 };
}

/** @param {import("../www/engine/reading.js").Network} network */
function wholeFit(network) {
  return row("A default fit of `brain68`, against one plain sweep", "150,000× at most", async (seed) => {
    /** @type {number[]} */
    let start = [];
    const options = { prior: "dp:1", test: ["hemisphere", "lobe"], workers: 1, seed };
    const time = await seconds(
      async () => (start = (await engine.fit(network, options)).report.estimate.labels),
    );
    const { each } = await sweepTime(network, { prior: options.prior, start }, 20_000);
    return { ratio: time / each, detail: `${duration(time)}; a sweep takes ${duration(each)}` };
  });
}

export async function scalingRows() {
  /** @param {number} nodes */
  const apart = (nodes) =>
    JSON.parse(
      execFileSync(process.execPath, [fileURLToPath(import.meta.url), String(nodes)], { encoding: "utf8" }),
    );
  /** @type {Record<string, number>[][]} */
  const rounds = [];
  /** @type {(work: string, field: string, show: (value: number) => string) => Promise<string[]>} */
  const growth = (work, field, show) =>
    row(
      `${work} on 20,000 nodes, against 2,000`,
      "12× at most",
      async (round) => {
        const [small, large] = (rounds[round] ??= [SMALL, LARGE].map(apart)).map((result) => result[field]);
        return { ratio: large / small, detail: `${show(large)} against ${show(small)}` };
      },
      MANY_ROUNDS,
    );
  const brain = reference("brain68");
  return [
    await growth("Time of 200 sweeps", "sampling", duration),
    await growth("Time of a chain from its start to its summaries", "whole", duration),
    await growth("Memory of a chain", "megabytes", (size) => `${size.toFixed(0)} MB`),
    ...(brain ? [await wholeFit(brain)] : []),
  ];
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  console.log(JSON.stringify(await measure(Number(process.argv[2]))));
