/** A factor analysis on the worker pool, from options to report. */

import { InputError, StoppedError } from "./errors.js";
import { FACTOR_OPTIONS } from "./factor-options.js";
import { JOB_OPTIONS, checkOptions, drawSeed } from "./options.js";
import { Pace } from "./pace.js";
import { VERSION } from "./report.js";

/** @import { FactorGlimpse, FactorRequest, FactorSettings, FactorSummary, ReadOptions, Searches, Summits } from "../../dist/engine/blocklens.js" */
/** @import { Series } from "./factor-service.js" */
/** @import { Control } from "./fit.js" */
/** @import { Lane, Pool } from "./pool.js" */

/** @typedef {FactorRequest & { sensitivity?: boolean, workers?: number }} FactorOptions */
/** @typedef {{ chains: FactorGlimpse[], correlations: Float32Array }} FactorsSoFar */
/** @typedef {Control & { onGlimpse?: (soFar: FactorsSoFar) => void }} FactorControl */
/** @typedef {{ spike: number, converged: boolean, close: boolean } & Pick<FactorSummary, "activeFactors" | "factorInterval" | "correlationError">} SpikeRow */

/**
 * @typedef {{ version: string, seed: number, settings: FactorSettings & { preparation: ReadOptions } } & FactorSummary & {
 *   stopped: boolean,
 *   variational: Searches | null,
 *   sensitivity: SpikeRow[] | null,
 * }} FactorReport
 */

/** @typedef {{ pool: Pool, series: Series, settings: FactorSettings, workers: number }} Plan */
/** @typedef {{ id: number, lane: Lane }} Task */
/** @typedef {{ settings: FactorSettings, records: Uint8Array[], variational: Searches | null, stopped: boolean }} Drawn */

/** Until adaptation has dropped the spare columns, the pace says little about the time left. */
const SLOW_CYCLES = 700;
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
  const checked = checkOptions(options, { ...FACTOR_OPTIONS, ...JOB_OPTIONS });
  const { sensitivity = false, workers = pool.workers, seed = drawSeed(), ...request } = checked;
  const plan = await pool.lane(0, workers).call("planFactors", series.packed, { ...request, seed });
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
 * Gives `work` places on the workers, and frees them afterwards.
 * @template T
 * @param {Plan} plan
 * @param {number} count
 * @param {(tasks: Task[]) => Promise<T>} work
 */
async function withTasks({ pool, workers }, count, work) {
  const tasks = Array.from({ length: count }, (_, task) => ({
    id: pool.newId(),
    lane: pool.lane(task, workers),
  }));
  try {
    return await work(tasks);
  } finally {
    // A worker that has died has nothing left to free.
    for (const { id, lane } of tasks) lane.call("closeFactorTask", id).catch(() => {});
  }
}

/**
 * The chains advance in step, so a run that is stopped equals one planned for that length.
 * @param {Plan} plan
 * @param {FactorControl} control
 * @returns {Promise<Drawn>}
 */
function sample(plan, { signal, onProgress, onGlimpse }) {
  const { series, settings } = plan;
  const [burnIn, sweeps] = [Number(settings.burnIn), Number(settings.sweeps)];
  return withTasks(plan, Number(settings.chains), async (chains) => {
    /** @type {<T>(work: (chain: Task, index: number) => Promise<T>) => Promise<T[]>} */
    const each = (work) => Promise.all(chains.map(work));
    await each(({ id, lane }, index) => lane.call("openFactorRun", id, series.packed, settings, index));
    const [first, planned] = [chains[0], burnIn + sweeps];
    const steady = settings.truncation === "adaptive" && settings.prior === "cusp" ? SLOW_CYCLES : 0;
    let pace = new Pace();
    let cycles = 0;
    while (cycles < planned && !signal?.aborted) {
      const steps = Math.min(pace.steps, planned - cycles);
      await pace.time(steps, () => each(({ id, lane }) => lane.call("cycleFactorRun", id, steps)));
      if (cycles < steady && cycles + steps >= steady) pace = Object.assign(new Pace(), { steps });
      cycles += steps;
      const perStep = cycles >= steady ? pace.secondsPerStep : undefined;
      onProgress?.({
        stage: "sampling",
        done: cycles / planned,
        secondsLeft: perStep && perStep * (planned - cycles),
      });
      onGlimpse?.({
        chains: await each(({ id, lane }) => lane.call("glimpseFactorRun", id)),
        correlations: await first.lane.call("presentCorrelations", first.id),
      });
    }
    if (cycles - burnIn < (await first.lane.call("fewestSweeps"))) {
      throw new StoppedError({
        place: "burn-in",
        fault: "The run was stopped before it had kept any draws.",
        mend: "Run it again for longer, or shorten the burn-in.",
      });
    }
    return {
      settings: { ...settings, sweeps: cycles - burnIn },
      records: await each(({ id, lane }) => lane.call("recordFactorRun", id)),
      variational: null,
      stopped: cycles < planned,
    };
  });
}

/**
 * @param {Plan} plan
 * @param {Task} task
 * @param {number} start
 * @param {AbortSignal} [signal]
 * @returns {Promise<Summits | undefined>} nothing if it was stopped
 */
async function searchFrom({ series, settings }, { id, lane }, start, signal) {
  await lane.call("openFactorSearch", id, series.packed, settings, start);
  for (;;) {
    const summits = await lane.call("advanceFactorSearch", id);
    if (summits || signal?.aborted) return summits;
  }
}

/**
 * Stopping keeps the unbroken run of starts that are complete.
 * @param {Plan} plan
 * @param {Control} control
 * @returns {Promise<Drawn>}
 */
async function approximate(plan, { signal, onProgress }) {
  const [starts, began] = [Number(plan.settings.starts), performance.now()];
  /** @type {Summits[]} */
  const searches = [];
  while (searches.length < starts && !signal?.aborted) {
    const found = await withTasks(plan, Math.min(plan.workers, starts - searches.length), (tasks) =>
      Promise.all(tasks.map((task, index) => searchFrom(plan, task, searches.length + index, signal))),
    );
    for (const summits of found) {
      if (!summits) break;
      searches.push(summits);
    }
    const done = searches.length / starts;
    const secondsLeft = done && ((performance.now() - began) / 1000) * (1 / done - 1);
    onProgress?.({ stage: "optimising", done, secondsLeft });
  }
  if (searches.length === 0) {
    throw new StoppedError({
      place: "starts",
      fault: "The run was stopped before its first start had ended.",
      mend: "Run it again for longer.",
    });
  }
  return withTasks(plan, 1, async ([task]) => {
    const variational = await task.lane.call("compareSearches", searches);
    // Repeating the best start costs less than carrying every start's approximation about.
    await searchFrom(plan, task, variational.bestStart);
    return {
      settings: { ...plan.settings, starts: searches.length },
      records: [await task.lane.call("recordFactorSearch", task.id)],
      variational,
      stopped: searches.length < starts,
    };
  });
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
  const summary = await withTasks(plan, 1, async ([{ id, lane }]) => {
    await lane.call("openFactorSummary", id, packed, settings, records);
    for (let done = 0; done < 1; done = await lane.call("advanceFactorSummary", id))
      control.onProgress?.({ stage: "summarising", done });
    return lane.call("finishFactorSummary", id);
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
  const began = performance.now();
  for (const [index, spike] of others.entries()) {
    /** @type {Control["onProgress"]} */
    const onPart = (part) => {
      const done = (index + (part.stage === "sampling" ? part.done : 1)) / others.length;
      const secondsLeft = index > 0 ? ((performance.now() - began) / 1000) * (1 / done - 1) : undefined;
      onProgress?.({ stage: "sampling", done, secondsLeft });
    };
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
  const report = await analyse({ pool, series, settings, workers }, control);
  if (!sensitivity) return report;
  return { ...report, sensitivity: await varySpike(pool, series, report, { ...control, workers }) };
}
