// Cohorts, formats and likelihoods, as the command line and the library meet them.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { blocklens, brain, engine, folder, report, save } from "../support.js";

const { lobes, table } = brain();
mkdirSync(join(folder, "study"));
save({
  "study/sub-1.csv.gz": gzipSync(brain(1).matrix),
  "study/sub-2.csv": brain(2).matrix,
  "study/participants.tsv": "participant_id\tdx\nsub-2\t=1+1\nsub-1\tcontrol\n",
  "study/dataset_description.json": "{}",
  "nodes.csv": table,
  "signed.csv": "a,b,-1\nb,c,2\n",
});

test("a folder, its zip and its files are the same cohort", () => {
  assert.equal(
    spawnSync("python3", ["-m", "zipfile", "-c", "study.zip", "study"], { cwd: folder }).status,
    0,
  );
  const first = report("inspect study/sub-1.csv.gz");
  for (const input of [
    "study",
    "study.zip",
    "study/sub-1.csv.gz study/sub-2.csv --subjects study/participants.tsv",
  ]) {
    const found = report(`inspect ${input} --out cohort`);
    assert.deepEqual(
      [found.subjects, found.subjectIds, found.weightSum],
      [2, ["sub-1", "sub-2"], first.weightSum],
    );
    assert.equal(
      readFileSync(join(folder, "cohort/subjects.csv"), "utf8"),
      "subject,dx\nsub-1,control\nsub-2,'=1+1\n",
    );
  }
  assert.equal(
    report("inspect study --subject sub-2").weightSum,
    report("inspect study/sub-2.csv").weightSum,
  );
});

test("a cohort shares one partition, unless a subject is chosen", () => {
  const fit = (more) =>
    report(`fit ${more} --nodes nodes.csv --binarize --seed 1 --sweeps 300 --burn-in 100 --test lobe`);
  const [pooled, one] = [fit("study"), fit("study --subject 2")];
  assert.equal(new Set(pooled.estimate.labels.map((label, node) => label + lobes[node])).size, 3);
  assert.equal(
    pooled.blockPairs.reduce((sum, { pairs }) => sum + pairs, 0),
    36 * 35,
  );
  assert.equal(one.meanLogLikelihood, fit("study/sub-2.csv").meanLogLikelihood);
});

test("refusals name the options that settle them", () => {
  save({ "uneven.csv": "0,0.2\n0.6,0", "oblong.csv": "1.5,2,3,4\n2,3,5,1", "huge.csv": "" });
  truncateSync(join(folder, "huge.csv"), 5e9);
  for (const [command, pattern] of [
    ["fit uneven.csv", /--symmetrize mean[^]*--directed/],
    ["inspect oblong.csv", /--layout series[^]*--transpose[^]*--bipartite/],
    [
      "fit signed.csv --likelihood poisson",
      /The weight is -1[^]*--likelihood hurdle[^]*--likelihood gaussian/,
    ],
    ["fit study --nodes nodes.csv --supervise lobe:numeric", /"frontal" is not a number/],
    ["fit study --nodes nodes.csv --test lobe:numeric", /Leave out :numeric/],
    ["inspect huge.csv", /over the limit of 400 MB/],
  ]) {
    const { status, stderr } = blocklens(command);
    assert.equal(status, 2, command);
    assert.match(stderr, pattern);
  }
});

test("the diagonal changes nothing, and the reported likelihood repeats a fit", async () => {
  const read = (diagonal) =>
    engine.readNetwork("?,2,0,7\n2,?,1,0\n0,1,?,3.5\n7,0,3.5,?".replaceAll("?", diagonal));
  for (const diagonal of ["Inf", "NaN", "1", "15"]) {
    assert.deepEqual(
      [engine.edges(read(diagonal)), read(diagonal).spread],
      [engine.edges(read("0")), read("0").spread],
    );
  }
  const options = { seed: 1, sweeps: 200, burnIn: 20 };
  const { report: first } = await engine.fit(read("0"), options);
  const { report: again } = await engine.fit(read("0"), {
    ...options,
    likelihood: first.settings.likelihood,
  });
  assert.match(first.settings.likelihood, /^hurdle:3\.375,/);
  assert.deepEqual(again, first);
});
