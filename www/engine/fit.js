/** A fit of the block model on the worker pool, which its caller steps, extends and summarises. */

import { InputError, StoppedError } from "./errors.js";
import { FIT_OPTIONS, JOB_OPTIONS, checkOptions, drawSeed } from "./options.js";
import { Pace } from "./pace.js";
import { reportHead } from "./report.js";

/** @import { Evidence, FitRequest, FitSettings, OutsidePartition, Summary, Tests } from "../../dist/engine/blocklens.js" */
/** @import { Lane, Pool } from "./pool.js" */
/** @import { Network } from "./service.js" */

/**
 * A column of the node table, or a name with one label for each node.
 * @typedef {string | { name: string, labels: ArrayLike<string | number> }} Outside
 */

/** @typedef {FitRequest & { test?: Outside[], priorOdds?: number, workers?: number }} FitOptions */

/**
 * @typedef {ReturnType<typeof reportHead<FitSettings & { priorOdds: number }>> & Summary & Tests & {
 *   evidence: Evidence,
 * }} FitReport
 */

/**
 * @typedef {object} FitResult
 * @property {FitReport} report
 * @property {Float32Array} coClustering row by row; empty above 2,000 nodes
 * @property {Uint8Array[]} records each chain's draws, which only the engine reads
 */

/** @typedef {{ stage: "sampling" | "summarising" | "evidence" | "walking" | "optimising", done: number, secondsLeft?: number }} Progress */

/**
 * @typedef {object} Control
 * @property {AbortSignal} [signal] ends the work early; the report then rests on what was drawn
 * @property {(progress: Progress) => void} [onProgress]
 */

/**
 * @param {Outside} outside
 * @returns {OutsidePartition}
 */
export function asPartition(outside) {
  if (typeof outside === "string") return { name: outside };
  return { name: outside?.name, labels: Array.from(outside?.labels ?? [], String) };
}

/** @param {number} odds */
function checkOdds(odds) {
  if (odds > 0 && Number.isFinite(odds)) return odds;
  throw new InputError({
    place: "prior odds",
    fault: `${odds} is not a ratio of probabilities.`,
    mend: "Give a number above 0, such as 1 for even odds.",
  });
}

/**
 * The report with its tests replaced by those of other partitions. It needs no further sampling.
 * @param {Pool} pool
 * @param {Network} network
 * @param {FitResult} result
 * @param {Outside[]} partitions
 * @param {number} [priorOdds]
 * @returns {Promise<FitReport>}
 */
export async function withTests(
  pool,
  network,
  { report, records },
  partitions,
  priorOdds = report.settings.priorOdds,
) {
  const { settings, estimate, credibleBall, evidence } = report;
  const yardstick = {
    estimate: estimate.labels,
    radius: credibleBall.radius,
    evidence,
    priorOdds: checkOdds(priorOdds),
  };
  const tests = partitions.length
    ? await pool
        .lane()
        .call("testPartitions", network.packed, settings, yardstick, records, partitions.map(asPartition))
    : { tests: [], comparisons: [] };
  return { ...report, settings: { ...settings, priorOdds }, ...tests };
}

/** The chains advance in step, so a fit stopped at any time equals one planned for that length. */
export class Fit {
  /** Done by every chain, burn-in included. */
  sweeps = 0;
  #pool;
  #network;
  #options;
  #pace = new Pace();
  /** @type {{ id: number, lane: Lane }[]} */
  #chains;

  /**
   * Checks the options, and starts the chains.
   * @param {Pool} pool
   * @param {Network} network
   * @param {FitOptions} options
   */
  static async open(pool, network, options) {
    const checked = checkOptions(options, { ...FIT_OPTIONS, ...JOB_OPTIONS });
    const { test = [], priorOdds = 1, seed = drawSeed(), workers } = checked;
    checkOdds(priorOdds);
    const settings = await pool
      .lane(0, workers)
      .call("settle", network.packed, { ...checked, seed }, test.map(asPartition));
    const fit = new Fit(pool, network, settings, { test, priorOdds, workers });
    await fit.#each(({ id, lane }, chain) => lane.call("openChain", id, network.packed, settings, chain));
    return fit;
  }

  /**
   * @param {Pool} pool
   * @param {Network} network
   * @param {FitSettings} settings
   * @param {{ test: Outside[], priorOdds: number, workers?: number }} options
   */
  constructor(pool, network, settings, options) {
    this.#pool = pool;
    this.#network = network;
    this.#options = options;
    this.settings = settings;
    this.#chains = Array.from({ length: settings.chains }, (_, chain) => ({
      id: pool.newId(),
      lane: pool.lane(chain, options.workers),
    }));
  }

  /** The sweeps planned, burn-in included. */
  get planned() {
    return this.settings.burnIn + this.settings.sweeps;
  }

  /** @returns {Progress} */
  get progress() {
    const { secondsPerStep } = this.#pace;
    const secondsLeft = secondsPerStep && secondsPerStep * (this.planned - this.sweeps);
    return { stage: "sampling", done: this.sweeps / this.planned, secondsLeft };
  }

  /**
   * @template T
   * @param {(chain: { id: number, lane: Lane }, index: number) => Promise<T>} work
   */
  #each(work) {
    return Promise.all(this.#chains.map(work));
  }

  /** @param {number} sweeps */
  async #runTo(sweeps) {
    await this.#each(({ id, lane }) => lane.call("runChainTo", id, sweeps));
    this.sweeps = sweeps;
  }

  /**
   * Runs a number of sweeps, or else one time slice, within the plan.
   * @param {number} [sweeps]
   */
  async advance(sweeps = this.#pace.steps) {
    const steps = Math.min(sweeps, this.planned - this.sweeps);
    if (steps > 0) await this.#pace.time(steps, () => this.#runTo(this.sweeps + steps));
  }

  /**
   * Updates nodes of the first chain; the others follow when it completes a sweep.
   * @param {number} count
   */
  async stepNodes(count) {
    const [{ id, lane }] = this.#chains;
    const { step, sweeps } = await lane.call("stepChain", id, count);
    if (sweeps > this.sweeps) await this.#runTo(sweeps);
    return step;
  }

  /**
   * Plans a new number of kept sweeps. The chains go on from where they are.
   * @param {number} sweeps
   */
  keep(sweeps) {
    this.settings = { ...this.settings, sweeps };
  }

  glimpses() {
    return this.#each(({ id, lane }) => lane.call("glimpse", id));
  }

  coClusteringSoFar() {
    const [{ id, lane }] = this.#chains;
    return lane.call("coClusteringSoFar", id);
  }

  /** Whether enough sweeps were kept for a summary. */
  async hasDraws() {
    return this.sweeps - this.settings.burnIn >= (await this.#pool.lane().call("fewestSweeps"));
  }

  /**
   * Summarises the sweeps done so far. The report's settings are those that reproduce it.
   * @param {Control} [control]
   * @returns {Promise<FitResult>}
   */
  async summarise(control = {}) {
    if (!(await this.hasDraws())) {
      throw new StoppedError({
        place: "burn-in",
        fault: "The run was stopped before it had kept any draws.",
        mend: "Let it run longer, or shorten the burn-in.",
      });
    }
    control.onProgress?.({ stage: "summarising", done: 1 });
    const network = this.#network;
    const settings = { ...this.settings, sweeps: this.sweeps - this.settings.burnIn };
    const records = await this.#each(({ id, lane }) => lane.call("record", id));
    const lane = this.#pool.lane();
    const { summary, coClustering, groundwork, needsClampedRuns } = await lane.call(
      "summarise",
      network.packed,
      settings,
      records,
    );
    const ordinates = needsClampedRuns ? await this.#clampedRuns(settings, groundwork, control) : [];
    if (needsClampedRuns && ordinates.length === 0) settings.evidence = "visited";
    const { test, priorOdds } = this.#options;
    const untested = {
      ...reportHead(network, { ...settings, priorOdds }),
      ...summary,
      evidence: await lane.call("concludeEvidence", settings, groundwork, ordinates),
      tests: [],
      comparisons: [],
    };
    const result = { report: untested, coClustering, records };
    return { ...result, report: await withTests(this.#pool, network, result, test) };
  }

  /**
   * @param {FitSettings} settings
   * @param {Uint8Array} groundwork
   * @param {Control} control
   * @returns {Promise<Uint8Array[]>} each run's result, or none if they were stopped
   */
  async #clampedRuns(settings, groundwork, { signal, onProgress }) {
    await this.#each(({ id, lane }, chain) =>
      lane.call("openClampedRun", id, this.#network.packed, settings, groundwork, chain),
    );
    const pace = new Pace();
    for (let done = 0; done < 1;) {
      if (signal?.aborted) return [];
      onProgress?.({ stage: "evidence", done });
      const slice = () => this.#each(({ id, lane }) => lane.call("advanceClampedRun", id, pace.steps));
      done = Math.min(...(await pace.time(pace.steps, slice)));
    }
    return this.#each(({ id, lane }) => lane.call("ordinate", id));
  }

  /** Frees the chains. */
  close() {
    // A worker that has died has nothing left to free.
    this.#each(({ id, lane }) => lane.call("close", id)).catch(() => {});
  }
}

/**
 * A whole fit, from options to report.
 * @param {Pool} pool
 * @param {Network} network
 * @param {FitOptions} options
 * @param {Control} [control]
 */
export async function runFit(pool, network, options, control = {}) {
  const fit = await Fit.open(pool, network, options);
  try {
    while (fit.sweeps < fit.planned && !control.signal?.aborted) {
      await fit.advance();
      control.onProgress?.(fit.progress);
    }
    return await fit.summarise(control);
  } finally {
    fit.close();
  }
}
