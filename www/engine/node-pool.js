/** The engine's module and worker pool in Node. */

import { readFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { Pool } from "./pool.js";

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

export function engineModule() {
  compiled ??= readFile(new URL("../../dist/engine/blocklens_bg.wasm", import.meta.url)).then((bytes) =>
    WebAssembly.compile(bytes),
  );
  return compiled;
}

/** @type {import("./pool.js").Spawn} */
function spawn(onDeath) {
  // The parent's flags, such as --input-type, may not suit a worker.
  const worker = new Worker(new URL("node-worker.js", import.meta.url), { execArgv: [] });
  worker.on("error", (error) => onDeath(error.message));
  worker.on("exit", (code) => onDeath(`a worker exited with code ${code}.`));
  return { port: nodeEndpoint(worker), terminate: () => void worker.terminate() };
}

/**
 * Gives `work` a pool, and ends its workers afterwards so that the process can exit.
 * @template T
 * @param {(pool: Pool) => Promise<T>} work
 */
export async function withPool(work) {
  const pool = new Pool(spawn, engineModule(), Math.min(availableParallelism(), 32));
  try {
    return await work(pool);
  } finally {
    pool.close();
  }
}
