// The goodness-of-fit values of an independent implementation.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertClose, engine } from "../support.js";
import { read } from "./support.js";

/** A p-value is a number with its rounding, or an upper bound. Its own error is taken to equal ours. */
function assertP(found, expected) {
  if (Array.isArray(expected))
    assertClose(found.pValue, expected[0], expected[1] + 3 * Math.SQRT2 * found.error);
  else assert.ok(found.pValue < expected, `${found.pValue} is not under ${expected}`);
}

for (const [name, blocks, model, statistic, p, triangles, trianglesP] of [
  ["sim60", "true", "er", 109.1464, [0.27, 0.005]],
  ["sim60", "true", "beta", 1046.528, [0.71, 0.005], 2716, [0.6, 0.05]],
  // The reference table has 0.91 here. This value is from 5,000 graphs of graph-tool's constrained
  // rewiring, ten sweeps apart, with a separate fit in NumPy.
  ["sim60", "coarsened", "beta", 1038.551, [0.944, 0.0005], 2716, 0.002],
  ["karate", "faction", "er", 142.1192, 0.001],
  ["karate", "faction", "beta", 362.042, [0.64, 0.005]],
  ["brain68", "hemisphere", "er", 293.1919, 0.002],
  ["brain68", "hemisphere", "beta", 1507.604, [0.92, 0.005], 2545, 0.002],
]) {
  test(`${name}, ${blocks}, ${model}`, async () => {
    const report = await engine.gof(read(name, { binarize: true }), { model, blocks, seed: 1 });
    assertClose(report.statistic, statistic, 0.0005);
    assertP(report, p);
    if (triangles) {
      assert.equal(report.checks[0].statistic, triangles);
      assertP(report.checks[0], trianglesP);
      assert.equal(report.rejected, !Array.isArray(trianglesP));
    }
  });
}

for (const [latent, p] of [
  [2, 0.15],
  [4, 0.02],
]) {
  test(`karate, latent ${latent}`, async () => {
    assertP(await engine.gof(read("karate"), { model: "er", latent, seed: 1 }), [p, 0.005]);
  });
}
