/** Each sampler in wasm against the same Rust built natively, on the same data and seed. */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as wasm from "../dist/engine/blocklens.js";
import { ROOT, run } from "../scripts/shell.js";
import { AFFILIATION_LENGTHS, AFFILIATION_OPTIONS } from "../www/analyses/affiliation/options.js";
import { GROUPS_LENGTHS, GROUPS_OPTIONS } from "../www/analyses/groups/options.js";
import { REGRESS_LENGTHS, REGRESS_OPTIONS } from "../www/analyses/regress/options.js";
import { subjectsOf } from "../www/engine/columns.js";
import { defaultsOf } from "../www/engine/options.js";
import { adhd } from "./bryant-data.js";
import { SHARED, engine, example, gaussianNetwork, polblogs, reference } from "./data.js";
import { duration, row, seconds } from "./measure.js";

/** @import { Network } from "../www/engine/reading.js" */

/**
 * @typedef {object} Pairing
 * @property {object} sampler as `native/src/main.rs` reads it
 * @property {Uint8Array[]} packed
 * @property {() => [advance: (steps: number) => unknown, sampler?: { free: () => void }]} open the same in wasm
 */

/** Both sides make the same draws every time, so the shortest of these tries is the one that other work disturbed least. */
const TRIES = 5;

let isBuilt = false;

/**
 * The number that the native program gives for a task.
 * @param {object} task
 */
export function natively(task) {
  if (!isBuilt) run("cargo", ["build", "--locked", "--quiet", "--release", "--package", "native"]);
  isBuilt = true;
  const input = JSON.stringify(task);
  return Number(execFileSync(join(ROOT, "target/release/native"), { input, encoding: "utf8" }));
}

/**
 * @param {Network} network
 * @param {number[]} start
 * @returns {Pairing}
 */
function gibbs({ packed }, start) {
  const settings = wasm.settle(packed, { seed: 1 }, []);
  /** @type {Pairing["open"]} */
  const open = () => {
    const chain = new wasm.Gibbs(packed, settings, start.map(String));
    return [chain.sweep.bind(chain), chain];
  };
  return { sampler: { gibbs: [settings, start] }, packed: [packed], open };
}

/** @type {(network: Network) => Pairing} */
function fit({ packed }) {
  const settings = wasm.settle(packed, { seed: 1 }, []);
  /** @type {Pairing["open"]} */
  const open = () => {
    const chain = new wasm.FitChain(packed, settings, 0);
    return [(sweeps) => chain.runTo(chain.sweeps() + sweeps), chain];
  };
  return { sampler: { fit: settings }, packed: [packed], open };
}

/** @type {(network: Network, model: wasm.FiberModel, blocks: number[]) => Pairing} */
function walk(network, model, blocks) {
  /** @type {Pairing["open"]} */
  const open = () => {
    const walker = engine.fiberWalk(network, { model, blocks, seed: 1 });
    return [walker.run.bind(walker)];
  };
  return { sampler: { walk: [model, blocks] }, packed: [network.packed], open };
}

/** @type {(sampler: object, packed: Uint8Array[], create: () => wasm.WeightedChains) => Pairing} */
function weighted(sampler, packed, create) {
  /** @type {Pairing["open"]} */
  const open = () => {
    const chains = create();
    chains.advance(chains.add(0));
    return [chains.advance.bind(chains), chains];
  };
  return { sampler, packed, open };
}

/** @returns {Pairing} */
function factors() {
  const { packed } = engine.readSeries(readFileSync(join(SHARED, "data/bfi/responses.csv")), "bfi");
  const { settings } = wasm.planFactors(packed, { seed: 1 });
  /** @type {Pairing["open"]} */
  const open = () => {
    const chain = new wasm.FactorRun(packed, settings, 0);
    return [chain.cycle.bind(chain), chain];
  };
  return { sampler: { factors: settings }, packed: [packed], open };
}

/**
 * @param {Network} cohort
 * @returns {[string, Pairing, number][]}
 */
function cohortPairings(cohort) {
  const { table, packed } = subjectsOf(cohort);
  const [one, some] = [packed.slice(0, 1), packed.slice(0, 30)];
  const affiliation = { ...AFFILIATION_LENGTHS, ...defaultsOf(AFFILIATION_OPTIONS), classes: [6], seed: 1 };
  const groups = { ...GROUPS_LENGTHS, ...defaultsOf(GROUPS_OPTIONS), groups: [3], classes: [6], seed: 1 };
  const terms = { covariates: ["DX", "Sex", "Age"], reference: [], missingCovariates: null };
  const regress = { ...REGRESS_LENGTHS, ...defaultsOf(REGRESS_OPTIONS), ...terms, seed: 1 };
  const chains = wasm.WeightedChains;
  return [
    [
      "Affiliation sweeps",
      weighted({ affiliation }, one, () => chains.affiliation(one[0], affiliation)),
      20_000,
    ],
    ["Sweeps of latent groups", weighted({ groups }, some, () => chains.groups("cohort", some, groups)), 600],
    [
      "Regression sweeps",
      weighted({ regress: [table, regress] }, packed, () => chains.regress(table, packed, regress)),
      40,
    ],
  ];
}

export async function nativeRows() {
  const [planted, brain, blogs, cohort] = [
    example("core-periphery"),
    reference("brain68"),
    polblogs(),
    adhd(),
  ];
  const [blocks, dense] = [planted.attributes[0].codes.map(Number), gaussianNetwork()];
  const sixths = dense.names.map((_, node) => node % 6);
  /** @type {[work: string, pairing: Pairing, steps: number][]} */
  const pairings = [
    ["Gibbs sweeps on 100 nodes", gibbs(planted, blocks), 40_000],
    ["`gaussian` sweeps on 116 nodes", gibbs(dense, sixths), 4000],
    ["Proposals of the `er` walk", walk(planted, "er", blocks), 1e7],
    ["Proposals of the β walk", walk(planted, "beta", blocks), 1e7],
  ];
  if (brain && blogs && cohort) {
    pairings.push(
      ["A fit's sweeps on `brain68`", fit(brain), 4000],
      ["A fit's sweeps on `polblogs`", fit(blogs), 200],
      ...cohortPairings(cohort),
      ["Factor cycles on `bfi`", factors(), 40_000],
    );
  }
  const rows = [];
  for (const [work, { sampler, packed, open }, steps] of pairings) {
    const warmUp = steps / 10;
    const task = { time: { sampler, packed: packed.map((bytes) => [...bytes]), warmUp, steps } };
    const round = async () => {
      let [ours, theirs] = [Infinity, Infinity];
      for (let tried = 0; tried < TRIES; tried++) {
        const [advance, held] = open();
        advance(warmUp);
        ours = Math.min(ours, await seconds(() => advance(steps)));
        // Otherwise the engine's memory grows in each try, and Node collects this script's garbage each time.
        held?.free();
        theirs = Math.min(theirs, natively(task));
      }
      return { ratio: theirs / ours, detail: `${duration(ours)}; natively ${duration(theirs)}` };
    };
    rows.push(await row(work, "0.7×", round));
  }
  return rows;
}
