/** The engine's module and worker pool in the page, from the bytes that the build put in it. */

import { Pool } from "./pool.js";

/** One for each default chain. */
export const PAGE_WORKERS = 4;

/**
 * @param {string} base64
 * @returns {Uint8Array<ArrayBuffer>}
 */
function decoded(base64) {
  if ("fromBase64" in Uint8Array) return Object(Uint8Array).fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** @param {string} base64 of the gzipped module */
async function compiled(base64) {
  const bytes = new Response(decoded(base64)).body?.pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(bytes).arrayBuffer());
}

/** @param {string} engine as the build packs it */
export function startPool(engine) {
  const source = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

  /** @type {import("./pool.js").Spawn} */
  const spawn = (onDeath) => {
    const worker = new Worker(source);
    worker.onerror = (event) => onDeath(event.message ?? "a worker could not start.");
    worker.onmessageerror = () => onDeath("a worker's message could not be read.");
    return { port: worker, terminate: () => worker.terminate() };
  };
  const pool = new Pool(spawn, compiled(engine), Math.min(PAGE_WORKERS, navigator.hardwareConcurrency || 2));
  // Started with the page, so that a browser's network panel stays empty afterwards.
  for (let lane = 0; lane < PAGE_WORKERS; lane++) pool.lane(lane, PAGE_WORKERS);
  return pool;
}
