/** What a worker can do for the factor model. */

import * as wasm from "../../dist/engine/blocklens.js";
import { SLICE_MILLISECONDS } from "./pace.js";

/** @import { FactorSettings, ReadOptions, SeriesDescription } from "../../dist/engine/blocklens.js" */
/** @import { NamedBytes } from "./service.js" */

/**
 * A table of observations: a plain value, of which only the engine reads `packed`.
 * @typedef {SeriesDescription & { preparation: ReadOptions, packed: Uint8Array }} Series
 */

/** @type {Map<number, { free: () => void }>} */
const tasks = new Map();

/**
 * @template T
 * @param {number} id
 * @param {new (...parameters: never[]) => T} kind
 */
function held(id, kind) {
  const task = tasks.get(id);
  if (task instanceof kind) return task;
  throw new Error("the worker that held this analysis was restarted.");
}

/**
 * Steps for one time slice.
 * @param {() => boolean} step says whether there is more to do
 */
function slice(step) {
  const end = performance.now() + SLICE_MILLISECONDS;
  let more = step();
  while (more && performance.now() < end) more = step();
  return more;
}

export const factorService = {
  /** @type {(file: NamedBytes, nodes: NamedBytes | undefined, options: ReadOptions) => Series} */
  readFactorTable(file, nodes, options) {
    const packed = wasm.readFactorTable(file.bytes, file.name, nodes?.bytes, nodes?.name ?? "", options);
    return { ...wasm.describeFactorTable(packed), preparation: options, packed };
  },

  planFactors: wasm.planFactors,
  expectedShrinkage: wasm.expectedShrinkage,
  compareSearches: wasm.compareSearches,

  /** @type {(id: number, series: Uint8Array, settings: FactorSettings, chain: number) => void} */
  openFactorRun: (id, ...parameters) => void tasks.set(id, new wasm.FactorRun(...parameters)),
  /** @type {(id: number, cycles: number) => void} */
  cycleFactorRun: (id, cycles) => held(id, wasm.FactorRun).cycle(cycles),
  /** @param {number} id */
  glimpseFactorRun: (id) => held(id, wasm.FactorRun).glimpse(),
  /** @param {number} id */
  presentCorrelations: (id) => held(id, wasm.FactorRun).correlations(),
  /** @param {number} id */
  recordFactorRun: (id) => held(id, wasm.FactorRun).record(),

  /** @type {(id: number, series: Uint8Array, settings: FactorSettings, start: number) => void} */
  openFactorSearch: (id, ...parameters) => void tasks.set(id, new wasm.FactorSearch(...parameters)),
  /**
   * @param {number} id
   * @returns {wasm.Summits | undefined} once the search is over
   */
  advanceFactorSearch(id) {
    const search = held(id, wasm.FactorSearch);
    return slice(() => search.step()) ? undefined : search.summits();
  },
  /** @param {number} id */
  recordFactorSearch: (id) => held(id, wasm.FactorSearch).record(),

  /** @type {(id: number, series: Uint8Array, settings: FactorSettings, records: Uint8Array[]) => void} */
  openFactorSummary: (id, ...parameters) => void tasks.set(id, new wasm.FactorSummariser(...parameters)),
  /**
   * @param {number} id
   * @returns {number} the share that is done
   */
  advanceFactorSummary(id) {
    const summariser = held(id, wasm.FactorSummariser);
    let done = 0;
    slice(() => (done = summariser.step()) < 1);
    return done;
  },
  /** @param {number} id */
  finishFactorSummary: (id) => held(id, wasm.FactorSummariser).finish(),

  /** @param {number} id */
  closeFactorTask(id) {
    tasks.get(id)?.free();
    tasks.delete(id);
  },
};
