// The thesis's figures for the personality data, and a real child's time series.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { SHARED } from "../../benches/data.js";
import { assertClose, engine } from "../support.js";

const read = (path, options) => engine.readSeries(readFileSync(join(SHARED, "data", path)), path, options);
const bfi = read("bfi/responses.csv");

test("bfi, adaptive Gibbs", async () => {
  const report = await engine.factors(bfi, { seed: 1, chains: 8 });
  assert.equal(report.data.scale, "none");
  // Each published figure is from one chain, so it varies as one of these does.
  const means = report.diagnostics.chains.map((chain) => chain.activeFactors);
  const spread = Math.sqrt(means.reduce((sum, mean) => sum + (mean - report.activeFactors) ** 2, 0) / 7);
  for (const published of [2.84, 2.7])
    assertClose(report.activeFactors, published, 3 * spread * Math.sqrt(9 / 8));
  assert.deepEqual(report.factorInterval, [2, 3]);
  assertClose(report.correlationError, 0.0087, 0.0003);
});

test("bfi, variational", async () => {
  const report = await engine.factors(bfi, { method: "variational", seed: 1 });
  assert.equal(report.activeFactors, 3);
  assertClose(report.correlationError, 0.01, 0.005);
});

test("bfi, multiplicative gamma process", async () => {
  const report = await engine.factors(bfi, { prior: "mgp", chains: 1, seed: 1 });
  // The thesis has a mean of 24.01 within the 95% interval of 18 to 25.
  assert.ok(report.activeFactors >= 18 && report.activeFactors <= 25, String(report.activeFactors));
  assertClose(report.correlationError, 0.01, 0.005);
});

test("the time series of adhd, whose correlations are known", async () => {
  const series = read("adhd/sub-044_timeseries_aal.csv", { transpose: true });
  const options = { maxFactors: 30, burnIn: 2000, sweeps: 1000, chains: 1, seed: 1 };
  const { data, correlations, activeFactors } = await engine.factors(series, options);
  assert.deepEqual([data.rows, data.variables], [128, 116]);
  assert.ok(activeFactors > 3 && activeFactors < 30, String(activeFactors));
  const network = engine.readNetwork(readFileSync(join(SHARED, "data", series.source)), "series", {
    layout: "series",
    transpose: true,
  });
  const gaps = engine.edges(network).map(([u, v, sample]) => (correlations.mean[u][v] - sample) ** 2);
  // The posterior mean lies within one standard error of the sample's correlations, on average.
  assert.ok(gaps.reduce((sum, gap) => sum + gap) / gaps.length < 1 / data.rows);
});
