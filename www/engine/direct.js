/** Calls into the engine of this thread, with the same errors as a call to a worker. */

import { asError } from "./errors.js";
import { explainingPanics } from "./service.js";

/**
 * @template T
 * @param {() => T} work
 */
export function direct(work) {
  try {
    return explainingPanics(work);
  } catch (thrown) {
    throw asError(thrown);
  }
}
