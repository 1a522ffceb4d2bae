// The latent β test of the connectomes, on a few of the subjects that the study takes.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { BBNET, LATENT_BETA } from "../../benches/cohort.js";
import { engine } from "../support.js";

test("the connectomes have more triangles than the latent β model allows, which its χ² misses", async () => {
  const cohort = engine.readNetwork(readFileSync(BBNET), "bbnet68.mat");
  const report = await engine.eachSubject(cohort, "gof", { ...LATENT_BETA, shard: "1/106" });
  assert.deepEqual([report.subjectIds.length, report.failures], [212, []]);
  const [{ rejected, chiSquareRejected }] = report.rejections;
  assert.deepEqual(
    [rejected, chiSquareRejected],
    [
      [true, true],
      [false, false],
    ],
  );
  for (const { checks, threshold } of report.results)
    assert.ok(checks.find(({ name }) => name === "triangles").pValue < threshold);
});
