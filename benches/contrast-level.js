/**
 * How often each scale of a contrast makes a finding where there is nothing to find, on the networks of ABIDE.
 * node benches/contrast-level.js [SAMPLES] [PERMUTATIONS] [DESIGN…]
 */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { randomLcg } from "d3-random";
import * as wasm from "../dist/engine/blocklens.js";
import {
  byScale,
  contrastOf,
  findingRates,
  npy,
  referenceCohort,
  sampleOf,
  shuffled,
} from "./contrast-data.js";
import { SHARED, engine, printTable } from "./data.js";

/** @import { ContrastSettings } from "../dist/engine/blocklens.js" */
/** @import { Sample } from "./contrast-data.js" */

const [samples = "400", permutations = "999", ...chosen] = process.argv.slice(2);
const { cohort, nodes } = referenceCohort("abide", { fisher: true });
if (!cohort) throw new Error("abide is a cohort");
const nodeTable = readFileSync(join(SHARED, "data/abide/nodes.csv"));
const everyone = [...cohort.ids.keys()];
const pairs = (nodes * (nodes - 1)) / 2;

/** Each subject's weights less the cohort's mean, so that any multiple of them has mean 0. */
const deviations = cohort.packed.map((packed) => {
  const [triples, weights] = [wasm.pairs(packed), new Float32Array(pairs)];
  for (let at = 0; at < triples.length; at += 3) {
    const [i, j, weight] = triples.subarray(at, at + 3);
    weights[i * nodes - (i * (i + 3)) / 2 + j - 1] = weight;
  }
  return weights;
});
const mean = deviations[0].map(
  (_, pair) => deviations.reduce((sum, own) => sum + own[pair], 0) / everyone.length,
);
deviations.forEach((own) => own.forEach((weight, pair) => (own[pair] = weight - mean[pair])));

/**
 * Scans that are the cohort's mean plus multiples of some subjects' deviations.
 * @param {[subject: number, multiple: number][][]} scans
 * @param {Record<string, (scan: number) => number>} table
 * @returns {Sample}
 */
function mixed(scans, table) {
  const values = new Float32Array(scans.length * pairs);
  scans.forEach((parts, scan) => {
    values.set(mean, scan * pairs);
    for (const [subject, multiple] of parts)
      for (let pair = 0; pair < pairs; pair++)
        values[scan * pairs + pair] += multiple * deviations[subject][pair];
  });
  const read = engine.readNetwork(npy(values, [scans.length, pairs]), "mixed.npy", {
    flattened: "upper",
    nodes: { bytes: nodeTable },
  });
  const columns = Object.entries(table).map(([name, code]) => {
    const codes = [...scans.keys()].map(code);
    return { name, codes, levels: [...new Set(codes)].map((_, level) => `${name} ${level}`), numbers: null };
  });
  return { packed: read.cohort?.packed ?? [], columns };
}

/** @param {number[]} order */
const uneven = (order) =>
  mixed(
    order.slice(0, 80).map((subject, scan) => [[subject, scan < 20 ? 2 : 1]]),
    { group: (scan) => Number(scan < 20) },
  );

/** @type {Record<string, (order: number[], random: () => number) => [Sample, Partial<ContrastSettings>]>} */
const DESIGNS = {
  /** 160 subjects, with the diagnosis shuffled within sites. */
  sites(order, random) {
    const sample = sampleOf(cohort, order.slice(0, 160));
    const [group, site] = ["group", "site"].map(
      (name) => sample.columns.filter((own) => own.name === name)[0],
    );
    for (const code of site.levels.keys()) {
      const members = [...site.codes.keys()].filter((subject) => site.codes[subject] === code);
      shuffled(
        members.map((subject) => group.codes[subject]),
        random,
      ).forEach((own, index) => (group.codes[members[index]] = own));
    }
    return [sample, { adjust: ["age", "sex", "site", "mean_fd"], within: "site" }];
  },
  /** 30 people scanned twice, the second time with twice the noise, so that the visits are not exchangeable. */
  paired(order) {
    /** @type {(scan: number) => [number, number][]} */
    const parts = (scan) => [
      [order[scan >> 1], 1],
      [order[30 + scan], scan % 2 ? 1 : 0.5],
    ];
    const table = {
      group: (/** @type {number} */ scan) => scan % 2,
      person: (/** @type {number} */ scan) => scan >> 1,
    };
    return [
      mixed(
        Array.from({ length: 60 }, (_, scan) => parts(scan)),
        table,
      ),
      { paired: "person" },
    ];
  },
  /** 20 subjects with four times the variance of the other 60. */
  unequal: (order) => [uneven(order), { variances: "unequal" }],
  /** 24 subjects of three sites, adjusted for site; the 8 of the smaller group have a quarter of the others' variance. */
  small: (order) => [
    mixed(
      order.slice(0, 24).map((subject, scan) => [[subject, scan < 8 ? 0.5 : 1]]),
      { group: (scan) => Number(scan < 8), site: (scan) => scan % 3 },
    ),
    { variances: "unequal", adjust: ["site"] },
  ],
  /** The data of `unequal` under the default, which such data must defeat. */
  pooled: (order) => [uneven(order), {}],
};

const columns = (chosen.length ? chosen : Object.keys(DESIGNS)).map((design) => {
  const random = randomLcg(0.1);
  return findingRates(design, Number(samples), (seed) => {
    const [sample, settings] = DESIGNS[design](shuffled(everyone, random), random);
    return contrastOf(sample, {
      test: "group",
      blocks: ["lobe"],
      permutations: Number(permutations),
      seed,
      ...settings,
    });
  });
});
printTable(byScale(columns));
