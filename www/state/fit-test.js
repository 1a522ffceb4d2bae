/** The Fit view's choices for one network, and the tests that follow from them. */

import { signal } from "@preact/signals";
import { ESTIMATE, runGof, scanGof } from "../engine/gof.js";
import { GOF_OPTIONS, JOB_OPTIONS, drawSeed, fromTyped } from "../engine/options.js";
import { Job } from "./job.js";
import { pool } from "./pool.js";

/** @import { Signal } from "@preact/signals" */
/** @import { FiberModel } from "../../dist/engine/blocklens.js" */
/** @import { FiberReport, GofReport, ScanReport } from "../engine/gof.js" */
/** @import { Network } from "../engine/service.js" */

/**
 * As typed. `source` is "estimate", "spectral", "latent", "auto", or "column:" and a column's name.
 * @typedef {{ model: FiberModel, source: string, count: string, samples: string, sweeps: string, seed: string }} Choices
 */

export class FitTest {
  /** @type {Job<GofReport, FiberReport[]>} */
  test = new Job();
  /** @type {Job<ScanReport>} */
  scan = new Job();
  #network;
  /** What the present test was started with. */
  #started = "";

  /**
   * @param {Network} network
   * @param {number} [seed]
   */
  constructor(network, seed = drawSeed()) {
    this.#network = network;
    /** @type {Signal<Choices>} */
    this.choices = signal({
      model: "er",
      source: network.notBinary ? "spectral" : "estimate",
      count: "3",
      samples: "",
      sweeps: "",
      seed: String(seed),
    });
  }

  /** @param {Partial<Choices>} changes */
  choose(changes) {
    this.choices.value = { ...this.choices.value, ...changes };
  }

  /** @param {Record<string, unknown>} typed */
  #options(typed) {
    const filled = Object.entries({ ...typed, seed: this.choices.value.seed }).filter(
      ([, value]) => value !== "",
    );
    return fromTyped(Object.fromEntries(filled), {
      ...GOF_OPTIONS,
      ...JOB_OPTIONS,
      scan: GOF_OPTIONS.spectral,
    });
  }

  /**
   * Starts the test that is chosen, unless it is the present one.
   * @param {number[] | undefined} estimate the Blocks view's labels, once there are any
   * @param {{ again?: boolean }} [how]
   */
  update(estimate, { again = false } = {}) {
    const { model, source, count, samples, sweeps } = this.choices.value;
    /** @type {Record<string, object>} */
    const sources = {
      estimate: { blocks: { name: ESTIMATE, labels: estimate } },
      spectral: { spectral: count || "0" },
      latent: { latent: count || "0", sweeps },
      auto: { latent: "auto", sweeps },
    };
    const options = this.#options({
      model,
      samples,
      ...(sources[source] ?? { blocks: source.slice("column:".length) }),
    });
    if (JSON.stringify(options) === this.#started && !again) return;
    this.#started = JSON.stringify(options);
    if (source === "estimate" && !estimate) this.test.clear();
    else
      this.test.start((control, onFibers) => runGof(pool, this.#network, options, { ...control, onFibers }));
  }

  /** @param {string} most */
  startScan(most) {
    this.scan.start((control) =>
      scanGof(pool, this.#network, { scan: 0, ...this.#options({ scan: most }) }, control),
    );
  }

  close() {
    this.test.clear();
    this.scan.clear();
  }
}
