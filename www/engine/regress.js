/** Latent regression on the worker pool: each pair's connection on the subjects' covariates. */

import { JOB_OPTIONS, checkOptions, drawSeed } from "./options.js";
import { reportHead } from "./report.js";
import { runChains, subjectsOf } from "./weighted-chains.js";
import { REGRESS_DEFAULTS, REGRESS_OPTIONS } from "./weighted-options.js";

/** @import { MissingCovariates, SubjectTable } from "../../dist/engine/blocklens.js" */
/** @import { Control } from "./fit.js" */
/** @import { Pool } from "./pool.js" */
/** @import { Network } from "./service.js" */
/** @import { SamplerOptions } from "./weighted-options.js" */

/**
 * @typedef {object} DesignOptions
 * @property {string[] | string} [covariates] columns of the subject table, also as "A,B"
 * @property {string[]} [reference] each COLUMN=LEVEL
 * @property {MissingCovariates} [missingCovariates] without it, a missing value is refused
 * @property {number} [priorSd]
 * @property {number} [level] of the intervals
 */

/** @typedef {SamplerOptions & DesignOptions} RegressOptions */

/**
 * A report's head, the engine's `RegressSummary`, and `stopped`.
 * @typedef {Awaited<ReturnType<typeof runRegress>>} RegressReport
 */

/**
 * The two nodes of each position in a term's arrays, counted from 0.
 * @param {number} nodes
 * @returns {[number, number][]}
 */
export function nodePairs(nodes) {
  /** @type {[number, number][]} */
  const pairs = [];
  for (let i = 0; i < nodes; i++) for (let j = i + 1; j < nodes; j++) pairs.push([i, j]);
  return pairs;
}

/**
 * Text is split at its commas, unless it is one column's whole name.
 * @param {string[] | string} covariates
 * @param {SubjectTable} table
 */
function columnNames(covariates, { columns }) {
  if (Array.isArray(covariates)) return covariates.map(String);
  if (columns.some(({ name }) => name === covariates)) return [covariates];
  return String(covariates)
    .split(",")
    .map((name) => name.trim())
    .filter(Boolean);
}

/**
 * @param {Pool} pool
 * @param {Network} cohort
 * @param {RegressOptions} options
 * @param {Control} [control]
 */
export async function runRegress(pool, cohort, options, control = {}) {
  const checked = checkOptions(options, { ...REGRESS_OPTIONS, ...JOB_OPTIONS });
  const { covariates = [], reference = [], missingCovariates = null, workers, ...asked } = checked;
  const { table, packed } = subjectsOf(cohort);
  const settings = {
    covariates: [...new Set(columnNames(covariates, table))],
    reference,
    missingCovariates,
    ...REGRESS_DEFAULTS,
    seed: drawSeed(),
    ...asked,
  };
  const plan = { chains: settings.chains, burnIn: settings.burnIn, sweeps: settings.sweeps, workers };
  const { summary, sweeps } = await runChains(pool, ["regress", table, packed, settings], plan, control);
  return {
    ...reportHead(cohort, { ...settings, sweeps }),
    ...summary.regress,
    stopped: sweeps < settings.sweeps,
  };
}
