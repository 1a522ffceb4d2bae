/** One of the engine's samplers, held by a worker and driven from here. */

import { EngineError } from "./errors.js";

/** @import * as wasm from "../../dist/engine/blocklens.js" */
/** @import { Lane } from "./pool.js" */

/**
 * @template Maker
 * @typedef {Maker extends new (...parameters: infer P) => infer T ? [P, T] : Maker extends (...parameters: infer P) => infer T ? [P, T] : never} Signature
 */

let lastId = 0;

/** @template Sampler */
export class Handle {
  id = ++lastId;
  #isClosed = false;

  /** @param {Lane} lane */
  constructor(lane) {
    this.lane = lane;
  }

  /**
   * Calls a method, or reads a property.
   * @template {keyof Sampler & string} Name
   * @param {Name} name
   * @param {Sampler[Name] extends (...parameters: infer P) => unknown ? P : []} parameters
   */
  call(name, ...parameters) {
    const result = this.#refusal() ?? this.lane.call("invoke", this.id, name, parameters);
    return /** @type {Promise<Sampler[Name] extends (...parameters: any) => infer R ? R : Sampler[Name]>} */ (
      result
    );
  }

  /**
   * Calls a method for one time slice, or until it returns `until.is`, and gives its last value.
   * @template {keyof Sampler & string} Name
   * @param {Name} name
   * @param {{ is: unknown, field?: string }} until
   */
  repeat(name, until) {
    const result = this.#refusal() ?? this.lane.call("repeat", this.id, name, until);
    return /** @type {Promise<Sampler[Name] extends () => infer R ? R : never>} */ (result);
  }

  /** A late call must not reach the worker: its failure there would restart it, and end the other jobs that it holds. */
  #refusal() {
    return this.#isClosed ? Promise.reject(new EngineError("this run was closed.")) : undefined;
  }

  close() {
    this.#isClosed = true;
    // A worker that has died has nothing left to free.
    this.lane.call("close", this.id).catch(() => {});
  }
}

/** The samplers of one job, which are freed together however it ends. */
export class Samplers {
  /** @type {Handle<any>[]} */
  #handles = [];

  /**
   * @template {keyof typeof wasm} Name
   * @param {Lane} lane
   * @param {Name} name a class of the engine, or a function that returns an instance of one
   * @param {Signature<(typeof wasm)[Name]>[0]} parameters
   * @returns {Promise<Handle<Signature<(typeof wasm)[Name]>[1]>>}
   */
  open(lane, name, ...parameters) {
    return this.make(lane, name, parameters);
  }

  /**
   * @param {Lane} lane
   * @param {string} name also "Class.method", for a class with several constructors
   * @param {unknown[]} parameters
   * @returns {Promise<Handle<any>>}
   */
  async make(lane, name, parameters) {
    const handle = new Handle(lane);
    this.#handles.push(handle);
    await lane.call("open", handle.id, name, parameters);
    return handle;
  }

  close() {
    this.#handles.splice(0).forEach((handle) => handle.close());
  }
}

/**
 * @template T
 * @param {(samplers: Samplers) => Promise<T>} work
 */
export async function withSamplers(work) {
  const samplers = new Samplers();
  return work(samplers).finally(() => samplers.close());
}
