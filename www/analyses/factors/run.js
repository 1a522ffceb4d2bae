/** A factor analysis on the worker pool, from options to report. */

import { InputError, StoppedError, given } from "../../engine/errors.js";
import { withSamplers } from "../../engine/handle.js";
import { settleOptions } from "../../engine/options.js";
import { VERSION } from "../../engine/report.js";
import { checkKept, meter, share } from "../../engine/runner.js";
import { SelfStopping } from "../../engine/stopping.js";
import { FACTOR_OPTIONS } from "./options.js";

/** @import { FactorProgress, FactorRequest, FactorSearch, FactorSettings, FactorSummary, ReadOptions, Searches, LocalOptima } from "../../../dist/engine/blocklens.js" */
/** @import { Handle } from "../../engine/handle.js" */
/** @import { Lane, Pool } from "../../engine/pool.js" */
/** @import { Control } from "../../engine/runner.js" */
/** @import { Series } from "../../engine/service.js" */

/** @typedef {FactorRequest & { sensitivity?: boolean, workers?: number }} FactorOptions */
/** @typedef {{ chains: FactorProgress[], correlations: Float32Array }} FactorsSoFar */
/** @typedef {Control & { onPartial?: (soFar: FactorsSoFar) => void }} FactorControl */
/** @typedef {{ spike: number, converged: boolean, close: boolean } & Pick<FactorSummary, "activeFactors" | "factorInterval" | "correlationError">} SpikeRow */

/**
 * @typedef {{ version: string, seed: number, settings: FactorSettings & { preparation: ReadOptions } } & FactorSummary & {
 *   stopped: boolean,
 *   variational: Searches | null,
 *   sensitivity: SpikeRow[] | null,
 * }} FactorReport
 */

/** @typedef {{ pool: Pool, series: Series, settings: FactorSettings, workers: number, asked?: FactorOptions }} Plan */
/** @typedef {{ settings: FactorSettings, records: Uint8Array[], variational: Searches | null, stopped: boolean }} Drawn */

/** The spikes of a sensitivity table, as multiples of the one in use. */
const SPIKE_MULTIPLES = [0.2, 0.5, 1, 2, 4];
const SPIKES = { least: 1e-4, most: 1 };

/**
 * @param {Series} series
 * @returns {Series}
 */
export function checkSeries(series) {
  if (series?.packed instanceof Uint8Array && Number.isInteger(series.rows)) return series;
  throw new InputError({
    place: "series",
    fault: "This is not a table of observations.",
    mend: "Give what readSeries returned.",
  });
}

/**
 * Checks the table and the options, and fills in the defaults.
 * @param {Pool} pool
 * @param {Series} series
 * @param {FactorOptions} options
 */
export async function planFactors(pool, series, options) {
  const {
    sensitivity = false,
    workers = pool.workers,
    ...request
  } = await settleOptions(pool, options, FACTOR_OPTIONS);
  const plan = await pool.lane(0, workers).call("planFactors", series.packed, request);
  if (sensitivity && !hasSpike(plan.settings)) {
    throw new InputError({
      place: "sensitivity",
      fault: "It varies the spike of the cusp prior's Gibbs sampler.",
      mend: "Leave it out, or choose that prior and method.",
    });
  }
  return { ...plan, sensitivity, workers };
}

/** @param {FactorSettings} settings */
export function hasSpike({ prior, method }) {
  return prior === "cusp" && method === "gibbs";
}

/**
 * @param {Plan} plan
 * @param {FactorControl} control
 * @returns {Promise<Drawn>}
 */
function sample({ pool, series, settings, workers, asked }, control) {
  const usual = { burnIn: Number(settings.burnIn), sweeps: Number(settings.sweeps) };
  return withSamplers(async (samplers) => {
    const chains = await Promise.all(
      Array.from({ length: Number(settings.chains) }, (_, chain) =>
        samplers.open(pool.lane(chain, workers), "FactorRun", series.packed, settings, chain),
      ),
    );
    const [{ lane }, records] = [chains[0], () => Promise.all(chains.map((chain) => chain.call("record")))];
    const cycles = new SelfStopping(
      { ...usual, asked: asked ?? usual, longest: 2 },
      (steps) => Promise.all(chains.map((chain) => chain.call("cycle", steps))),
      {
        isBurntIn: async () => {
          const traces = chains.map(async (chain) => Float64Array.from((await chain.call("progress")).trace));
          return lane.call("isBurntIn", await Promise.all(traces), chains.length);
        },
        endBurnIn: () => Promise.all(chains.map((chain) => chain.call("endBurnIn"))),
        standing: async () =>
          lane.call("factorStanding", await records(), (await chains[0].call("state")).noiseVariances.length),
      },
    );
    await cycles.run(control, async () =>
      control.onPartial?.({
        chains: await Promise.all(chains.map((chain) => chain.call("progress"))),
        correlations: await chains[0].call("correlations"),
      }),
    );
    await checkKept(lane, cycles.kept);
    return {
      settings: { ...settings, ...cycles.lengths, sweeps: cycles.kept },
      records: await records(),
      variational: null,
      stopped: cycles.isCut,
    };
  });
}

/**
 * Raises the bound from one start, and reads something of where it ends.
 * @template T
 * @param {Plan} plan
 * @param {{ lane: Lane, start: number, signal?: AbortSignal }} task
 * @param {(search: Handle<FactorSearch>) => Promise<T>} read
 * @returns {Promise<T | undefined>} nothing if it was stopped
 */
function searchFrom({ series, settings }, { lane, start, signal }, read) {
  return withSamplers(async (samplers) => {
    const search = await samplers.open(lane, "FactorSearch", series.packed, settings, start);
    while (await search.repeat("step", { is: false })) if (signal?.aborted) return undefined;
    return read(search);
  });
}

/**
 * Stopping keeps the unbroken run of starts that are complete.
 * @param {Plan} plan
 * @param {Control} control
 * @returns {Promise<Drawn>}
 */
async function approximate(plan, control) {
  const [{ pool, workers }, { signal }] = [plan, control];
  /** @type {(LocalOptima | undefined)[]} */
  const found = Array.from({ length: Number(plan.settings.starts) });
  const advance = meter(found.length, control, { stage: "optimising" });
  await share(pool, [...found.keys()], { workers, signal }, async (start, lane) => {
    found[start] = await searchFrom(plan, { lane, start, signal }, (search) => search.call("optima"));
    advance(start, 1);
  });
  const searches = /** @type {LocalOptima[]} */ (found.slice(0, [...found, undefined].indexOf(undefined)));
  if (searches.length === 0) {
    throw new StoppedError({
      place: "starts",
      fault: "The run was stopped before its first start had ended.",
      mend: "Run it again for longer.",
    });
  }
  const lane = pool.lane(0, workers);
  const variational = await lane.call("compareSearches", searches);
  // Repeating the best start costs less than carrying every start's approximation about.
  const record = await searchFrom(plan, { lane, start: variational.bestStart }, (search) =>
    search.call("record"),
  );
  return {
    settings: { ...plan.settings, starts: searches.length },
    records: record ? [record] : [],
    variational,
    stopped: searches.length < found.length,
  };
}

/**
 * @param {Plan} plan
 * @param {FactorControl} control
 * @returns {Promise<FactorReport>}
 */
async function analyse(plan, control) {
  const draw = plan.settings.method === "gibbs" ? sample : approximate;
  const { settings, records, variational, stopped } = await draw(plan, control);
  const { packed, preparation } = plan.series;
  const summary = await withSamplers(async (samplers) => {
    const lane = plan.pool.lane(0, plan.workers);
    const summariser = await samplers.open(lane, "FactorSummariser", packed, settings, records);
    for (let done = 0; done < 1; done = await summariser.repeat("step", { is: 1 }))
      control.onProgress?.({ stage: "summarising", done });
    return summariser.call("finish");
  });
  const head = { version: VERSION, seed: settings.seed, settings: { ...settings, preparation } };
  return { ...head, ...summary, stopped, variational, sensitivity: null };
}

/**
 * The count under other spikes. A row is what a run with that spike gives on the same seed, and
 * stopping keeps the rows that are complete.
 * @param {Pool} pool
 * @param {Series} series
 * @param {FactorReport} report
 * @param {Control & { workers?: number }} [control]
 * @returns {Promise<SpikeRow[]>}
 */
export async function varySpike(pool, series, report, { signal, onProgress, workers = pool.workers } = {}) {
  const { preparation, ...settings } = report.settings;
  const spikes = SPIKE_MULTIPLES.map((multiple) =>
    Number((multiple * Number(settings.spike)).toPrecision(12)),
  );
  const own = spikes[SPIKE_MULTIPLES.indexOf(1)];
  const others = spikes.filter((spike) => spike !== own && spike >= SPIKES.least && spike <= SPIKES.most);
  const reports = [report];
  const advance = meter(others.length, { onProgress }, { stage: "sampling" });
  for (const [index, spike] of others.entries()) {
    /** @type {Control["onProgress"]} */
    const onPart = ({ stage, done }) => advance(index, stage === "sampling" ? done : 1);
    const plan = { pool, series, settings: { ...settings, spike }, workers };
    const other = await analyse(plan, { signal, onProgress: onPart }).catch((error) => {
      if (!(signal?.aborted && error instanceof InputError)) throw error;
    });
    if (!other || other.stopped) break;
    reports.push(other);
  }
  const rows = reports.map(({ settings, activeFactors, factorInterval, correlationError, diagnostics }) => ({
    spike: Number(settings.spike),
    activeFactors,
    factorInterval,
    correlationError,
    converged: Boolean(diagnostics?.converged),
    close: Boolean(diagnostics?.close),
  }));
  return rows.sort((a, b) => a.spike - b.spike);
}

/**
 * @param {Pool} pool
 * @param {Series} series
 * @param {FactorOptions} options
 * @param {FactorControl} [control]
 * @returns {Promise<FactorReport>}
 */
export async function runFactors(pool, series, options, control = {}) {
  const { settings, sensitivity, workers } = await planFactors(pool, checkSeries(series), options);
  const report = await analyse({ pool, series, settings, workers, asked: given(options) }, control);
  if (!sensitivity) return report;
  return { ...report, sensitivity: await varySpike(pool, series, report, { ...control, workers }) };
}
