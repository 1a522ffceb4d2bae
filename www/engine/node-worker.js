/** A worker's entry in Node. */

import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import { endpoint } from "./service.js";

// Node's ports have the browser's interface as well as their own.
expose(endpoint, /** @type {import("comlink").Endpoint} */ (/** @type {unknown} */ (parentPort)));
