/** How long work runs on the pool: chains in step, a queue of tasks, and the time that either has left. */

import { StoppedError } from "./errors.js";
import { SLICE_MILLISECONDS } from "./service.js";

/** @import { Lane, Pool } from "./pool.js" */

/**
 * `doing` says in words what a stage does, where its name is not one of the usual ones.
 * @typedef {{ stage: string, done: number, secondsLeft?: number, doing?: string }} Progress
 */

/**
 * @typedef {object} Control
 * @property {AbortSignal} [signal] ends the work early; the report then rests on what was drawn
 * @property {(progress: Progress) => void} [onProgress]
 */

/** Before this, the compiler is still warming up. */
const FIRST_ESTIMATE_SECONDS = 0.5;

/** The time left, at the pace of the later half of the work so far: a start is often slower than the rest. */
class Forecast {
  #readings = [{ seconds: 0, done: 0 }];

  /**
   * @param {number} seconds spent so far
   * @param {number} done
   * @param {number} total
   */
  secondsLeft(seconds, done, total) {
    this.#readings.push({ seconds, done });
    while (this.#readings[1].seconds < seconds / 2) this.#readings.shift();
    const [from] = this.#readings;
    if (seconds < FIRST_ESTIMATE_SECONDS || done <= from.done) return undefined;
    return ((total - done) * (seconds - from.seconds)) / (done - from.done);
  }
}

/**
 * Adds up the progress of a job's tasks, and reports it.
 * @param {number} total
 * @param {Control} control
 * @param {Omit<Progress, "done">} stage
 * @returns {(task: unknown, part: number) => void} takes how much of the total a task has done so far
 */
export function meter(total, { onProgress }, stage) {
  const [start, forecast] = [performance.now(), new Forecast()];
  /** @type {Map<unknown, number>} */
  const parts = new Map();
  let sum = 0;
  return (task, part) => {
    const before = parts.get(task) ?? 0;
    parts.set(task, Math.max(before, part));
    sum = Math.min(total, sum + Math.max(0, part - before));
    const secondsLeft = forecast.secondsLeft((performance.now() - start) / 1000, sum, total);
    onProgress?.({ ...stage, done: sum / total, secondsLeft });
  };
}

/**
 * Gives each worker the next item as soon as it is free, until a failure or a stop.
 * @template T
 * @param {Pool} pool
 * @param {T[]} items
 * @param {{ workers?: number, signal?: AbortSignal }} limits
 * @param {(item: T, lane: Lane) => Promise<unknown>} work
 */
export async function share(pool, items, { workers = pool.workers, signal }, work) {
  let next = 0;
  /** @param {Lane} lane */
  const serve = async (lane) => {
    while (next < items.length && !signal?.aborted) await work(items[next++], lane);
  };
  const lanes = Array.from({ length: Math.min(workers, items.length) }, (_, task) =>
    pool.lane(task, workers),
  );
  await Promise.all(lanes.map(serve)).finally(() => (next = items.length));
}

/** Chains that advance in step, a time slice at a time, so that a run stopped at any time equals one planned for that length. */
export class Lockstep {
  /** Steps taken by every chain. */
  done = 0;
  /** The steps of the next slice. Where steps are known to be quick, the first may be given more. */
  slice = 1;
  #step;
  #seconds = 0;
  #forecast = new Forecast();
  /** @type {number | undefined} */
  #secondsLeft;

  /**
   * @param {number} planned steps; it may be changed between slices
   * @param {(steps: number, done: number) => Promise<unknown>} step advances every chain, from `done` steps
   * @param {Omit<Progress, "done">} [stage]
   */
  constructor(planned, step, stage = { stage: "sampling" }) {
    this.planned = planned;
    this.stage = stage;
    this.#step = step;
  }

  /** The steps at which it is likely to end. */
  get expected() {
    return this.planned;
  }

  /** @returns {Progress} */
  get progress() {
    return { ...this.stage, done: this.done / this.planned, secondsLeft: this.#secondsLeft };
  }

  /**
   * Takes a number of steps, or else one time slice, within the plan.
   * @param {number} [wanted]
   */
  async advance(wanted = this.slice) {
    const [steps, start] = [Math.min(wanted, this.planned - this.done), performance.now()];
    if (steps <= 0) return;
    await this.#step(steps, this.done);
    const milliseconds = performance.now() - start + 0.1;
    this.slice = Math.max(1, Math.min(4 * steps, Math.floor((steps * SLICE_MILLISECONDS) / milliseconds)));
    this.done += steps;
    this.#seconds += milliseconds / 1000;
    this.#secondsLeft = this.#forecast.secondsLeft(this.#seconds, this.done, this.expected);
  }

  /**
   * Runs to the end of the plan, or to a stop.
   * @param {Control} control
   * @param {() => unknown} [onSlice]
   */
  async run({ signal, onProgress }, onSlice) {
    while (this.done < this.planned && !signal?.aborted) {
      await this.advance();
      onProgress?.(this.progress);
      await onSlice?.();
    }
  }
}

/**
 * Refuses a run that was stopped with too few kept sweeps for a summary.
 * @param {Lane} lane
 * @param {number} sweeps
 */
export async function checkKept(lane, sweeps) {
  if (sweeps >= (await lane.call("fewestSweeps"))) return;
  throw new StoppedError({
    place: "burn-in",
    fault: "The run was stopped before it had kept any draws.",
    mend: "Let it run longer, or shorten the burn-in.",
  });
}
