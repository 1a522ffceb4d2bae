/** Each loaded network's affiliation fit, and the partitions that its classes are compared with. */

import { effect, signal } from "@preact/signals";
import { runAffiliation, testClasses } from "../engine/affiliation.js";
import { Job } from "./job.js";
import { pool } from "./pool.js";
import { datasets, reload } from "./workspace.js";

/** @import { Signal } from "@preact/signals" */
/** @import { AffiliationOptions, AffiliationReport } from "../engine/affiliation.js" */
/** @import { Dataset } from "./dataset.js" */

const THESIS_PREPARATION = { fisher: true, threshold: 0.1 };
/** A column with more values holds measurements, not a partition. */
const MOST_COMPARED_LEVELS = 100;

/** @type {Map<Dataset, AffiliationFit>} */
const fits = new Map();

export class AffiliationFit {
  /** @type {Job<void>} */
  job = new Job();
  /** @type {Signal<AffiliationReport | undefined>} the last result, which outlives a run that fails */
  report = signal();
  #dataset;
  #starts = 0;

  /** @param {Dataset} dataset */
  constructor(dataset) {
    this.#dataset = dataset;
    /** @type {AffiliationOptions} those of the last run that was asked for */
    this.options = { seed: dataset.source.example && 1 };
  }

  /** @param {AffiliationOptions} [options] */
  start(options = this.options) {
    const { network, groupings } = this.#dataset;
    const turn = ++this.#starts;
    const most = Math.min(network.nodes / 2, MOST_COMPARED_LEVELS);
    const columns = groupings.filter(({ levels, codes }) => levels.length <= most && !codes.includes(null));
    const test = columns.map(({ name }) => name);
    this.options = options;
    return this.job.start(async (control) => {
      const report = await runAffiliation(pool, network, { ...options, test }, control);
      if (turn === this.#starts) this.report.value = report;
    });
  }

  /** Starts the first run. */
  wake() {
    if (this.#starts === 0) this.start();
  }

  /**
   * The partitions that other analyses have found on the same nodes.
   * @returns {{ name: string, labels: number[] }[]}
   */
  get rivals() {
    const { network, analysis } = this.#dataset;
    const alike = datasets.value.filter(
      (other) => other !== this.#dataset && String(other.network.names) === String(network.names),
    );
    return [
      { name: "Blocks of the extended model", labels: analysis.value?.result.value?.report.estimate.labels },
      ...alike.map((other) => ({
        name: `Classes of ${other.title}`,
        labels: fits.get(other)?.report.value?.labels,
      })),
    ].flatMap(({ name, labels }) => (labels ? [{ name, labels }] : []));
  }

  /** @param {AffiliationReport} report */
  testRivals(report) {
    return testClasses(pool, this.#dataset.network, report, this.rivals);
  }
}

/** @param {Dataset} dataset */
export function affiliationOf(dataset) {
  const fit = fits.get(dataset) ?? new AffiliationFit(dataset);
  fits.set(dataset, fit);
  return fit;
}

effect(() => {
  const loaded = datasets.value;
  for (const [dataset, fit] of fits) {
    if (loaded.includes(dataset)) continue;
    fit.job.clear();
    fits.delete(dataset);
  }
});

/**
 * Whether the thesis's preparation is in force, or could be because the weights look like correlations.
 * @param {Dataset} dataset
 * @returns {"applied" | "possible" | "impossible"}
 */
export function thesisPreparation({ network: { preparation, edges }, pairs }) {
  if (preparation.fisher)
    return preparation.threshold === THESIS_PREPARATION.threshold ? "applied" : "possible";
  const isCorrelation = pairs.subarray(0, 3 * edges).every((value, at) => at % 3 < 2 || Math.abs(value) < 1);
  return isCorrelation && !preparation.log ? "possible" : "impossible";
}

/** @param {Dataset} dataset */
export function prepareAsThesis(dataset) {
  const options = { ...dataset.source.options, density: undefined, binarize: false, ...THESIS_PREPARATION };
  return reload(dataset, { options });
}
