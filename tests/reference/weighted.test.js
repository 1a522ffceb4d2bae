// The weighted models on the reference cohort, with short runs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { adhd } from "../../benches/bryant-data.js";
import { engine } from "../support.js";

const cohort = adhd(1);

test("a child's classes keep a region with its twin in the other hemisphere", async () => {
  const options = { classes: 6, chains: 2, sweeps: 500, burnIn: 200, seed: 1 };
  const found = await engine.affiliation(engine.subject(cohort, 2), options);
  const { icl, oneClassIcl, parameters, labels, inside, between } = found;
  assert.ok(icl > oneClassIcl && parameters.muIn.low > parameters.muOut.high);
  // The atlas lists 54 regions left and then right, before the vermis.
  const twins = labels.filter((label, node) => node < 108 && node % 2 && label === labels[node - 1]).length;
  const chance = inside.pairs / (inside.pairs + between.pairs);
  assert.ok(twins > 54 * chance + 2 * Math.sqrt(54 * chance * (1 - chance)), `${twins} at ${chance}`);
});

test("ICL prefers groups of subjects to none", async () => {
  const options = { groups: [1, 3], classes: 4, chains: 1, sweeps: 40, burnIn: 60, workers: 2, seed: 1 };
  const { groups, tests } = await engine.groups(cohort, options);
  assert.deepEqual([groups, tests.map(({ name }) => name)], [3, ["Sex", "DX", "Shuffle1"]]);
});
