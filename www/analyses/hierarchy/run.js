/** A fit of the nested model, from options to report. */

import { settleOptions } from "../../engine/options.js";
import { reportHead } from "../../engine/report.js";
import { compareWithFlat, holdOut } from "./comparison.js";
import { HIERARCHY_OPTIONS } from "./options.js";
import { sample, search } from "./stages.js";

/** @import { HierarchyRequest, HierarchySettings, HierarchySummary } from "../../../dist/engine/blocklens.js" */
/** @import { Lane, Pool } from "../../engine/pool.js" */
/** @import { Network } from "../../engine/reading.js" */
/** @import { Control } from "../../engine/runner.js" */
/** @import { FlatComparison } from "./comparison.js" */
/** @import { Watcher } from "./stages.js" */

/** @typedef {HierarchyRequest & { compareFlat?: boolean, workers?: number }} HierarchyOptions */

/**
 * `searched` tells whether every restart ran to its end, and `running` marks a report that a later one will replace.
 * @typedef {ReturnType<typeof reportHead<HierarchySettings & { compareFlat: boolean }>> & HierarchySummary & {
 *   searched: boolean,
 *   stopped: boolean,
 *   running?: true,
 *   comparison: FlatComparison | null,
 * }} HierarchyReport
 */

/** The best so far is shown no more often than this, and for no more than a fifth of the time. */
const PREVIEW_MILLISECONDS = 500;
/** Drawing it takes the page about as long as a millisecond for this many edges. */
const EDGES_PER_MILLISECOND = 1000;

/**
 * @param {number} edges
 * @param {(lane: Lane, restarts: Uint8Array[]) => Promise<unknown>} show
 * @returns {Watcher}
 */
function previews(edges, show) {
  let next = 0;
  return async (lane, gather) => {
    const start = performance.now();
    if (start < next) return;
    next = Infinity;
    await show(lane, await gather());
    const cost = performance.now() - start + edges / EDGES_PER_MILLISECOND;
    next = start + Math.max(PREVIEW_MILLISECONDS, 5 * cost);
  };
}

/**
 * @param {Pool} pool
 * @param {Network} network
 * @param {HierarchyOptions} options
 * @param {Control & { onPartial?: (partial: { report: HierarchyReport }) => void }} [control]
 * @returns {Promise<HierarchyReport>}
 */
export async function runHierarchy(pool, network, options, { onPartial, ...control } = {}) {
  const { workers, compareFlat = false, ...request } = await settleOptions(pool, options, HIERARCHY_OPTIONS);
  const [{ packed }, first] = [network, pool.lane(0, workers)];
  const settings = await first.call("settleHierarchy", packed, request);
  // A network that is too small for it should be refused before the search, not after.
  const heldOut = compareFlat && (await holdOut(first, network, settings.seed));
  const job = { pool, packed, settings, asked: request, workers };
  /** @param {HierarchySettings} used */
  const headOf = (used) => ({
    ...reportHead(network, { ...used, compareFlat }),
    stopped: false,
    comparison: null,
  });
  /** @type {(lane: Lane, restarts: Uint8Array[], searched?: boolean) => Promise<unknown>} */
  const show = async (lane, restarts, searched = false) => {
    const summary = await lane.call("summariseHierarchy", packed, { ...settings, test: [] }, restarts, []);
    onPartial?.({ report: { ...headOf(settings), ...summary, searched, running: true } });
  };

  const { results: restarts, isWhole: searched } = await search(
    job,
    control,
    onPartial && previews(network.edges, show),
  );
  if (onPartial && searched) await show(first, restarts, true);
  const chains = await sample(job, restarts, control);
  control.onProgress?.({ stage: "summarising", done: 1 });
  const used = { ...settings, ...chains.lengths };
  const summary = await first.call("summariseHierarchy", packed, used, restarts, chains.results);
  const report = { ...headOf(used), ...summary, searched, stopped: !chains.isWhole };
  if (!heldOut || report.stopped) return report;
  onPartial?.({ report: { ...report, running: true } });
  const comparison = await compareWithFlat(
    pool,
    network,
    heldOut,
    { seed: settings.seed, nested: used, workers },
    control,
  );
  return { ...report, comparison, stopped: comparison.stopped };
}
