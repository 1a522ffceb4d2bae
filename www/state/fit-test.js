/** The Model check view's choices for one network, and the tests that follow from them. */

import { signal } from "@preact/signals";
import { runIllustrated } from "../analyses/description.js";
import { gof } from "../analyses/gof/index.js";
import { GOF_OPTIONS, SCAN_OPTIONS, sourceOptions } from "../analyses/gof/options.js";
import { ESTIMATE } from "../analyses/gof/run.js";
import { scanGof } from "../analyses/scan/run.js";
import { defaultsOf, fromForm } from "../engine/options.js";
import { BLOCKS_GLANCE, glancing, hasGlanceableBlocks } from "./glance.js";
import { Job } from "./job.js";
import { pool } from "./pool.js";

/** @import { Signal } from "@preact/signals" */
/** @import { FiberModel } from "../../dist/engine/blocklens.js" */
/** @import { GofOutcome } from "../analyses/gof/document.js" */
/** @import { FiberReport, GofControl, GofOptions } from "../analyses/gof/run.js" */
/** @import { ScanReport } from "../analyses/scan/run.js" */
/** @import { Network } from "../engine/reading.js" */

/**
 * As typed. `source` is "estimate", "spectral", "latent", "auto", "column:" and a column's name, or `FOUND` and the name of a partition that a panel found.
 * @typedef {{ model: FiberModel, source: string, count: string, samples: string, sweeps: string, seed: string }} Choices
 */

export const FOUND = "found:";

export class FitTest {
  /** @type {Job<GofOutcome, FiberReport[]>} */
  test = new Job();
  /** @type {Job<ScanReport>} */
  scan = new Job();
  /** @type {Signal<GofOutcome | undefined>} what stands in for the test while it runs */
  glance = signal();
  #network;
  /** What the present test was started with. */
  #started = "";

  /**
   * @param {Network} network
   * @param {number} seed
   */
  constructor(network, seed) {
    this.#network = network;
    /** @type {Signal<Choices>} */
    this.choices = signal({
      model: defaultsOf(GOF_OPTIONS).model,
      source: "auto",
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

  /**
   * Starts the test that is chosen, unless it is the present one.
   * @param {number[] | undefined} estimate the Blocks view's labels, or those of the partition that is chosen, once there are any
   * @param {{ again?: boolean }} [how]
   */
  update(estimate, { again = false } = {}) {
    const { model, source, samples, seed } = this.choices.value;
    const name = source === "estimate" ? ESTIMATE : source.startsWith(FOUND) && source.slice(FOUND.length);
    const blocks = name ? { blocks: { name, labels: estimate } } : sourceOptions(this.choices.value);
    const options = fromForm({ model, samples, seed, ...blocks }, GOF_OPTIONS);
    if (JSON.stringify(options) === this.#started && !again) return;
    this.#started = JSON.stringify(options);
    this.glance.value = undefined;
    if (name && !estimate) this.test.clear();
    else this.test.start((control, onPartial) => this.#run(options, { ...control, onPartial }));
  }

  /**
   * @param {GofOptions} options
   * @param {GofControl} control
   */
  async #run(options, control) {
    if (options.latent && hasGlanceableBlocks(this.#network)) {
      const { temperatures: _, ...lengths } = BLOCKS_GLANCE;
      // Whatever is wrong, the real run says it.
      const glance = await runIllustrated(
        gof,
        pool,
        this.#network,
        { ...options, ...lengths, samples: 100 },
        { ...glancing(control), onPartial: control.onPartial },
      ).catch(() => undefined);
      if (!control.signal?.aborted) this.glance.value = glance;
    }
    return runIllustrated(gof, pool, this.#network, options, control);
  }

  /** @param {string} most */
  startScan(most) {
    const options = fromForm({ scan: most || "0", seed: this.choices.value.seed }, SCAN_OPTIONS);
    this.scan.start((control) => scanGof(pool, this.#network, { scan: 0, ...options }, control));
  }

  close() {
    this.test.clear();
    this.scan.clear();
  }
}
