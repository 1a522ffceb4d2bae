/** Several models of one network, side by side, and one network's blocks as a partition of another. */

import { InputError } from "./errors.js";
import { Fit, runFit } from "./fit.js";
import { FIT_OPTIONS, JOB_OPTIONS, checkOptions, drawSeed } from "./options.js";
import { reportHead } from "./report.js";

/** @import { Control, FitOptions, FitReport, FitResult, Progress } from "./fit.js" */
/** @import { Option } from "./options.js" */
/** @import { Pool } from "./pool.js" */
/** @import { Network } from "./service.js" */

/** @typedef {Omit<FitOptions, "prior"> & { prior?: string[] }} CompareOptions */
/** @typedef {ReturnType<typeof modelRow>} ModelRow */
/** @typedef {Awaited<ReturnType<typeof compareModels>>} CompareReport */

/** One of each family. Among 100 nodes they expect from 5 to 34 blocks. */
export const USUAL_PRIORS = ["gn:0.5", "dp:1", "py:1,0.25", "dm:1,50"];

/** @type {Record<string, Option>} */
export const COMPARE_OPTIONS = {
  ...FIT_OPTIONS,
  prior: {
    type: "list",
    value: "PRIOR",
    help: `a prior to compare (repeatable; default ${USUAL_PRIORS.join(" ")})`,
  },
  supervise: {
    type: "list",
    value: "COLUMN",
    help: "fit each prior with these attributes as well as without (repeatable)",
  },
};

/** @param {FitReport} report */
export function modelRow({
  settings,
  priorExpectedBlocks,
  estimate,
  evidence,
  waic,
  misclassification,
  diagnostics,
  tests,
}) {
  const { log, error, reliable, floor } = evidence;
  return {
    prior: settings.prior,
    supervise: settings.supervise,
    priorExpectedBlocks,
    blocks: estimate.blocks,
    evidence: { log, error, reliable, floor },
    waic,
    misclassification,
    converged: diagnostics.converged,
    tests,
  };
}

/**
 * Fits each prior, without the attribute and then with it, on one seed. Stopping keeps the models
 * that are complete.
 * @param {Pool} pool
 * @param {Network} network
 * @param {CompareOptions} options
 * @param {Control & { onResult?: (result: FitResult) => void }} [control]
 */
export async function compareModels(pool, network, options, { signal, onProgress, onResult } = {}) {
  const checked = checkOptions(options, { ...COMPARE_OPTIONS, ...JOB_OPTIONS });
  const { prior = [], supervise = [], seed = drawSeed(), ...shared } = checked;
  const priors = [...new Set(prior.length ? prior : USUAL_PRIORS)];
  const attributes = supervise.length ? [[], supervise] : [[]];
  const jobs = attributes.flatMap((supervise) =>
    priors.map((prior) => ({ ...shared, prior, supervise, seed })),
  );
  // A mistake in the last model should not surface after the others have run.
  const checks = await Promise.all(jobs.map((job) => Fit.open(pool, network, job)));
  checks.forEach((fit) => fit.close());

  /** @type {ModelRow[]} */
  const models = [];
  const start = performance.now();
  /** @param {Progress} progress */
  const onModelProgress = ({ stage, done: part }) => {
    const done = (models.length + (stage === "sampling" ? part : 1)) / jobs.length;
    onProgress?.({
      stage: "sampling",
      done,
      secondsLeft: ((performance.now() - start) / 1000) * (1 / done - 1),
    });
  };
  for (const job of jobs) {
    const result = await runFit(pool, network, job, { signal, onProgress: onModelProgress }).catch(
      (error) => {
        if (!signal?.aborted || !(error instanceof InputError)) throw error;
      },
    );
    if (!result || signal?.aborted) break;
    models.push(modelRow(result.report));
    onResult?.(result);
  }
  const settings = {
    ...checks[0].settings,
    prior: checks.slice(0, priors.length).map((fit) => fit.settings.prior),
    supervise,
    priorOdds: shared.priorOdds ?? 1,
  };
  return { ...reportHead(network, settings), models };
}

/**
 * Where each of a network's nodes stands in another network that has the same nodes.
 * @param {Network} network
 * @param {Network} other
 */
export function matchNodes(network, other) {
  const positions = new Map(other.names.map((name, position) => [name, position]));
  const absent = network.names.find((name) => !positions.has(name));
  if (absent !== undefined || other.nodes !== network.nodes) {
    throw new InputError({
      place: other.source,
      fault:
        absent === undefined
          ? `It has ${other.nodes} nodes, but ${network.source} has ${network.nodes}.`
          : `It has no node ${JSON.stringify(absent)}, which ${network.source} has.`,
      mend: "Give two networks on the same nodes, with the same names.",
    });
  }
  return network.names.map((name) => Number(positions.get(name)));
}

/**
 * The blocks estimated on `other`, as a partition to test on `network`.
 * @param {Network} network
 * @param {Network} other
 * @param {FitReport} report the fit of `other`
 */
export function blocksOf(network, other, report) {
  const caveat = report.diagnostics.converged ? "" : " (not converged)";
  const labels = matchNodes(network, other).map((position) => report.estimate.labels[position]);
  return { name: `blocks of ${other.source}${caveat}`, labels };
}
