/** Calls into the engine of this thread, with the same errors as a call to a worker. */

import { asError } from "./errors.js";
import { checkOptions } from "./options.js";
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

/**
 * The boundary would turn a negative or fractional count into another number without a word.
 * @param {number} count
 */
export function checkCount(count) {
  return checkOptions({ count }, { count: { type: "count", help: "" } }).count;
}
