// The weighted models on the reference cohort, with short runs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { adhd } from "../../benches/bryant-data.js";
import { engine } from "../support.js";

const cohort = adhd(1);

test("a child's classes follow the lobes, and join the hemispheres", async () => {
  const options = { classes: [3, 6], test: ["lobe", "hemisphere"], seed: 1 };
  const { icl, oneClassIcl, parameters, tests } = await engine.affiliation(
    engine.subject(cohort, 2),
    options,
  );
  assert.ok(icl > oneClassIcl && parameters.muIn.low > parameters.muOut.high);
  assert.deepEqual(
    tests.map(({ permutationP }) => permutationP < 0.01),
    [true, false],
  );
});

test("ICL prefers groups of subjects to none", async () => {
  const options = { groups: [1, 3], classes: 4, chains: 1, sweeps: 40, burnIn: 60, workers: 2, seed: 1 };
  const { groups, tests } = await engine.groups(cohort, options);
  assert.deepEqual([groups, tests.map(({ name }) => name)], [3, ["Sex", "DX", "Shuffle1"]]);
});

test("shuffled diagnoses give almost no discoveries, in under 1 GB", async () => {
  const options = { covariates: "Shuffle1,Sex,Age", sweeps: 300, burnIn: 150, workers: 2, seed: 1 };
  const { terms } = await engine.regress(cohort, options);
  assert.equal(terms[1].median.length, 6670);
  assert.ok(terms[1].discoveries.length <= 3, `${terms[1].discoveries.length} discoveries`);
  assert.ok(process.resourceUsage().maxRSS < 1e6, `${process.resourceUsage().maxRSS} kB`);
});
