/** A worker's entry in the browser. */

import { expose } from "comlink";
import { endpoint } from "./service.js";

expose(endpoint);
