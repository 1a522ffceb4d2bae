/** The page's one pool of workers. */

import { startPool } from "../engine/web-pool.js";

export const pool = startPool(document.getElementById("engine")?.textContent ?? "");
