/** The Cohort view's choices as they are typed, and the options that follow from them. */

import { groupings, isBaseline } from "../engine/each-report.js";
import { FIT_OPTIONS, GOF_OPTIONS, JOB_OPTIONS, fromTyped } from "../engine/options.js";
import { GROUPS_OPTIONS, REGRESS_OPTIONS } from "../engine/weighted-options.js";

/** @import { Attribute } from "../../dist/engine/blocklens.js" */
/** @import { AnalysisName } from "../engine/each-analyses.js" */
/** @import { EachOptions } from "../engine/each.js" */
/** @import { Dataset } from "./dataset.js" */

/** @typedef {Record<string, string>} Typed an empty field leaves its option unset */

/**
 * @typedef {object} Choices
 * @property {Typed} each `source` is "auto", "latent", "spectral", or "column:" and a column's name
 * @property {Typed} groups
 * @property {Typed} regress
 * @property {string[]} tests columns of the node table
 * @property {string[]} covariates
 * @property {Map<string, string>} references each covariate's, where it is taken as categories
 */

const FIRST_LOOK_PAIR_SWEEPS = 1.5e8;

/**
 * The columns that can be covariates: numbers, or a few categories.
 * @param {Attribute[]} columns
 */
export function covariatesAmong(columns) {
  const few = groupings(columns);
  return columns.filter((column) => few.includes(column) || (column.numbers && column.levels.length > 1));
}

/**
 * One network's default run, repeated for a large cohort, takes hours. Its first run is shorter, and warns
 * where the chains have not converged.
 * @param {Dataset["network"]} network
 * @returns {Typed}
 */
function firstLook({ nodes, subjects }) {
  const affordable = FIRST_LOOK_PAIR_SWEEPS / (subjects * nodes ** 2);
  if (affordable >= 10_000) return {};
  const sweeps = [2000, 1000, 500, 200].find((length) => length <= affordable) ?? 100;
  return { chains: "2", sweeps: String(sweeps), burnIn: String(sweeps / 2) };
}

/**
 * @param {Dataset} dataset
 * @returns {Choices}
 */
export function firstChoices({ network, source }) {
  const seed = source.example ? "1" : "";
  const covariates = covariatesAmong(network.cohort?.columns ?? []);
  const categories = covariates.filter(({ numbers }) => !numbers);
  return {
    each: {
      analysis: "fit",
      model: "er",
      source: "auto",
      count: "3",
      scan: "6",
      seed,
      ...firstLook(network),
    },
    groups: { seed },
    regress: { seed },
    tests: [],
    covariates: covariates.map(({ name }) => name).slice(0, 3),
    references: new Map(categories.map(({ name, levels }) => [name, levels.find(isBaseline) ?? levels[0]])),
  };
}

/**
 * @param {Record<string, unknown>} typed
 * @param {typeof JOB_OPTIONS} known
 */
function filled(typed, known) {
  const set = Object.entries(typed).filter(([, value]) => value !== "");
  return fromTyped(Object.fromEntries(set), { ...known, ...JOB_OPTIONS });
}

/**
 * @param {Choices} choices
 * @returns {[AnalysisName, EachOptions]}
 */
export function eachOptions({ each, tests }) {
  const { model, source, count, scan, likelihood, prior, classes, sweeps, burnIn, chains, samples, seed } =
    each;
  const analysis = /** @type {AnalysisName} */ (each.analysis);
  /** @type {Record<string, object>} */
  const sources = {
    auto: { latent: "auto", sweeps },
    latent: { latent: count || "0", sweeps },
    spectral: { spectral: count || "0" },
  };
  const typed = {
    fit: { likelihood, prior, test: tests, sweeps, burnIn, chains },
    gof: { model, samples, ...(sources[source] ?? { blocks: source.slice("column:".length) }) },
    scan: { scan: scan || "0", samples },
    affiliation: { classes, sweeps, burnIn, chains },
  }[analysis];
  return [
    analysis,
    filled({ ...typed, seed }, { ...FIT_OPTIONS, ...GOF_OPTIONS, scan: GOF_OPTIONS.spectral }),
  ];
}

/** @param {Choices} choices */
export function groupsOptions({ groups }) {
  return filled({ ...groups, pooled: Boolean(groups.pooled) }, GROUPS_OPTIONS);
}

/** @param {Choices} choices */
export function regressOptions({ regress, covariates, references }) {
  const reference = covariates.flatMap((name) =>
    references.get(name) ? [`${name}=${references.get(name)}`] : [],
  );
  return filled({ ...regress, covariates, reference }, REGRESS_OPTIONS);
}
