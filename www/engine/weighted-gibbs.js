/** One chain of the affiliation model in the caller's own thread, for teaching and for checking. */

import { AffiliationGibbs } from "../../dist/engine/blocklens.js";
import { checkCount, direct } from "./direct.js";
import { JOB_OPTIONS, checkOptions, drawSeed } from "./options.js";
import { AFFILIATION_DEFAULTS } from "./weighted-options.js";

/** @import { Network } from "./service.js" */

export class AffiliationChain {
  #chain;

  /**
   * @param {Network} network
   * @param {{ classes?: number, seed?: number }} options
   */
  constructor(network, options) {
    const checked = checkOptions(options, { classes: { type: "count", help: "" }, seed: JOB_OPTIONS.seed });
    const { classes = AFFILIATION_DEFAULTS.classes[0], seed = drawSeed() } = checked;
    const settings = { ...AFFILIATION_DEFAULTS, classes: [classes], seed };
    this.#chain = direct(() => new AffiliationGibbs(network.packed, settings));
    this.seed = seed;
  }

  /** Updates the next node, and after the last one the six parameters. */
  stepNode() {
    return direct(() => this.#chain.stepNode());
  }

  /** Plain Gibbs sweeps. One that `stepNode` has begun counts as the first. */
  sweep(sweeps = 1) {
    direct(() => this.#chain.sweep(checkCount(sweeps)));
  }

  /** The present classes, parameters and ln p(Y | z, θ). */
  state() {
    return direct(() => this.#chain.state());
  }
}
