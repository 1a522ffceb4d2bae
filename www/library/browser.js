/**
 * The library's entry in a web page, which the build makes into the one module dist/blocklens.js. The engine runs in
 * workers, so every call returns a promise.
 */

import { VERSION } from "../engine/report.js";
import { startPool } from "../engine/web-pool.js";
import { immediate } from "./immediate.js";
import { jobCalls } from "./jobs.js";

export { EngineError, InputError } from "../engine/errors.js";

/**
 * @template T
 * @typedef {{ [Name in keyof T]: T[Name] extends (...parameters: infer P) => infer R ? (...parameters: P) => Promise<R> : T[Name] }} Promised
 */

/**
 * @typedef {{ [Name in keyof typeof immediate]: (...parameters: Parameters<(typeof immediate)[Name]>) =>
 *   Promise<Name extends "gibbs" | "fiberWalk" | "factorChain" | "affiliationChain"
 *     ? Promised<ReturnType<(typeof immediate)[Name]>> & { close: () => Promise<void> } : ReturnType<(typeof immediate)[Name]>> }} ImmediateCalls
 */

export async function load() {
  const pool = startPool(WASM_BASE64);
  /** The calls that only this library's worker has. */
  const send = /** @type {(name: string, ...parameters: unknown[]) => Promise<any>} */ (
    pool.lane().call.bind(pool.lane())
  );
  /** @type {(name: string) => (...parameters: unknown[]) => Promise<unknown>} */
  const remote =
    (name) =>
    async (...parameters) => {
      const { value, stepper } = await send("immediately", name, parameters);
      if (!stepper) return value;
      const { id, methods } = /** @type {{ id: number, methods: string[] }} */ (stepper);
      const calls = methods.map((method) => [
        method,
        (/** @type {unknown[]} */ ...own) => send("step", id, method, own),
      ]);
      return { ...value, ...Object.fromEntries(calls), close: async () => void (await send("release", id)) };
    };
  // An engine that cannot start says so now, and not at the first call.
  await pool.lane().call("fewestSweeps");
  return {
    version: VERSION,
    .../** @type {ImmediateCalls} */ (
      Object.fromEntries(Object.keys(immediate).map((name) => [name, remote(name)]))
    ),
    ...jobCalls((work) => work(pool)),
    /** Ends the workers. */
    close: () => pool.close(),
  };
}
