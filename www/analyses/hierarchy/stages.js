/** The two stages of a nested fit on the worker pool: the restarts of the search, and the chains from the best. */

import { StoppedError } from "../../engine/errors.js";
import { withSamplers } from "../../engine/handle.js";
import { meter, share } from "../../engine/runner.js";
import { SelfStopping } from "../../engine/stopping.js";

/** @import { HierarchySettings } from "../../../dist/engine/blocklens.js" */
/** @import { Lane, Pool } from "../../engine/pool.js" */
/** @import { Control } from "../../engine/runner.js" */
/** @import { Plan } from "../../engine/stopping.js" */

/**
 * Without `asked`, the chains keep to the lengths in `settings`.
 * @typedef {{ pool: Pool, packed: Uint8Array, settings: HierarchySettings, asked?: Plan["asked"], workers?: number }} NestedJob
 */
/** @typedef {(lane: Lane, gather: () => Promise<Uint8Array[]>) => Promise<unknown>} Watcher is called between time slices */

/**
 * The chains take tens of sweeps where other models' take thousands, so they are checked more finely. They share one start,
 * so early agreement says little: the second check, which can end them, comes at about their usual length.
 */
const CHECKS = { round: 10, earliest: 3 / 4 };

/**
 * Steps each restart to its end or to a stop, and gives the results of those that began.
 * @param {NestedJob} job
 * @param {Control} control
 * @param {Watcher} [watch]
 */
export async function search({ pool, packed, settings, workers }, control, watch) {
  /** @type {Uint8Array[]} */
  const results = [];
  const advance = meter(settings.restarts, control, { stage: "searching" });
  const all = Array.from({ length: settings.restarts }, (_, restart) => restart);
  let finished = 0;
  await share(pool, all, { workers, signal: control.signal }, (restart, lane) =>
    withSamplers(async (samplers) => {
      const handle = await samplers.open(lane, "HierarchySearch", packed, settings, restart);
      const gather = async () => {
        results[restart] = await handle.call("result");
        return results.filter(Boolean);
      };
      for (;;) {
        const done = await handle.repeat("step", { is: 1 });
        advance(restart, done);
        finished += Number(done === 1);
        if (done === 1 || control.signal?.aborted) return gather();
        await watch?.(lane, gather);
      }
    }),
  );
  if (results.length > 0) return { results: results.filter(Boolean), isWhole: finished === all.length };
  throw new StoppedError({
    place: "search",
    fault: "It was stopped before it began.",
    mend: "Let it run longer.",
  });
}

/**
 * Gives the chains' records, and the lengths that they were last planned for.
 * @param {NestedJob} job
 * @param {Uint8Array[]} restarts
 * @param {Control} control
 * @param {Uint8Array} [heldOut] pairs to score, in place of the likeliest missing and spurious edges
 */
export async function sample({ pool, packed, settings, asked, workers }, restarts, control, heldOut) {
  const usual = { burnIn: settings.burnIn, sweeps: settings.sweeps };
  if (control.signal?.aborted) return { results: [], lengths: usual, isWhole: false };
  const lane = pool.lane(0, workers);
  const budget = await lane.call("hierarchyBudget", packed, usual.sweeps);
  return withSamplers(async (samplers) => {
    const chains = await Promise.all(
      Array.from({ length: settings.chains }, (_, chain) =>
        samplers.open(
          pool.lane(chain, workers),
          "HierarchyChain",
          packed,
          settings,
          restarts,
          heldOut,
          chain,
        ),
      ),
    );
    const records = () => Promise.all(chains.map((chain) => chain.call("result")));
    const sweeps = new SelfStopping(
      { ...usual, asked: asked ?? usual, longest: budget / usual.sweeps, ...CHECKS },
      (steps) => Promise.all(chains.map((chain) => chain.call("sweep", steps))),
      {
        isBurntIn: async () => {
          const traces = await Promise.all(chains.map((chain) => chain.call("burnInTrace")));
          return lane.call("isBurntIn", traces, chains.length);
        },
        endBurnIn: () => Promise.all(chains.map((chain) => chain.call("endBurnIn"))),
        standing: async () => lane.call("hierarchyStanding", await records()),
      },
    );
    await sweeps.run(control);
    return { results: await records(), lengths: sweeps.lengths, isWhole: !sweeps.isCut };
  });
}
