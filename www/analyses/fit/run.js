/** A fit of the block model on the worker pool, which its caller steps, extends and summarises. */

import { InputError } from "../../engine/errors.js";
import { Samplers, withSamplers } from "../../engine/handle.js";
import { settleOptions } from "../../engine/options.js";
import { reportHead } from "../../engine/report.js";
import { Lockstep, checkKept, meter } from "../../engine/runner.js";
import { SelfStopping } from "../../engine/stopping.js";
import { likelihoodOf } from "./likelihoods.js";
import { FIT_OPTIONS } from "./options.js";

/** @import { Appraisal, Evidence, FitChain, FitRequest, FitSettings, ChainSnapshot, OutsidePartition, Summary, Tests } from "../../../dist/engine/blocklens.js" */
/** @import { Handle } from "../../engine/handle.js" */
/** @import { Pool } from "../../engine/pool.js" */
/** @import { Network } from "../../engine/reading.js" */
/** @import { Control } from "../../engine/runner.js" */

/**
 * A column of the node table, or a name with one label for each node.
 * @typedef {string | { name: string, labels: ArrayLike<string | number> }} Outside
 */

/** @typedef {FitRequest & { test?: Outside[], priorOdds?: number, workers?: number }} FitOptions */

/**
 * @typedef {ReturnType<typeof reportHead<FitSettings & { priorOdds: number }>> & Summary & Tests & {
 *   evidence: Evidence,
 *   appraisals: Appraisal[],
 * }} FitReport
 */

/**
 * @typedef {object} FitResult
 * @property {FitReport} report
 * @property {Float32Array} coClustering row by row; empty above 2,000 nodes
 * @property {ChainSnapshot[]} traces each chain's, with its last partition
 * @property {Outside[]} [partitions] those that the report tests
 * @property {Uint8Array[]} records each chain's draws, which only the engine reads
 * @property {Uint8Array[]} resamples a cohort's, likewise
 * @property {Uint8Array} modelled the network that the likelihood saw
 */

/**
 * One of many fits is `inBulk`. Where runs are long, it is spared Chib's estimate unless a test needs it.
 * @typedef {Control & { inBulk?: boolean }} FitControl
 */

/** A fit that is stopped still draws as many resamples as the engine accepts. */
const FEWEST_RESAMPLES = 10;
/** The first slice has as many sweeps as pass over this many pairs, so that the chains run while a page first draws them. */
const FIRST_SLICE_PAIRS = 500_000;
/** Each holds the whole cohort. */
const RESAMPLING_WORKERS = 2;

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
 * @param {FitResult} result
 * @param {Outside[]} partitions
 * @param {number} [priorOdds]
 * @returns {Promise<FitReport>}
 */
export async function withTests(
  pool,
  { report, records, resamples, modelled },
  partitions,
  priorOdds = report.settings.priorOdds,
) {
  const { settings, estimate, credibleBall, evidence } = report;
  const fitted = {
    estimate: estimate.labels,
    radius: credibleBall.radius,
    evidence,
    priorOdds: checkOdds(priorOdds),
  };
  const [lane, outside] = [pool.lane(), partitions.map(asPartition)];
  const { tests, comparisons } = outside.length
    ? await lane.call("testPartitions", modelled, settings, fitted, records, outside, resamples)
    : { tests: [], comparisons: [] };
  const appraisals = await Promise.all(
    outside.map((partition) => lane.call("appraisePartition", modelled, settings, partition)),
  );
  return {
    ...report,
    settings: { ...settings, priorOdds },
    tests: tests.map((test, index) => ({
      ...test,
      share: appraisals[index].explained?.share ?? null,
      spatialP: appraisals[index].spatial?.pValue ?? null,
    })),
    comparisons,
    appraisals,
  };
}

/** The chains advance in step, so a fit stopped at any time equals one planned for that length. */
export class Fit {
  #pool;
  #network;
  #options;
  #samplers = new Samplers();
  /** @type {Handle<FitChain>[]} */
  #chains = [];
  /** @type {Uint8Array} */
  #modelled;
  /** @type {Uint8Array[]} */
  #resamples = [];
  #settings;
  /** @type {{ sweeps: number, records: Uint8Array[] } | undefined} */
  #recorded;

  /**
   * Checks the options, and starts the chains.
   * @param {Pool} pool
   * @param {Network} network
   * @param {FitOptions} options
   */
  static async open(pool, network, options) {
    const settled = await settleOptions(pool, options, FIT_OPTIONS);
    const { test = [], workers } = settled;
    const priorOdds = checkOdds(Number(settled.priorOdds));
    // A second worker starts while the first checks the settings.
    pool.lane(1, workers);
    const settings = await pool
      .lane(0, workers)
      .call("settle", network.packed, settled, test.map(asPartition));
    const fit = new Fit(pool, network, settings, { ...settled, test, priorOdds });
    if (settings.resamples)
      fit.#modelled = await pool.lane().call("modelledNetwork", network.packed, settings);
    fit.#chains = await Promise.all(
      Array.from({ length: settings.chains }, (_, chain) =>
        fit.#samplers.open(pool.lane(chain, workers), "FitChain", fit.#modelled, settings, chain),
      ),
    );
    return fit;
  }

  /**
   * @param {Pool} pool
   * @param {Network} network
   * @param {FitSettings} settings
   * @param {FitOptions & { test: Outside[], priorOdds: number }} options
   */
  constructor(pool, network, settings, options) {
    this.#pool = pool;
    this.#network = network;
    this.#modelled = network.packed;
    this.#options = options;
    this.#settings = settings;
    const longest = settings.resamples ? 1 : likelihoodOf(settings).run.longest;
    /** Its steps are sweeps, burn-in included. */
    this.sweeps = new SelfStopping(
      { ...settings, asked: options, longest },
      (sweeps, done) => this.#each((chain) => chain.call("runTo", done + sweeps)),
      {
        isBurntIn: async () => {
          const traces = (await this.snapshots()).map(({ trace }) => Float64Array.from(trace));
          return pool.lane().call("isBurntIn", traces, traces.length);
        },
        endBurnIn: () => this.#each((chain) => chain.call("endBurnIn")),
        standing: async (lengths) =>
          pool.lane().call("fitStanding", { ...settings, ...lengths }, await this.#records()),
      },
    );
    this.sweeps.slice = Math.ceil(FIRST_SLICE_PAIRS / network.nodes ** 2);
  }

  /**
   * With the lengths that are planned so far.
   * @returns {FitSettings}
   */
  get settings() {
    return { ...this.#settings, ...this.sweeps.lengths };
  }

  /**
   * @template T
   * @param {(chain: Handle<FitChain>, index: number) => Promise<T>} work
   */
  #each(work) {
    return Promise.all(this.#chains.map(work));
  }

  /** The last check and the summaries read the same ones. */
  async #records() {
    const sweeps = this.sweeps.done;
    if (this.#recorded?.sweeps !== sweeps)
      this.#recorded = { sweeps, records: await this.#each((chain) => chain.call("record")) };
    return this.#recorded.records;
  }

  /**
   * Updates up to `count` nodes of the first chain; the others follow when it completes a sweep.
   * @param {number} count
   */
  async stepNodes(count) {
    const [first] = this.#chains;
    for (let taken = 1; ; taken++) {
      const step = await first.call("stepNode");
      const isSwept = (await first.call("sweeps")) > this.sweeps.done;
      if (isSwept) await this.sweeps.advance(1);
      if (isSwept || taken >= count) return step;
    }
  }

  snapshots() {
    return this.#each((chain) => chain.call("snapshot"));
  }

  coClusteringSoFar() {
    return this.#chains[0].call("coClustering");
  }

  /**
   * Summarises the sweeps done so far. The report's settings are those that reproduce it.
   * @param {FitControl} [control]
   * @returns {Promise<FitResult>}
   */
  async summarise(control = {}) {
    const [network, lane] = [this.#network, this.#pool.lane()];
    const settings = { ...this.settings, sweeps: this.sweeps.kept };
    await checkKept(lane, settings.sweeps);
    const [modelled, resamples] = [this.#modelled, await this.#resample(control)];
    if (settings.resamples) settings.resamples = resamples.length;
    control.onProgress?.({ stage: "summarising", done: 1 });
    const records = await this.#records();
    const [summary, coClustering, mainRun, needsClampedRuns] = await withSamplers(async (samplers) => {
      const [findings, estimate] = await Promise.all([
        samplers.open(lane, "Findings", modelled, settings, records, resamples),
        this.#pool.lane(1, this.#options.workers).call("searchEstimate", settings, records, resamples),
      ]);
      return Promise.all([
        findings.call("summary", estimate),
        findings.call("coClustering"),
        findings.call("mainRun"),
        findings.call("needsClampedRuns"),
      ]);
    });
    const isSpared =
      control.inBulk &&
      likelihoodOf(settings).run.isDear &&
      settings.evidence === "auto" &&
      this.#options.test.length === 0;
    const ordinates =
      needsClampedRuns && !isSpared ? await this.#clampedRuns(settings, mainRun, control) : [];
    if (needsClampedRuns && ordinates.length === 0) settings.evidence = "visited";
    const { test, priorOdds } = this.#options;
    const untested = {
      ...reportHead(network, { ...settings, priorOdds }),
      ...summary,
      evidence: await lane.call("concludeEvidence", settings, mainRun, ordinates),
      tests: [],
      comparisons: [],
      appraisals: [],
    };
    const result = {
      report: untested,
      coClustering,
      records,
      resamples,
      modelled,
      traces: await this.snapshots(),
    };
    return { ...result, partitions: test, report: await withTests(this.#pool, result, test) };
  }

  /**
   * Draws the resamples that a cohort still lacks, in order, so that a stop leaves the first of them.
   * @param {Control} control
   */
  async #resample({ signal, onProgress }) {
    const [drawn, { resamples = 0 }, { workers = this.#pool.workers }] = [
      this.#resamples,
      this.settings,
      this.#options,
    ];
    if (drawn.length === resamples) return [...drawn];
    const advance = meter(resamples, { onProgress }, { stage: "sampling", doing: "Resampling the subjects" });
    return withSamplers(async (samplers) => {
      const bootstraps = await Promise.all(
        Array.from({ length: Math.min(workers, RESAMPLING_WORKERS) }, (_, task) =>
          samplers.open(this.#pool.lane(task, workers), "Bootstrap", this.#network.packed, this.settings),
        ),
      );
      while (drawn.length < (signal?.aborted ? FEWEST_RESAMPLES : resamples)) {
        const busy = bootstraps.slice(0, resamples - drawn.length);
        drawn.push(...(await Promise.all(busy.map((one, task) => one.call("draw", drawn.length + task)))));
        advance(drawn, drawn.length);
      }
      return [...drawn];
    });
  }

  /**
   * @param {FitSettings} settings
   * @param {Uint8Array} mainRun
   * @param {Control} control
   * @returns {Promise<Uint8Array[]>} each run's result, or none if they were stopped
   */
  #clampedRuns(settings, mainRun, control) {
    return withSamplers(async (samplers) => {
      const runs = await this.#each(({ lane }, chain) =>
        samplers.open(lane, "ClampedRun", this.#modelled, settings, mainRun, chain),
      );
      // Only the runs know their length, so they say what share of it is done.
      const advance = meter(1, control, { stage: "evidence" });
      const slices = new Lockstep(Infinity, async (sweeps) => {
        const done = Math.min(...(await Promise.all(runs.map((run) => run.call("advance", sweeps)))));
        advance(runs, done);
        if (done >= 1) slices.planned = 0;
      });
      await slices.run({ signal: control.signal });
      return slices.planned > 0 ? [] : Promise.all(runs.map((run) => run.call("ordinate")));
    });
  }

  /** Frees the chains. */
  close() {
    this.#samplers.close();
  }
}

/**
 * A whole fit, from options to report.
 * @param {Pool} pool
 * @param {Network} network
 * @param {FitOptions} options
 * @param {FitControl} [control]
 */
export async function runFit(pool, network, options, control = {}) {
  const fit = await Fit.open(pool, network, options);
  try {
    await fit.sweeps.run(control);
    return await fit.summarise(control);
  } finally {
    fit.close();
  }
}

/**
 * The options that repeat a run that chose its own length.
 * @param {{ sweeps: number, burnIn: number, tuned?: boolean }} settings
 */
export function lengthsOf({ sweeps, burnIn, tuned }) {
  return { sweeps, burnIn, tuned };
}
