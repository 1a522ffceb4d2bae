/** The tests of the picked partitions, kept up to date with the fit. */

import { useEffect, useState } from "preact/hooks";
import { blocksOf } from "../engine/compare.js";
import { asError } from "../engine/errors.js";
import { withTests } from "../engine/fit.js";
import { pool } from "./pool.js";

/** @import { FitReport, FitResult, Outside } from "../engine/fit.js" */
/** @import { Dataset } from "./dataset.js" */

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
 * The fit's report with its tests, and the partitions behind them. The last tests of the same fit
 * stay until the new ones arrive, so that nothing flickers.
 * @param {Dataset} dataset
 * @returns {{ report?: FitReport, partitions?: Outside[], error?: Error }}
 */
export function useTests(dataset) {
  const fitted = dataset.analysis.value?.result.value;
  const partitions = readyPartitions(dataset);
  const odds = dataset.priorOdds.value;
  const [tested, setTested] = useState(
    /** @type {ReturnType<typeof useTests> & { fitted?: FitResult }} */ ({}),
  );
  useEffect(() => {
    if (!fitted) return undefined;
    let wanted = true;
    withTests(pool, dataset.network, fitted, partitions, odds).then(
      (report) => wanted && setTested({ fitted, report, partitions }),
      (thrown) => wanted && setTested({ fitted, error: asError(thrown) }),
    );
    return () => (wanted = false);
  }, [fitted, JSON.stringify(partitions), odds]);
  return fitted && tested.fitted === fitted ? tested : {};
}
