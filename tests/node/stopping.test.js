// Runs that choose their own length: when they check, when they end, and that their settings repeat them.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { isBurntIn } from "../../dist/engine/blocklens.js";
import { SelfStopping } from "../../www/engine/stopping.js";
import { RELEASE } from "../release-support.js";
import { cliques, engine } from "../support.js";

/** Runs a plan whose checks are answered by functions of the sweeps, and gives where it checked and ended. */
async function scripted({ burntIn = () => true, known = () => true, shortfall = () => 1, asked = {} }) {
  const [checks, bar] = [[], []];
  let endedBurnIn;
  const run = new SelfStopping({ burnIn: 1000, sweeps: 5000, ...asked, asked }, async () => {}, {
    isBurntIn: async () => burntIn(run.done),
    endBurnIn: async () => (endedBurnIn = run.done),
    standing: async ({ sweeps }) => {
      checks.push(sweeps);
      return { isKnown: known(sweeps), shortfall: shortfall(sweeps) };
    },
  });
  await run.run({ onProgress: ({ done }) => bar.push(done) });
  assert.ok(bar.every((done, index) => done >= (bar[index - 1] ?? 0) && done <= 1));
  assert.equal(bar.at(-1), 1);
  assert.equal(run.kept, run.lengths.sweeps);
  assert.equal(endedBurnIn ?? run.lengths.burnIn, run.lengths.burnIn);
  return { ...run.lengths, checks };
}

test("each phase ends when its check has held twice running", async () => {
  assert.deepEqual(await scripted({}), { burnIn: 300, sweeps: 650, checks: [500, 650] });
  const flickering = await scripted({ burntIn: (done) => done !== 300, known: (sweeps) => sweeps !== 650 });
  assert.deepEqual(flickering, { burnIn: 700, sweeps: 1100, checks: [500, 650, 850, 1100] });
});

test("a run goes on to its budget only while that could be enough", async () => {
  const never = { burntIn: () => false, known: () => false };
  const [hopeful, stuck] = [await scripted(never), await scripted({ ...never, shortfall: () => 80 })];
  assert.deepEqual([hopeful.burnIn, hopeful.sweeps, stuck.sweeps], [1000, 20_000, 5000]);
});

test("given counts are kept to", async () => {
  assert.deepEqual(await scripted({ asked: { sweeps: 77 } }), { burnIn: 1000, sweeps: 77, checks: [] });
  assert.deepEqual(await scripted({ asked: { burnIn: 33 } }), {
    burnIn: 33,
    sweeps: 650,
    checks: [500, 650],
  });
});

test("the burn-in goes on while one chain has yet to find the others' peak", () => {
  const trace = (top) =>
    Float64Array.from({ length: 200 }, (_, sweep) => (sweep % 7 ? -10 - ((37 * sweep) % 11) : top));
  assert.equal(isBurntIn([-5, -5, -5, -5].map(trace), 4), true);
  assert.equal(isBurntIn([-5, -5, -5, -5.5].map(trace), 4), false);
});

const read = (name) => readFileSync(join(RELEASE, "inputs", name));
const nodes = { name: "regions.csv", bytes: read("regions.csv") };
const binary = engine.readNetwork(read("brain.csv"), "brain.csv", { binarize: true, nodes });
const weighted = engine.readNetwork(read("brain.csv"), "brain.csv");
const series = engine.readSeries(read("items.csv"));

const RUNS = {
  fit: [async (options) => (await engine.fit(binary, options)).report, 5000],
  affiliation: [(options) => engine.affiliation(weighted, { classes: [3], ...options }), 2000],
  "latent β blocks": [(options) => engine.gof(binary, { model: "beta", latent: 3, ...options }), 5000],
  "latent plain blocks": [(options) => engine.gof(binary, options), 5000],
  factors: [(options) => engine.factors(series, { truncation: "fixed", maxFactors: 1, ...options }), 10_000],
};

for (const [name, [run, usual]] of Object.entries(RUNS)) {
  test(`${name}: it stops early, and its settings repeat it on any number of workers`, async () => {
    const report = await run({ seed: 1, workers: 2 });
    const { sweeps, burnIn, tuned, samples } = report.settings;
    assert.ok(sweeps < usual, `${sweeps} sweeps`);
    assert.equal((report.posterior ?? report).diagnostics.converged, true);
    assert.deepEqual(await run({ seed: 1, workers: 1, sweeps, burnIn, tuned, samples }), report);
  });
}

test("a fiber walk ends once its verdict is clear, and gives the verdict of a long one", async () => {
  const options = { model: "beta", blocks: "lobe", seed: 1 };
  const [short, long] = [
    await engine.gof(binary, options),
    await engine.gof(binary, { ...options, samples: 8000 }),
  ];
  assert.deepEqual([short.settings.samples, short.rejected], [1000, long.rejected]);
  assert.ok(Math.abs(short.pValue - long.pValue) < 4 * Math.hypot(short.error, long.error));
});

test("adaptive factors end their burn-in when the counts agree, and their settings repeat them", async () => {
  const report = await engine.factors(series, { seed: 1, workers: 2 });
  const { sweeps, burnIn } = report.settings;
  assert.ok(burnIn < 5000, `${burnIn} sweeps`);
  assert.deepEqual(await engine.factors(series, { seed: 1, workers: 1, sweeps, burnIn }), report);
});

test("nested chains go on until the certainties are precise, and their settings repeat them", async () => {
  const club = readFileSync(new URL("../../www/examples/karate/network.csv", import.meta.url));
  const worstError = ({ byLevel }) => Math.max(...byLevel.map(({ certaintyError }) => certaintyError));
  const [karate, planted] = [
    engine.readNetwork(club, "karate.csv", { binarize: true }),
    engine.readNetwork(cliques()),
  ];
  const soon = await engine.hierarchy(karate, { seed: 1 });
  assert.ok(soon.settings.sweeps <= 830 && worstError(soon) <= 0.025, `${soon.settings.sweeps} sweeps`);

  const [usual, late] = [
    await engine.hierarchy(planted, { seed: 1, sweeps: 160 }),
    await engine.hierarchy(planted, { seed: 1, workers: 2 }),
  ];
  const { sweeps, burnIn } = late.settings;
  assert.ok(worstError(usual) > 0.025 && sweeps > 160 && worstError(late) <= 0.025, `${sweeps} sweeps`);
  assert.deepEqual(await engine.hierarchy(planted, { seed: 1, workers: 1, sweeps, burnIn }), late);
});
