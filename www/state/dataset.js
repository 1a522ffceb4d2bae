/** A loaded network with the files it came from, its fit and the partitions being tested on it. */

import { batch, signal } from "@preact/signals";
import { partitionColumns } from "../engine/columns.js";
import { asError } from "../engine/errors.js";
import { READ_OPTIONS, checkOptions } from "../engine/options.js";
import { asNetwork } from "../engine/reading.js";
import { DrivenFit } from "./driven-fit.js";
import { FitTest } from "./fit-test.js";
import { Job } from "./job.js";
import { pool } from "./pool.js";

/** @import { Signal } from "@preact/signals" */
/** @import { ReadOptions } from "../../dist/engine/blocklens.js" */
/** @import { CompareReport } from "../analyses/compare/run.js" */
/** @import { FitOptions, FitResult } from "../analyses/fit/run.js" */
/** @import { Cohort, Network, SortedFile } from "../engine/reading.js" */
/** @import { Example } from "../examples/index.js" */

/** @typedef {{ files: SortedFile[], options: ReadOptions, pooled?: boolean, example?: Example }} Source */

/**
 * A column of the node table, or the blocks of another loaded network.
 * @typedef {string | Dataset} Pick
 */

const MOST_UNASKED_WEIGHTS = 1e7;

/**
 * A file's name; for many, their folder or zip.
 * @param {Source} source
 * @returns {string}
 */
export function titleOf({ files, example, pooled }) {
  if (pooled) return `${titleOf({ files, example, options: {} })}, pooled`;
  const [first, ...others] = files.filter(({ role }) => role === "network").map(({ name }) => name);
  if (example || others.length === 0) return example?.title ?? first ?? "the files";
  const [folder] = first.split("/");
  return others.every((name) => name.startsWith(`${folder}/`)) ? folder : "cohort";
}

/**
 * @param {SortedFile[]} files
 * @param {SortedFile[]} others
 */
function areSame(files, others) {
  /** @type {(file: SortedFile, index: number) => boolean} */
  const matches = ({ name, role, bytes }, index) => {
    const other = others[index];
    return (
      name === other.name &&
      role === other.role &&
      bytes.length === other.bytes.length &&
      bytes.every((byte, at) => byte === other.bytes[at])
    );
  };
  return files.length === others.length && files.every(matches);
}

export class Dataset {
  /** @type {Signal<DrivenFit | undefined>} */
  analysis = signal();
  /** @type {Signal<Error | undefined>} why the last fit could not start */
  refusal = signal();
  /** @type {Signal<Pick[]>} the newest first */
  picks = signal([]);
  priorOdds = signal(1);
  /** @type {FitOptions} those of the present fit */
  options = {};
  /** @type {Job<CompareReport, FitResult[]>} of other priors with the present fit */
  comparison = new Job();
  /** While a new fit is being opened, the controls would still reach the one before. */
  opening = signal(false);
  /** @type {{ network: Network, pairs: Float64Array } | undefined} */
  #whole;
  #starts = 0;
  #interrupted = false;

  /** @param {Source} source */
  static async read(source) {
    const lane = pool.lane();
    const read = await pool.onFiles("readFiles", source.files, checkOptions(source.options, READ_OPTIONS));
    const network = source.pooled ? await lane.call("pool", read) : read;
    return Dataset.#of(source, network);
  }

  /**
   * @param {Source} source
   * @param {Network} network
   */
  static async #of(source, network) {
    const lane = pool.lane();
    const dataset = new Dataset(
      source,
      network,
      await lane.call("pairs", network.packed),
      await lane.call("drawSeed"),
    );
    if (!dataset.waitsToBeAsked) await dataset.#gather();
    return dataset;
  }

  /** Makes one network of a whole cohort, once. */
  async #gather() {
    if (!this.isWhole || this.#whole) return;
    const lane = pool.lane();
    const network = await lane.call("pool", this.network);
    this.#whole = { network, pairs: await lane.call("pairs", network.packed) };
  }

  /**
   * The same cohort with another subject in view, without reading its files again.
   * @param {Cohort} cohort
   * @param {number} [shown] without one, the block model takes the whole cohort
   */
  async withSubject(cohort, shown) {
    const { subject: _, ...preparation } = this.network.preparation;
    const network = asNetwork(
      await pool.lane().call("describe", cohort.packed[shown ?? 0]),
      { ...cohort, shown: shown ?? 0 },
      shown === undefined ? preparation : { ...preparation, subject: cohort.ids[shown] },
    );
    return Dataset.#of({ ...this.source, options: network.preparation }, network);
  }

  /**
   * @param {Source} source
   * @param {Network} network
   * @param {Float64Array} pairs from, to and weight of each edge or missing pair
   * @param {number} drawn a seed
   */
  constructor(source, network, pairs, drawn) {
    this.source = source;
    this.network = network;
    this.pairs = pairs;
    // An example looks the same in every lecture.
    const seed = source.example && 1;
    this.options = { seed };
    this.fitTest = new FitTest(network, seed ?? drawn);
    this.title = titleOf(source);
    /** Whether it holds nothing of a person's own, as an example does until it gets their table. */
    this.isExample = !source.pooled && areSame(source.files, source.example?.files() ?? []);
  }

  /** Whether the block model takes the whole cohort, as it does until a subject is chosen. */
  get isWhole() {
    return Boolean(this.network.cohort) && this.network.preparation.subject === undefined;
  }

  /** The blocks of a very large cohort take gigabytes, which a worker never gives back and a contrast may need. */
  get waitsToBeAsked() {
    return this.isWhole && this.network.subjects * this.network.edges > MOST_UNASKED_WEIGHTS;
  }

  /**
   * What the block model is fitted to.
   * @returns {{ title: string, network: Network, pairs: Float64Array }}
   */
  get modelled() {
    const { network, pairs } = this.#whole ?? this;
    return { title: this.title, network, pairs };
  }

  /** What the files of its blocks are named after. */
  get fileName() {
    return this.isWhole ? this.title : this.network.source;
  }

  /** The columns that can serve as a partition. */
  get groupings() {
    return partitionColumns(this.network);
  }

  /** The columns that can inform the blocks, as `supervise` names them. */
  get covariates() {
    const numeric = this.network.attributes.filter(({ numbers }) => numbers && numbers.length > 2);
    return [...this.groupings.map(({ name }) => name), ...numeric.map(({ name }) => `${name}:numeric`)];
  }

  /**
   * Starts a new fit. If the options are refused, the present one stays.
   * @param {FitOptions} [options]
   * @param {{ paused?: boolean }} [how]
   */
  async start(options = this.options, { paused = false } = {}) {
    if (this.network.refusal) return;
    const turn = ++this.#starts;
    this.opening.value = true;
    try {
      await this.#gather();
      const analysis = await DrivenFit.open(this.modelled.network, options);
      if (!paused) {
        analysis.run();
        // The workers get their first slice before the page draws.
        await new Promise((resolve) => setTimeout(resolve));
      }
      if (turn !== this.#starts) return analysis.close();
      this.analysis.value?.close();
      this.comparison.clear();
      this.options = options;
      batch(() => {
        this.analysis.value = analysis;
        this.refusal.value = undefined;
      });
    } catch (thrown) {
      this.refusal.value = asError(thrown);
    } finally {
      if (turn === this.#starts) this.opening.value = false;
    }
  }

  /** Makes sure that a result is on its way. */
  wake() {
    const analysis = this.analysis.value;
    if (!analysis) this.start();
    else if (analysis.phase.value === "paused") analysis.run();
  }

  /** Pauses the fit while another network is in view. */
  leave() {
    this.#interrupted = this.analysis.value?.phase.value === "running";
    this.analysis.value?.pause();
  }

  /** Starts the first fit, or resumes one that leaving paused; a person's own pause stays. */
  enter() {
    if ((!this.analysis.value && !this.waitsToBeAsked) || this.#interrupted) this.wake();
    this.#interrupted = false;
  }

  /** @param {Pick} pick */
  toggle(pick) {
    const others = this.picks.value.filter((other) => other !== pick);
    const adding = others.length === this.picks.value.length;
    this.picks.value = adding ? [pick, ...others] : others;
    if (adding && pick instanceof Dataset) pick.wake();
  }

  close() {
    this.#starts++;
    this.comparison.clear();
    this.fitTest.close();
    this.analysis.value?.close();
  }
}
