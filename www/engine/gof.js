/** Tests of fit on the worker pool: with known, plug-in or latent blocks, and as a scan over models. */

import { InputError, StoppedError } from "./errors.js";
import { asPartition, runFit } from "./fit.js";
import { GOF_OPTIONS, JOB_OPTIONS, checkOptions, drawSeed } from "./options.js";
import { reportHead } from "./report.js";

/** @import { Conclusion, FiberModel, FiberOutcome, FiberRequest, Lei, OutsidePartition } from "../../dist/engine/blocklens.js" */
/** @import { Control, Outside } from "./fit.js" */
/** @import { Lane, Pool } from "./pool.js" */
/** @import { Network } from "./service.js" */

/**
 * A column of the node table, or one label for each node, with or without a name.
 * @typedef {Outside | ArrayLike<string | number>} Blocks
 */

/**
 * @typedef {object} GofOptions
 * @property {FiberModel} [model]
 * @property {Blocks} [blocks]
 * @property {boolean} [estimate]
 * @property {number} [spectral]
 * @property {number | string} [latent] a number of blocks, or "auto"
 * @property {number} [samples]
 * @property {number} [sweeps]
 * @property {number} [burnIn]
 * @property {number} [chains]
 * @property {number} [seed]
 * @property {number} [workers]
 */

/** @typedef {FiberOutcome & { probability: number, mleExists: boolean, blockNames: string[] }} FiberReport */
/** @typedef {Conclusion & { blocks: number, model: FiberModel, mleExists: boolean, lei: Lei | null }} ScanRow */
/** @typedef {Control & { onFibers?: (leading: FiberReport[]) => void }} GofControl */
/** @typedef {Awaited<ReturnType<typeof runGof>>} GofReport */
/** @typedef {Awaited<ReturnType<typeof scanGof>>} ScanReport */

/** @type {FiberModel[]} */
export const FIBER_MODELS = ["er", "additive", "beta"];

/** Blocks given under this name are the network's own estimate, and are reported as such. */
export const ESTIMATE = "(the estimate)";

const SAMPLES = 4000;
const SCAN_SAMPLES = 1000;
/** What a stopped test needs for a result: samples of a known fiber, or posterior draws. */
const FEWEST = { samples: 100, draws: 5 };

/**
 * @param {Blocks} blocks
 * @returns {OutsidePartition}
 */
export function asBlocks(blocks) {
  return asPartition(
    typeof blocks === "string" || "labels" in Object(blocks)
      ? /** @type {Outside} */ (blocks)
      : { name: "blocks", labels: /** @type {number[]} */ (blocks) },
  );
}

/**
 * @param {GofOptions} options
 * @returns {GofOptions & { model: FiberModel, samples: number, seed: number }}
 */
function settle(options) {
  const checked = checkOptions(options, { ...GOF_OPTIONS, ...JOB_OPTIONS });
  const sources = ["blocks", "estimate", "spectral", "latent"].filter((source) => source in checked);
  if (sources.length > 1) {
    throw new InputError({
      place: sources.join(" and "),
      fault: "These each say where the blocks come from.",
      mend: "Keep one of them.",
    });
  }
  const latent = sources.length ? checked.latent : "auto";
  if (latent !== undefined && latent !== "auto" && !/^\d{1,9}$/.test(String(latent))) {
    throw new InputError({
      place: "latent",
      fault: `${JSON.stringify(latent)} is not a number of blocks.`,
      mend: "Give a whole number, or auto.",
    });
  }
  return {
    model: "er",
    samples: SAMPLES,
    seed: drawSeed(),
    ...checked,
    latent: latent === undefined || latent === "auto" ? latent : Number(latent),
  };
}

/**
 * Samples the posterior of the blocks under the likelihood that matches the model.
 * @param {Pool} pool
 * @param {Network} network
 * @param {ReturnType<typeof settle>} options
 * @param {Control} control
 */
function posteriorOf(pool, network, { model, latent, sweeps, burnIn, chains, seed, workers }, control) {
  if (network.notBinary) {
    const mend = `Counts can be tested with known or spectral blocks. To find the blocks by sampling, ${network.notBinary.mend.replace(/^C/, "c")}`;
    throw new InputError({ ...network.notBinary, mend });
  }
  const likelihood = model === "beta" && latent !== undefined ? "degree-corrected" : "bernoulli";
  const prior = typeof latent === "number" ? `dm:1,${latent}` : "gn";
  return runFit(
    pool,
    network,
    { prior, likelihood, sweeps, burnIn, chains, seed, workers, evidence: "visited" },
    control,
  );
}

/**
 * The fibers to walk, and the draws over which to average them.
 * @param {Pool} pool
 * @param {Network} network
 * @param {ReturnType<typeof settle>} options
 * @param {Control} control
 */
async function planFibers(pool, network, options, control) {
  const { blocks, spectral, latent, samples, seed } = options;
  const lane = pool.lane(0, options.workers);
  const count = spectral ?? (typeof latent === "number" ? latent : undefined);
  await lane.call("checkGof", network.packed, samples, spectral === undefined ? "latent" : "spectral", count);
  const fit =
    blocks === undefined && spectral === undefined
      ? await posteriorOf(pool, network, options, control)
      : undefined;
  if (fit && latent !== undefined) {
    const { fibers, draws, leading } = await lane.call("planFibers", fit.records, samples);
    return {
      fit,
      fibers: fibers.map(({ labels, ...fiber }) => ({ ...fiber, blocks: asBlocks(labels) })),
      draws,
      leading,
    };
  }
  const known =
    blocks ??
    fit?.report.estimate.labels ??
    (await lane.call("spectralBlocks", network.packed, Number(spectral), seed));
  return { fit, fibers: [{ blocks: asBlocks(known), probability: 1, samples }], draws: [0], leading: [0] };
}

/**
 * Takes one fiber's samples, a time slice at a time.
 * @param {Pool} pool
 * @param {Lane} lane
 * @param {{ network: Network, request: FiberRequest, index: number, samples: number }} task
 * @param {AbortSignal | undefined} signal
 * @param {(taken: number, outcome?: FiberOutcome) => void} onSlice
 */
async function walkFiber(pool, lane, { network, request, index, samples }, signal, onSlice) {
  const id = pool.newId();
  await lane.call("openTrial", id, network.packed, request, index);
  try {
    for (;;) {
      const { taken, outcome } = await lane.call("advanceTrial", id, samples);
      onSlice(taken, outcome);
      if (taken === samples || signal?.aborted) return outcome;
    }
  } finally {
    // A worker that has died has nothing left to free.
    lane.call("close", id).catch(() => {});
  }
}

/**
 * Gives each worker the next item as soon as it is free, until a failure or a stop.
 * @template T
 * @param {Pool} pool
 * @param {T[]} items
 * @param {{ workers?: number, signal?: AbortSignal }} limits
 * @param {(item: T, lane: Lane) => Promise<unknown>} work
 */
async function share(pool, items, { workers = pool.workers, signal }, work) {
  const waiting = [...items];
  /** @param {Lane} lane */
  const serve = async (lane) => {
    while (waiting.length && !signal?.aborted) await work(/** @type {T} */ (waiting.shift()), lane);
  };
  const lanes = Array.from({ length: Math.min(workers, items.length) }, (_, task) =>
    pool.lane(task, workers),
  );
  await Promise.all(lanes.map(serve)).finally(() => (waiting.length = 0));
}

/**
 * Reports the share of `total` that is done, with the time left at the pace so far.
 * @param {number} total
 * @param {Control} control
 */
function progressOf(total, { onProgress }) {
  const start = performance.now();
  /** @type {Map<unknown, number>} */
  const parts = new Map();
  /** @type {(task: unknown, part: number) => void} */
  return (task, part) => {
    const done = [...parts.set(task, part).values()].reduce((sum, value) => sum + value) / total;
    const seconds = (performance.now() - start) / 1000;
    onProgress?.({
      stage: "walking",
      done,
      secondsLeft: done > 0 && seconds > 0.5 ? seconds * (1 / done - 1) : undefined,
    });
  };
}

/**
 * A column's own names for its blocks, and otherwise their numbers.
 * @param {Network} network
 * @param {OutsidePartition} blocks
 * @param {FiberOutcome} outcome
 */
function blockNames({ attributes }, blocks, outcome) {
  const column = blocks.labels ? undefined : attributes.find(({ name }) => name === blocks.name);
  return Array.from(
    { length: outcome.blocks },
    (_, index) => column?.levels[column.codes[outcome.labels.indexOf(index + 1)] ?? -1] ?? String(index + 1),
  );
}

/**
 * @param {Pool} pool
 * @param {Network} network
 * @param {GofOptions} given
 * @param {GofControl} [control]
 */
export async function runGof(pool, network, given, control = {}) {
  const options = settle(given);
  const { model, seed, workers } = options;
  const { fit, fibers, draws, leading } = await planFibers(pool, network, options, control);

  /** @type {(FiberOutcome | undefined)[]} */
  const outcomes = [];
  /** @param {number[]} indices */
  const reports = (indices) =>
    indices.flatMap((index) => {
      const [outcome, { probability, blocks }] = [outcomes[index], fibers[index]];
      return outcome
        ? [
            {
              ...outcome,
              probability,
              mleExists: outcome.forced.pairs === 0,
              blockNames: blockNames(network, blocks, outcome),
            },
          ]
        : [];
    });
  const progress = progressOf(
    fibers.reduce((sum, { samples }) => sum + samples, 0),
    control,
  );
  await share(
    pool,
    [...new Set([...leading, ...fibers.keys()])],
    { workers, signal: control.signal },
    (index, lane) => {
      const { blocks, samples } = fibers[index];
      return walkFiber(
        pool,
        lane,
        { network, request: { model, blocks, seed }, index, samples },
        control.signal,
        (taken, outcome) => {
          outcomes[index] = outcome;
          progress(index, taken);
          if (outcome && leading.includes(index)) control.onFibers?.(reports(leading));
        },
      );
    },
  );

  // After a stop, only an unbroken run of draws is a fair sample; fibers are numbered as they appear in it.
  /** @param {number} index */
  const isShort = (index) =>
    (outcomes[index]?.walk.samples ?? 0) < Math.min(fibers[index].samples, FEWEST.samples);
  const usable = draws.some(isShort) ? draws.slice(0, draws.findIndex(isShort)) : draws;
  if (usable.length < Math.min(draws.length, FEWEST.draws)) {
    throw new StoppedError({
      place: "samples",
      fault: "The test was stopped before it had enough samples.",
      mend: "Let it run longer.",
    });
  }
  const walked = /** @type {FiberOutcome[]} */ (outcomes.slice(0, new Set(usable).size));
  const shown = reports(
    [...new Set([...leading.filter((index) => !isShort(index)), 0])].slice(0, leading.length),
  );
  const lane = pool.lane(0, workers);
  const { blocks, estimate = false, spectral = null, latent = null, samples } = options;
  const {
    prior = null,
    likelihood = null,
    sweeps = null,
    burnIn = null,
    chains = null,
  } = fit?.report.settings ?? {};
  const name = blocks === undefined ? null : asBlocks(blocks).name;
  return {
    ...reportHead(network, {
      model,
      blocks: name === ESTIMATE ? null : name,
      estimate: estimate || name === ESTIMATE,
      spectral,
      latent,
      samples,
      prior,
      likelihood,
      sweeps,
      burnIn,
      chains,
      seed,
    }),
    ...(await lane.call("concludeGof", walked, Uint32Array.from(usable))),
    mleExists: shown[0].mleExists,
    stopped: fibers.some(({ samples }, index) => outcomes[index]?.walk.samples !== samples),
    draws: usable.length,
    distinctFibers: walked.length,
    fibers: shown,
    posterior: fit ? { blockCount: fit.report.blockCount, diagnostics: fit.report.diagnostics } : null,
    ...(await lane.call("examine", network.packed, { model, blocks: asBlocks(shown[0].labels), seed })),
  };
}

/**
 * Each model with 1 to `scan` spectral blocks. A row is what `runGof` gives for it on the same seed,
 * and stopping keeps the rows that are complete.
 * @param {Pool} pool
 * @param {Network} network
 * @param {Pick<GofOptions, "samples" | "seed" | "workers"> & { scan: number }} given
 * @param {Control} [control]
 */
export async function scanGof(pool, network, given, control = {}) {
  const known = { scan: GOF_OPTIONS.spectral, samples: GOF_OPTIONS.samples, ...JOB_OPTIONS };
  const { scan = 0, samples = SCAN_SAMPLES, seed = drawSeed(), workers } = checkOptions(given, known);
  await pool.lane(0, workers).call("checkGof", network.packed, samples, "scan", scan);
  const counts = Array.from({ length: scan }, (_, index) => index + 1);
  const progress = progressOf(scan * FIBER_MODELS.length * samples, control);

  /** @type {(count: number, lane: Lane) => Promise<ScanRow[]>} */
  const rowsFor = async (count, lane) => {
    const blocks = asBlocks(await lane.call("spectralBlocks", network.packed, count, seed));
    const { lei } = await lane.call("examine", network.packed, { model: "er", blocks, seed });
    const rows = [];
    for (const model of FIBER_MODELS) {
      const task = { network, request: { model, blocks, seed }, index: 0, samples };
      const outcome = await walkFiber(pool, lane, task, control.signal, (taken) => progress(task, taken));
      if (outcome?.walk.samples !== samples) break;
      const conclusion = await lane.call("concludeGof", [outcome], Uint32Array.of(0));
      rows.push({
        blocks: count,
        model,
        ...conclusion,
        mleExists: outcome.forced.pairs === 0,
        lei: model === "er" ? lei : null,
      });
    }
    return rows;
  };
  /** @type {ScanRow[][]} */
  const rows = [];
  await share(
    pool,
    counts,
    { workers, signal: control.signal },
    async (count, lane) => (rows[count] = await rowsFor(count, lane)),
  );
  return { ...reportHead(network, { scan, samples, seed }), scan: rows.flat() };
}
