/** One fit as a person drives it: run, pause, step, stop, run longer. */

import { batch, signal } from "@preact/signals";
import { Fit } from "../analyses/fit/run.js";
import { StoppedError, asError } from "../engine/errors.js";
import { prefersStillness } from "./motion.js";
import { pool } from "./pool.js";

/** @import { Signal } from "@preact/signals" */
/** @import { ChainSnapshot, NodeStep } from "../../dist/engine/blocklens.js" */
/** @import { FitOptions, FitResult } from "../analyses/fit/run.js" */
/** @import { Network } from "../engine/reading.js" */
/** @import { Progress } from "../engine/runner.js" */

/** @typedef {"paused" | "running" | "summarising" | "done" | "failed"} Phase */

/**
 * @typedef {object} Live
 * @property {ChainSnapshot[]} chains
 * @property {Float32Array} [coClustering]
 * @property {NodeStep} [step] the update just made, when stepping by node
 * @property {boolean} unhurried whether one chain is being followed, so that its blocks keep their numbers
 */

/** When a person starts the chains, the first sweeps are slowed down, since at full speed the sorting would be over in a millisecond. */
const OPENING = { sweeps: 3, framesPerSweep: 8, milliseconds: 80 };
/** Larger networks get neither the opening nor a live co-clustering matrix. */
const WATCHED_NODES = 400;
const SNAPSHOT_MILLISECONDS = 400;
/** Painting a large matrix takes the processor from the chains, so it is done less often. */
const SNAPSHOT_MILLISECONDS_PER_NODE = 0.06;

export class DrivenFit {
  /** @type {Signal<Phase>} */
  phase = signal("paused");
  /** @type {Signal<Progress>} */
  progress = signal({ stage: "sampling", done: 0 });
  /** @type {Signal<Live | undefined>} */
  live = signal();
  /** @type {Signal<FitResult | undefined>} */
  result = signal();
  /** @type {Signal<Error | undefined>} */
  error = signal();
  /** Whether Stop came before any draw was kept. */
  stoppedEmpty = signal(false);
  #fit;
  #nodes;
  #stopper = new AbortController();
  #queue = Promise.resolve();

  /**
   * A paused analysis at its starting partition.
   * @param {Network} network
   * @param {FitOptions} options
   */
  static async open(network, options) {
    const analysis = new DrivenFit(await Fit.open(pool, network, options), network.nodes);
    await analysis.#look(true);
    return analysis;
  }

  /**
   * @param {Fit} fit
   * @param {number} nodes
   */
  constructor(fit, nodes) {
    this.#fit = fit;
    this.#nodes = nodes;
  }

  get settings() {
    return this.#fit.settings;
  }

  /** Whether the run chooses its own length. */
  get adapts() {
    return this.#fit.sweeps.adapts;
  }

  /**
   * Commands wait for the slice in progress, so that the chains stay in step.
   * @param {Phase} phase
   * @param {() => Promise<void>} task
   */
  #command(phase, task) {
    if (this.phase.value === "failed") return;
    batch(() => {
      this.phase.value = phase;
      this.stoppedEmpty.value = false;
    });
    this.#queue = this.#queue.then(task).catch((thrown) => {
      this.error.value ??= asError(thrown);
      this.phase.value = "failed";
    });
  }

  /**
   * @param {boolean} unhurried
   * @param {NodeStep} [step]
   */
  async #look(unhurried, step) {
    const watched = this.#nodes <= WATCHED_NODES;
    const [chains, coClustering] = await Promise.all([
      this.#fit.snapshots(),
      watched ? this.#fit.coClusteringSoFar() : undefined,
    ]);
    batch(() => {
      this.live.value = { chains, coClustering, step, unhurried };
      this.progress.value = this.#fit.sweeps.progress;
    });
  }

  async #summarise() {
    this.phase.value = "summarising";
    const onProgress = (/** @type {Progress} */ progress) => (this.progress.value = progress);
    const result = await this.#fit.summarise({ signal: this.#stopper.signal, onProgress }).catch((thrown) => {
      if (!(thrown instanceof StoppedError)) throw thrown;
    });
    batch(() => {
      if (result) {
        this.result.value = result;
        this.live.value = { ...this.live.value, chains: result.traces, step: undefined, unhurried: false };
      }
      this.stoppedEmpty.value = !result;
      this.phase.value = result ? "done" : "paused";
    });
  }

  /** @param {{ isWatched?: boolean }} [how] */
  run({ isWatched = false } = {}) {
    const fit = this.#fit;
    const opens = isWatched && this.#nodes <= WATCHED_NODES && !prefersStillness();
    const pause = Math.max(SNAPSHOT_MILLISECONDS, SNAPSHOT_MILLISECONDS_PER_NODE * this.#nodes);
    this.#stopper = new AbortController();
    this.#command("running", async () => {
      const began = performance.now();
      let looked = began;
      while (this.phase.value === "running" && fit.sweeps.done < fit.sweeps.planned) {
        if (opens && fit.sweeps.done < OPENING.sweeps && !document.hidden) {
          await fit.stepNodes(Math.ceil(this.#nodes / OPENING.framesPerSweep));
          await this.#look(true);
          await new Promise((resolve) => setTimeout(resolve, OPENING.milliseconds));
          continue;
        }
        await fit.sweeps.advance();
        // A picture that the result is about to replace waits twice as long.
        const [{ done }, now] = [fit.sweeps.progress, performance.now()];
        const isNearEnd = (now - began) * (1 - done) < pause * done;
        if (this.phase.value !== "running" || now - looked > (isNearEnd ? 2 : 1) * pause) {
          await this.#look(false);
          looked = performance.now();
        }
      }
      if (this.phase.value === "running") await this.#summarise();
    });
  }

  pause() {
    if (this.phase.value === "running") this.phase.value = "paused";
  }

  /** @param {"node" | "sweep"} size */
  step(size) {
    const fit = this.#fit;
    this.#command("paused", async () => {
      if (fit.sweeps.done === fit.sweeps.planned) return this.#summarise();
      if (size === "node") return this.#look(true, await fit.stepNodes(1));
      await fit.sweeps.advance(1);
      return this.#look(true);
    });
  }

  /** Summarises what was drawn. */
  stop() {
    this.#stopper.abort();
    if (this.phase.value !== "summarising") this.#command("summarising", () => this.#summarise());
  }

  /** Continues the same chains: to the planned length after a stop, and otherwise to twice as long. */
  runLonger() {
    if (this.#fit.sweeps.done === this.#fit.sweeps.planned) this.#fit.sweeps.keep(2 * this.settings.sweeps);
    this.run();
  }

  close() {
    this.#stopper.abort();
    this.pause();
    this.#queue.then(() => this.#fit.close());
  }
}
