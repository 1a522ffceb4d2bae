/** What a worker does for the affiliation model, latent groups and latent regression. */

import * as wasm from "../../dist/engine/blocklens.js";

/**
 * A model, and the arguments with which the engine opens it.
 * @typedef {["affiliation", ...Parameters<typeof wasm.WeightedChains.affiliation>]
 *   | ["groups", ...Parameters<typeof wasm.WeightedChains.groups>]
 *   | ["regress", ...Parameters<typeof wasm.WeightedChains.regress>]} WeightedJob
 */

/** @type {Map<number, wasm.WeightedChains>} */
const jobs = new Map();

/** @param {number} id */
function held(id) {
  const chains = jobs.get(id);
  if (!chains) throw new Error("the worker that held these chains was restarted.");
  return chains;
}

export const weightedService = {
  testClasses: wasm.testClasses,
  testGroups: wasm.testGroups,

  /**
   * @param {number} id
   * @param {WeightedJob} job
   */
  openWeighted(id, [model, ...parameters]) {
    jobs.set(id, Reflect.apply(wasm.WeightedChains[model], undefined, parameters));
  },

  /**
   * @param {number} id
   * @param {number} index the chain's number in the whole job
   */
  addWeighted: (id, index) => held(id).add(index),

  /**
   * @param {number} id
   * @param {number} steps
   */
  advanceWeighted: (id, steps) => held(id).advance(steps),

  /** @param {number} id */
  finishWeighted: (id) => held(id).finish(),

  /**
   * @param {number} id
   * @param {Uint8Array[]} records
   */
  summariseWeighted: (id, records) => held(id).summarise(records),

  /** @param {number} id */
  closeWeighted(id) {
    jobs.get(id)?.free();
    jobs.delete(id);
  },
};
