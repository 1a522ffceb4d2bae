/** The tests of the picked partitions, kept up to date with the fit. */

import { useEffect, useState } from "preact/hooks";
import { blocksOf } from "../analyses/fit/other-networks.js";
import { runFit, withTests } from "../analyses/fit/run.js";
import { asError } from "../engine/errors.js";
import { BLOCKS_GLANCE, hasGlanceableBlocks } from "./glance.js";
import { pool } from "./pool.js";

/** @import { FitResult, Outside } from "../analyses/fit/run.js" */
/** @import { Dataset } from "./dataset.js" */
/** @import { DrivenFit } from "./driven-fit.js" */

/**
 * The picks as partitions, without those whose network is still being fitted.
 * @param {Dataset} dataset
 * @returns {Outside[]}
 */
export function readyPartitions({ picks, network }) {
  return picks.value.flatMap((pick) => {
    if (typeof pick === "string") return /** @type {Outside[]} */ ([pick]);
    const report = pick.analysis.value?.result.value?.report;
    return report ? [blocksOf(network, { ...pick.network, source: pick.title }, report)] : [];
  });
}

/**
 * A fit with the tests of the partitions that are picked.
 * @param {Dataset} dataset
 * @param {FitResult} fitted
 * @returns {Promise<FitResult>}
 */
export async function tested(dataset, fitted) {
  const partitions = readyPartitions(dataset);
  return {
    ...fitted,
    partitions,
    report: await withTests(pool, fitted, partitions, dataset.priorOdds.value),
  };
}

/** @type {WeakMap<DrivenFit, Promise<FitResult>>} */
const glances = new WeakMap();

/**
 * @param {Dataset} dataset
 * @param {DrivenFit} analysis
 */
function glanceAt({ modelled, options }, analysis) {
  const { seed, resamples } = analysis.settings;
  const short = { ...options, ...BLOCKS_GLANCE, seed, ...(resamples && { resamples: 10 }) };
  const glance = glances.get(analysis) ?? runFit(pool, modelled.network, { ...short, evidence: "visited" });
  glances.set(analysis, glance);
  return glance;
}

/** @typedef {{ result?: FitResult, error?: Error, isProvisional?: boolean }} Tested */

/** @type {WeakMap<Dataset, Tested & { analysis: DrivenFit, fitted?: FitResult, asked: string }>} kept here, so that they outlive a view */
const latest = new WeakMap();

/**
 * The last tests of the same run stay until the new ones arrive, so that nothing flickers.
 * @param {Dataset} dataset
 * @param {{ glances?: boolean }} [how] whether to test a short fit while the real one runs
 * @returns {Tested}
 */
export function useTests(dataset, { glances = false } = {}) {
  const analysis = dataset.analysis.value;
  const fitted = analysis?.result.value;
  const asked = JSON.stringify([readyPartitions(dataset), dataset.priorOdds.value]);
  const [, redraw] = useState({});
  const mayGlance = glances && hasGlanceableBlocks(dataset.network, { ofCohort: dataset.isWhole });
  useEffect(() => {
    const known = latest.get(dataset);
    if (!analysis || !(fitted || mayGlance)) return undefined;
    if (known?.analysis === analysis && known.fitted === fitted && known.asked === asked) return undefined;
    let wanted = true;
    /** @param {Tested} found */
    const show = (found) => {
      if (!wanted) return;
      latest.set(dataset, { ...found, analysis, fitted, asked, isProvisional: !fitted });
      redraw({});
    };
    Promise.resolve(fitted ?? glanceAt(dataset, analysis))
      .then((fit) => tested(dataset, fit))
      .then(
        (result) => show({ result }),
        (thrown) => show(fitted ? { error: asError(thrown) } : {}),
      );
    return () => (wanted = false);
  }, [analysis, fitted, asked]);
  const known = latest.get(dataset);
  return known && known.analysis === analysis && (known.isProvisional ? glances : known.fitted === fitted)
    ? known
    : {};
}
