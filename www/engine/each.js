/** One analysis of every subject of a cohort. Each worker takes a whole subject at a time. */

import { ANALYSES, EACH_OPTIONS } from "./each-analyses.js";
import { REPORT_FORMAT, collect, groupsOf } from "./each-report.js";
import { InputError, asError, given } from "./errors.js";
import { JOB_OPTIONS, checkOptions, drawSeed } from "./options.js";
import { VERSION } from "./report.js";
import { subjectsOf } from "./weighted-chains.js";

/** @import { AnalysisName, AnalysisOptions, Result } from "./each-analyses.js" */
/** @import { EachJob, EachReport, Outcome } from "./each-report.js" */
/** @import { Control, Progress } from "./fit.js" */
/** @import { Lane, Pool } from "./pool.js" */
/** @import { Network } from "./service.js" */

/** @typedef {AnalysisOptions & { by?: string, shard?: string }} EachOptions */

/**
 * @typedef {object} Keeping
 * @property {(outcome: Outcome, index: number) => unknown} [onSubject] awaited as each subject ends
 * @property {Result[]} [done] results of the same job, which are not worked out again
 */

/** Networks cross to a worker this many at a time for their checksums. */
const BATCH = 64;

/**
 * As it would be after saving and loading, so that merged and direct reports are equal.
 * @template T
 * @param {T} value
 * @returns {T}
 */
function asSaved(value) {
  /** @type {(name: string, part: unknown) => unknown} */
  const plain = (_, part) =>
    ArrayBuffer.isView(part) ? Array.from(/** @type {Uint32Array} */ (part)) : part;
  return JSON.parse(JSON.stringify(value, plain));
}

/**
 * The options that are set, in one order however they were typed.
 * @template {object} T
 * @param {T} options
 */
function inOrder(options) {
  const set = Object.entries(given(options)).filter(([, value]) => !Array.isArray(value) || value.length);
  return /** @type {T} */ (Object.fromEntries(set.sort(([a], [b]) => (a < b ? -1 : 1))));
}

/**
 * Whether the subject at a position belongs to the shard "I/N".
 * @param {string} [shard]
 * @returns {(index: number) => boolean}
 */
export function inShard(shard = "1/1") {
  const [, part, parts] = (/^(\d{1,9})\/(\d{1,9})$/.exec(shard) ?? []).map(Number);
  if (part >= 1 && part <= parts) return (index) => index % parts === part - 1;
  throw new InputError({
    place: "shard",
    fault: `${JSON.stringify(shard)} is not a shard.`,
    mend: "Give I/N with I from 1 to N, such as 3/8.",
  });
}

/**
 * Analyses one subject on one worker.
 * @param {{ pool: Pool, lane: Lane, network: Network, analysis: AnalysisName }} where
 * @param {number} index
 * @param {AnalysisOptions} options
 * @param {Control} control
 */
async function analyse({ pool, lane, network, analysis }, index, options, control) {
  const packed = subjectsOf(network).packed[index];
  const subject = { ...(await lane.call("describe", packed)), preparation: network.preparation, packed };
  /** @type {Lane["call"]} */
  const call = async (name, ...parameters) => {
    // A stopped subject is dropped, so no time goes into summarising it; its samplers are still freed.
    if (!name.startsWith("close")) control.signal?.throwIfAborted();
    return lane.call(name, ...parameters);
  };
  const single = /** @type {Pool} */ ({ workers: 1, lane: () => ({ call }), newId: () => pool.newId() });
  return ANALYSES[analysis](single, subject, options, control);
}

/**
 * Options with which no subject can even start are one mistake, not a failure for each subject. This looks
 * at the whole cohort, so that all shards agree.
 * @param {Parameters<typeof analyse>[0]} where
 * @param {AnalysisOptions} options
 */
async function checkStart(where, options) {
  let refusal;
  for (let index = 0; index < where.network.subjects; index++) {
    const stopper = new AbortController();
    try {
      await analyse(where, index, options, { signal: stopper.signal, onProgress: () => stopper.abort() });
      return;
    } catch (thrown) {
      if (stopper.signal.aborted) return;
      refusal ??= thrown;
    }
  }
  throw refusal;
}

/**
 * Checks the options, and says what the job is: all that shards must agree on.
 * @param {Pool} pool
 * @param {Network} network
 * @param {AnalysisName} analysis
 * @param {EachOptions} options
 * @returns {Promise<EachJob>}
 */
export async function planEach(pool, network, analysis, { by, shard, seed, workers, ...options }) {
  checkOptions(
    { analysis, by, shard, seed, workers },
    { analysis: { type: Object.keys(ANALYSES), help: "" }, ...EACH_OPTIONS, ...JOB_OPTIONS },
  );
  inShard(shard);
  const { table, packed } = subjectsOf(network);
  if (by !== undefined) groupsOf(table.columns, by);
  const lane = pool.lane(0, workers);
  await checkStart({ pool, lane, network, analysis: analysis ?? "fit" }, { ...options, seed: 0 });
  const checksums = [];
  for (let start = 0; start < packed.length; start += BATCH)
    checksums.push(...(await lane.call("checksums", packed.slice(start, start + BATCH))));
  const { names, attributes } = await lane.call("describe", packed[0]);
  const preparation = inOrder({ ...network.preparation, subject: undefined });
  return asSaved({
    ...REPORT_FORMAT,
    version: VERSION,
    analysis: analysis ?? "fit",
    seed: seed ?? drawSeed(),
    settings: { ...inOrder(options), preparation },
    by: by ?? null,
    nodeNames: names,
    nodeColumns: attributes,
    subjectIds: table.ids,
    subjectColumns: table.columns,
    checksums,
  });
}

/**
 * Counts a subject under way as partly done, and gives the time left at the pace so far.
 * @param {number} total
 * @param {Control} control
 */
function meter(total, { onProgress }) {
  const start = performance.now();
  const parts = new Float64Array(total);
  let sum = 0;
  /** @type {(task: number, progress?: Progress) => void} without progress, the task has ended */
  return (task, progress) => {
    const part = Math.max(
      parts[task],
      progress ? (progress.stage === "sampling" ? progress.done / 2 : 0) : 1,
    );
    sum += part - parts[task];
    parts[task] = part;
    const [done, seconds] = [Math.min(1, sum / total), (performance.now() - start) / 1000];
    const secondsLeft = sum >= 1 && seconds > 1 ? seconds * (1 / done - 1) : undefined;
    onProgress?.({ stage: "sampling", done, secondsLeft });
  };
}

/**
 * Stopping keeps the subjects that are complete, and drops those under way.
 * @param {Pool} pool
 * @param {Network} network
 * @param {EachJob} job
 * @param {Pick<EachOptions, "shard" | "workers"> & Keeping & Control} [how]
 * @returns {Promise<EachReport>}
 */
export async function runEach(pool, network, job, how = {}) {
  const { shard, workers = pool.workers, done = [], onSubject, signal } = how;
  const { analysis, subjectIds } = job;
  const options = { ...job.settings, preparation: undefined };
  const seeds = await pool.lane(0, workers).call("subjectSeeds", job.seed, subjectIds.length);
  const [isOurs, skipped] = [inShard(shard), new Set(done.map(({ subject }) => subject))];
  const tasks = [...subjectIds.keys()].filter((index) => isOurs(index) && !skipped.has(subjectIds[index]));
  const advance = meter(tasks.length, how);
  /** @type {Outcome[]} */
  const outcomes = [...done];
  let next = 0;

  /** @param {Lane} lane */
  const serve = async (lane) => {
    while (next < tasks.length && !signal?.aborted) {
      const task = next++;
      const index = tasks[task];
      const head = { subject: subjectIds[index], seed: seeds[index] };
      /** @type {Outcome} */
      const outcome = await analyse(
        { pool, lane, network, analysis },
        index,
        { ...options, seed: head.seed },
        { signal, onProgress: (progress) => advance(task, progress) },
      ).then(
        (result) => asSaved({ ...head, ...result }),
        (thrown) => ({ ...head, reason: asError(thrown).message }),
      );
      if (signal?.aborted) return;
      outcomes.push(outcome);
      await onSubject?.(outcome, index);
      advance(task);
    }
  };
  const lanes = Array.from({ length: Math.min(workers, tasks.length) }, (_, task) =>
    pool.lane(task, workers),
  );
  await Promise.all(lanes.map(serve)).finally(() => (next = tasks.length));
  how.onProgress?.({ stage: "summarising", done: 1 });
  return collect(pool.lane(0, workers), job, outcomes);
}

/**
 * A whole job, from options to report.
 * @param {Pool} pool
 * @param {Network} network
 * @param {AnalysisName} analysis
 * @param {EachOptions & Pick<Keeping, "onSubject"> & Control} [options]
 */
export async function eachSubject(
  pool,
  network,
  analysis,
  { signal, onProgress, onSubject, ...options } = {},
) {
  const { shard, workers } = options;
  const job = await planEach(pool, network, analysis, options);
  return runEach(pool, network, job, { shard, workers, signal, onProgress, onSubject });
}
