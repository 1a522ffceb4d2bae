// Fits of the reference data.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SHARED } from "../../benches/data.js";
import { engine } from "../support.js";

export function read(name, options = {}, file = "network.csv") {
  const bytes = (part) => readFileSync(join(SHARED, "data", name, part));
  return engine.readNetwork(bytes(file), name, { nodes: { bytes: bytes("nodes.csv") }, ...options });
}

export async function fit(name, options) {
  return (await engine.fit(read(name, { binarize: true }), { seed: 1, ...options })).report;
}
