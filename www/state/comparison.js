/** A comparison of models on one network, which fills in row by row. */

import { signal } from "@preact/signals";
import { USUAL_PRIORS, compareModels } from "../engine/compare.js";
import { asError } from "../engine/errors.js";
import { pool } from "./pool.js";

/** @import { Signal } from "@preact/signals" */
/** @import { FitReport, FitResult, Progress } from "../engine/fit.js" */
/** @import { Dataset } from "./dataset.js" */

/** @type {WeakMap<FitReport, Comparison>} */
const comparisons = new WeakMap();

export class Comparison {
  /** @type {Signal<FitResult[]>} */
  results = signal([]);
  /** @type {Signal<Progress | undefined>} set while it runs */
  progress = signal();
  /** @type {Signal<Error | undefined>} */
  error = signal();
  #stopper = new AbortController();

  /**
   * The comparison that belongs to a fit, and goes when the fit does.
   * @param {FitReport} report
   */
  static of(report) {
    const comparison = comparisons.get(report) ?? new Comparison();
    comparisons.set(report, comparison);
    return comparison;
  }

  /**
   * Fits the report's own prior and the usual ones, with its other settings.
   * @param {Dataset} dataset
   * @param {FitReport} report
   * @param {string} [supervise]
   */
  async run({ network, options }, { settings }, supervise) {
    const { seed, sweeps } = settings;
    const prior = [settings.prior, ...USUAL_PRIORS];
    this.#stopper = new AbortController();
    this.results.value = [];
    this.error.value = undefined;
    this.progress.value = { stage: "sampling", done: 0 };
    try {
      await compareModels(
        pool,
        network,
        { ...options, expectBlocks: undefined, seed, sweeps, prior, supervise },
        {
          signal: this.#stopper.signal,
          onProgress: (progress) => (this.progress.value = progress),
          onResult: (result) => (this.results.value = [...this.results.value, result]),
        },
      );
    } catch (thrown) {
      this.error.value = asError(thrown);
    }
    this.progress.value = undefined;
  }

  stop() {
    this.#stopper.abort();
  }
}
