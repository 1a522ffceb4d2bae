/** Runs the chains of a weighted model on the worker pool, and summarises them. */

import { InputError, StoppedError } from "./errors.js";
import { Pace } from "./pace.js";

/** @import { SubjectTable, WeightedSummary } from "../../dist/engine/blocklens.js" */
/** @import { Control } from "./fit.js" */
/** @import { Pool } from "./pool.js" */
/** @import { Network } from "./service.js" */
/** @import { WeightedJob } from "./weighted-service.js" */

/**
 * The chains advance in step, so a job stopped at any time equals one planned for that length.
 * @template {WeightedJob} Job
 * @param {Pool} pool
 * @param {Job} job
 * @param {object} plan
 * @param {number} plan.chains in all
 * @param {number} plan.burnIn
 * @param {number} plan.sweeps
 * @param {number} [plan.workers]
 * @param {Control} control
 * @returns {Promise<{ summary: Extract<WeightedSummary, Record<Job[0], unknown>>, sweeps: number }>}
 */
export async function runChains(pool, job, plan, { signal, onProgress }) {
  const { chains, workers = pool.workers } = plan;
  const id = pool.newId();
  // The first lane alone opens the job at first, so that a refusal comes once and at once.
  const first = pool.lane(0, workers);
  await first.call("openWeighted", id, job);
  const lanes = Array.from({ length: Math.min(workers, chains) }, (_, task) => pool.lane(task, workers));
  try {
    onProgress?.({ stage: "sampling", done: 0 });
    let unkept = plan.burnIn;
    await Promise.all(
      lanes.map(async (lane, task) => {
        if (lane !== first) await lane.call("openWeighted", id, job);
        for (let index = task; index < chains && !signal?.aborted; index += lanes.length)
          unkept = plan.burnIn + (await lane.call("addWeighted", id, index));
      }),
    );

    const [planned, pace] = [unkept + plan.sweeps, new Pace()];
    let done = 0;
    while (done < planned && !signal?.aborted) {
      const steps = Math.min(pace.steps, planned - done);
      await pace.time(steps, () => Promise.all(lanes.map((lane) => lane.call("advanceWeighted", id, steps))));
      done += steps;
      const secondsLeft = pace.secondsPerStep && pace.secondsPerStep * (planned - done);
      onProgress?.({ stage: "sampling", done: done / planned, secondsLeft });
    }
    if (done - unkept < (await first.call("fewestSweeps"))) {
      throw new StoppedError({
        place: "sweeps",
        fault: "The run was stopped before enough sweeps were kept.",
        mend: "Let it run past the burn-in.",
      });
    }

    onProgress?.({ stage: "summarising", done: 1 });
    const shares = await Promise.all(lanes.map((lane) => lane.call("finishWeighted", id)));
    const records = Array.from(
      { length: chains },
      (_, index) => shares[index % lanes.length][Math.floor(index / lanes.length)],
    );
    const summary = await first.call("summariseWeighted", id, records);
    return {
      summary: /** @type {Extract<WeightedSummary, Record<Job[0], unknown>>} */ (summary),
      sweeps: done - unkept,
    };
  } finally {
    // A worker that has died has nothing left to free.
    for (const lane of new Set([first, ...lanes])) lane.call("closeWeighted", id).catch(() => {});
  }
}

/**
 * @param {Network} network
 * @returns {{ table: SubjectTable, packed: Uint8Array[] }}
 */
export function subjectsOf({ source, cohort }) {
  if (cohort) return { table: { source, ids: cohort.ids, columns: cohort.columns }, packed: cohort.packed };
  throw new InputError({
    place: source,
    fault: "This is one network, not a cohort.",
    mend: "Give a network for each subject.",
  });
}
