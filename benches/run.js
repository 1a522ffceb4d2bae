/** Speed as ratios. The two sides of each are timed in turn in this run, and the median is taken. */

import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { join } from "node:path";
import { randomLcg, randomNormal } from "d3-random";
import { installSystemPackages } from "../scripts/setup.js";
import { ROOT, ask } from "../scripts/shell.js";
import { cohortRows } from "./cohort.js";
import { engine, example, printTable, reference } from "./data.js";
import { factorRows } from "./factor-speed.js";
import { readingTable } from "./reading.js";
import { weightedRows } from "./weighted.js";

/** @import { Network } from "../www/engine/service.js" */

const ROUNDS = 5;
/** Debian's graph-tool belongs to the system's Python. */
const PYTHON = process.env.GRAPH_TOOL_PYTHON ?? "/usr/bin/python3";

/**
 * @param {string} work
 * @param {Network} network
 * @param {number[]} labels
 * @param {number} steps
 * @returns {{ version: string, seconds: number, blocks?: number, accepted?: number }}
 */
function graphTool(work, network, labels, steps) {
  const input = JSON.stringify({
    work,
    labels,
    steps,
    edges: engine.edges(network),
  });
  return JSON.parse(
    execFileSync(PYTHON, ["-W", "ignore", join(ROOT, "benches/rival.py")], { input, encoding: "utf8" }),
  );
}

/** @param {() => unknown} work */
async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/**
 * @param {(round: number) => Promise<{ ratio: number, detail: string }>} measure
 * @param {(ratio: number) => string} show
 */
async function median(measure, show) {
  const rounds = [];
  for (let round = 1; round <= ROUNDS; round++) rounds.push(await measure(round));
  rounds.sort((a, b) => a.ratio - b.ratio);
  const middle = rounds[Math.floor(ROUNDS / 2)];
  return [show(middle.ratio), `${show(rounds[0].ratio)} to ${show(rounds[ROUNDS - 1].ratio)}`, middle.detail];
}

/**
 * Seconds for one plain sweep, once the chain has settled.
 * @param {Network} network
 * @param {{ prior?: string, start: number[] }} options
 * @param {number} [sweeps]
 */
async function sweepTime(network, options, sweeps = 20_000) {
  const chain = engine.gibbs(network, { ...options, seed: 1 });
  chain.sweep(sweeps / 10);
  return { each: (await seconds(() => chain.sweep(sweeps))) / sweeps, blocks: new Set(chain.labels()).size };
}

/** @param {number} ratio */
const times = (ratio) => `${ratio.toFixed(1)}×`;
/** @param {number} time */
const micro = (time) => `${(1e6 * time).toFixed(1)} µs`;

/** @param {Network} network */
function againstGibbs(network) {
  const start = network.attributes[0].codes.map(Number);
  return median(async () => {
    const ours = await sweepTime(network, { start });
    const theirs = graphTool("gibbs", network, start, 2000);
    const detail = `${micro(ours.each)} at ${ours.blocks} blocks; graph-tool ${theirs.version} ${micro(theirs.seconds / 2000)} at ${theirs.blocks}`;
    return { ratio: theirs.seconds / 2000 / ours.each, detail };
  }, times);
}

/**
 * 116 nodes, with normal weights whose means and spreads differ between 6 blocks.
 * @returns {Network}
 */
function gaussianNetwork() {
  const normal = randomNormal.source(randomLcg(1))();
  const nodes = Array.from({ length: 116 }, (_, node) => node);
  /** @type {(u: number, v: number) => number} */
  const weight = (u, v) => (u % 6 === v % 6 ? 0.5 + 0.2 * normal() : 0.1 + 0.15 * normal());
  return engine.readNetwork(nodes.map((u) => nodes.map((v) => (u < v ? weight(u, v) : 0))).join("\n"));
}

function againstNormalCovariate() {
  const network = gaussianNetwork();
  const start = network.names.map((_, node) => node % 6);
  return median(async () => {
    const ours = await sweepTime(network, { start }, 4000);
    const theirs = graphTool("normal", network, start, 100);
    const detail = `${micro(ours.each)} at ${ours.blocks} blocks; graph-tool ${micro(theirs.seconds / 100)} at ${theirs.blocks}`;
    return { ratio: theirs.seconds / 100 / ours.each, detail };
  }, times);
}

/** @param {Network} network */
function againstRewiring(network) {
  const blocks = network.attributes[0].codes.map(Number);
  const proposals = 5_000_000;
  /** @type {(time: number, accepted?: number) => string} */
  const rate = (time, accepted = NaN) =>
    `${(proposals / time / 1e6).toFixed(1)} million a second, ${(100 * accepted).toFixed(0)}% accepted`;
  return median(async (seed) => {
    const walk = engine.fiberWalk(network, { model: "beta", blocks, seed });
    walk.run(proposals / 10);
    let accepted = 0;
    const time = await seconds(() => (accepted = walk.run(proposals)));
    const theirs = graphTool("rewire", network, blocks, proposals);
    return {
      ratio: theirs.seconds / time,
      detail: `${rate(time, accepted / proposals)}; graph-tool ${rate(theirs.seconds, theirs.accepted)}`,
    };
  }, times);
}

/** @param {Network} network */
function wholeFit(network) {
  return median(
    async (seed) => {
      /** @type {number[]} */
      let start = [];
      const options = { prior: "dp:1", test: ["hemisphere", "lobe"], workers: 1, seed };
      const time = await seconds(
        async () => (start = (await engine.fit(network, options)).report.estimate.labels),
      );
      const { each } = await sweepTime(network, { prior: options.prior, start });
      return { ratio: time / each, detail: `${time.toFixed(2)} s; a sweep takes ${micro(each)}` };
    },
    (ratio) => (1000 * Math.round(ratio / 1000)).toLocaleString("en-US"),
  );
}

if (ask(PYTHON, ["-c", "import graph_tool"]) === undefined) {
  installSystemPackages(
    ["python3-graph-tool"],
    "The benchmark needs graph-tool; GRAPH_TOOL_PYTHON names a Python that has it.",
  );
}
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
const brain = reference("brain68");
printTable([
  ["Work", "Target", "Median", "Range", "The median round"],
  [
    "Gibbs sweeps on 100 nodes in 5 blocks, against `gibbs_sweep`",
    "8× or more",
    ...(await againstGibbs(example("core-periphery"))),
  ],
  [
    "β proposals on the same network, against `random_rewire`",
    "1× or more",
    ...(await againstRewiring(example("core-periphery"))),
  ],
  [
    "`gaussian` sweeps on 116 nodes in 6 blocks, against `gibbs_sweep` with `real-normal`",
    "5× or more",
    ...(await againstNormalCovariate()),
  ],
  ...(brain
    ? [
        [
          "A default fit of `brain68` on one worker, in plain sweeps",
          "150,000 or fewer",
          ...(await wholeFit(brain)),
        ],
      ]
    : []),
  ...(await weightedRows((round) => median(round, times))),
  ...(await factorRows(median)),
  ...(await cohortRows()),
]);
readingTable();
