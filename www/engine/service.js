/**
 * What a worker can do: plain functions of the engine, and samplers that it keeps between calls.
 * The library calls the plain functions in its own thread too.
 */

import * as wasm from "../../dist/engine/blocklens.js";
import { factorService } from "./factor-service.js";
import { eachService } from "./each-service.js";
import { lessonService } from "./lesson-service.js";
import { SLICE_MILLISECONDS } from "./pace.js";
import { reading } from "./reading.js";
import { weightedService } from "./weighted-service.js";

/** @import { FitSettings, NodeStep } from "../../dist/engine/blocklens.js" */

/** @typedef {import("./reading.js").NamedBytes} NamedBytes */
/** @typedef {import("./reading.js").Network} Network */

/** @type {Map<number, wasm.FitChain>} */
const chains = new Map();
/** @type {Map<number, wasm.ClampedRun>} */
const clampedRuns = new Map();
/** @type {Map<number, wasm.FiberTrial>} */
const trials = new Map();
/** @type {Map<number, wasm.FiberWalk>} */
const walks = new Map();

/** A histogram and its errors need a few samples. */
const FEWEST_SHOWN_SAMPLES = 8;
/** A shown walk gives up on its next move after this many proposals. */
const MOST_SHOWN_PROPOSALS = 20_000;

/**
 * @template T
 * @param {Map<number, T>} samplers
 * @param {number} id
 */
function kept(samplers, id) {
  const sampler = samplers.get(id);
  if (!sampler) throw new Error("the worker that held this run was restarted.");
  return sampler;
}

/**
 * Runs engine code, and gives a trap the message of the panic behind it.
 * @template T
 * @param {() => T} work
 */
export function explainingPanics(work) {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof WebAssembly.RuntimeError)) throw thrown;
    throw new Error(wasm.lastPanic() ?? `it may have run out of memory (${thrown.message}).`, {
      cause: thrown,
    });
  }
}

/**
 * @param {wasm.FiberWalk} walk
 * @param {wasm.Move} [move]
 */
function sceneOf(walk, move) {
  return { move, ends: walk.edges(), margins: walk.margins() };
}

export const service = {
  ...factorService,

  /** @param {WebAssembly.Module} module */
  start(module) {
    wasm.initSync({ module });
  },

  ...reading,
  ...lessonService,
  ...eachService,
  ...weightedService,

  /**
   * @param {wasm.Design} design
   * @returns {Network}
   */
  simulate(design) {
    const packed = wasm.simulateNetwork(design);
    return { ...wasm.describe(packed), preparation: {}, packed };
  },

  pairs: wasm.pairs,
  priorBlocks: wasm.priorBlocks,
  settle: wasm.settle,
  fewestSweeps: wasm.fewestSweeps,
  concludeEvidence: wasm.concludeEvidence,
  testPartitions: wasm.testPartitions,
  checkGof: wasm.checkGof,
  spectralBlocks: wasm.spectralBlocks,
  planFibers: wasm.planFibers,
  concludeGof: wasm.concludeGof,
  examine: wasm.examine,
  fittedMeans: wasm.fittedMeans,

  /**
   * @param {number} id
   * @param {Uint8Array} network
   * @param {FitSettings} settings
   * @param {number} chain
   */
  openChain(id, network, settings, chain) {
    chains.set(id, new wasm.FitChain(network, settings, chain));
  },

  /**
   * @param {number} id
   * @param {number} sweeps
   */
  runChainTo: (id, sweeps) => kept(chains, id).runTo(sweeps),

  /**
   * Updates up to `count` nodes, stopping at the end of a sweep.
   * @param {number} id
   * @param {number} count
   * @returns {{ step: NodeStep, sweeps: number }} the last update
   */
  stepChain(id, count) {
    const chain = kept(chains, id);
    const before = chain.sweeps();
    let step = chain.stepNode();
    for (let done = 1; done < count && chain.sweeps() === before; done++) step = chain.stepNode();
    return { step, sweeps: chain.sweeps() };
  },

  /** @param {number} id */
  glimpse: (id) => kept(chains, id).glimpse(),
  /** @param {number} id */
  coClusteringSoFar: (id) => kept(chains, id).coClustering(),
  /** @param {number} id */
  record: (id) => kept(chains, id).record(),

  /**
   * @param {Uint8Array} network
   * @param {FitSettings} settings
   * @param {Uint8Array[]} records
   */
  summarise(network, settings, records) {
    const findings = wasm.summarise(network, settings, records);
    const { coClustering, groundwork, needsClampedRuns } = findings;
    const summary = findings.summary();
    findings.free();
    return { summary, coClustering, groundwork, needsClampedRuns };
  },

  /**
   * @param {number} id
   * @param {Uint8Array} network
   * @param {FitSettings} settings
   * @param {Uint8Array} groundwork
   * @param {number} chain
   */
  openClampedRun(id, network, settings, groundwork, chain) {
    clampedRuns.get(id)?.free();
    clampedRuns.set(id, new wasm.ClampedRun(network, settings, groundwork, chain));
  },

  /**
   * @param {number} id
   * @param {number} sweeps
   */
  advanceClampedRun: (id, sweeps) => kept(clampedRuns, id).advance(sweeps),
  /** @param {number} id */
  ordinate: (id) => kept(clampedRuns, id).ordinate(),

  /**
   * @param {number} id
   * @param {Uint8Array} network
   * @param {wasm.FiberRequest} request
   * @param {number} index
   */
  openTrial(id, network, request, index) {
    trials.set(id, new wasm.FiberTrial(network, request, index));
  },

  /**
   * Works towards a number of samples for one time slice.
   * @param {number} id
   * @param {number} samples
   */
  advanceTrial(id, samples) {
    const trial = kept(trials, id);
    const end = performance.now() + SLICE_MILLISECONDS;
    let taken = trial.step();
    while (taken < samples && performance.now() < end) taken = trial.step();
    return { taken, outcome: taken >= FEWEST_SHOWN_SAMPLES ? trial.outcome() : undefined };
  },

  /**
   * @param {number} id
   * @param {Uint8Array} network
   * @param {wasm.FiberRequest} request
   */
  openWalk(id, network, request) {
    walks.set(id, new wasm.FiberWalk(network, request));
    return sceneOf(kept(walks, id));
  },

  /**
   * Makes some proposals unseen, and then more until one is accepted.
   * @param {number} id
   * @param {number} skipped
   */
  moveWalk(id, skipped) {
    const walk = kept(walks, id);
    walk.run(skipped);
    let move = walk.step();
    for (let tries = 1; !move.accepted && tries < MOST_SHOWN_PROPOSALS; tries++) move = walk.step();
    return sceneOf(walk, move);
  },

  /** @param {number} id */
  close(id) {
    for (const samplers of [chains, clampedRuns, trials, walks]) {
      samplers.get(id)?.free();
      samplers.delete(id);
    }
  },
};

/** @typedef {typeof service} Service */

/** What a worker exposes. */
export const endpoint = {
  ping() {},

  /**
   * @param {keyof Service} name
   * @param {unknown[]} parameters
   * @returns {unknown}
   */
  call: (name, parameters) => explainingPanics(() => Reflect.apply(service[name], service, parameters)),
};
