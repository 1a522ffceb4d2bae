/** A paragraph for a paper's methods section, for each analysis, from the settings that were used. */

import { likelihoodName } from "./findings.js";
import { counted, listed, whole } from "./format.js";

/** @typedef {Record<string, any>} Settings those of any report */

const REFERENCES = {
  extended: "Legramanti, Rigon, Durante and Dunson. Extended stochastic block models.",
  testing:
    "Legramanti, Rigon and Durante. Bayesian testing for exogenous partition structures in stochastic block models. Sankhya A.",
  fiber:
    "Karwa et al. Monte Carlo goodness-of-fit tests for degree corrected and related stochastic blockmodels.",
  weighted:
    "Bryant (2016). A Bayesian analysis of weighted stochastic block models with applications in brain functional connectomics. Dissertation, University of North Carolina at Chapel Hill.",
  factors:
    "Legramanti, Durante and Dunson (2020). Bayesian cumulative shrinkage for infinite factorizations. Biometrika 107(3), 745–752.",
};

/** @type {Record<string, string>} */
const PRIORS = { gn: "Gnedin", dp: "Dirichlet process", py: "Pitman–Yor", dm: "Dirichlet–multinomial" };
/** @type {Record<string, string>} */
const MODELS = { er: "plain", additive: "additive", beta: "degree-corrected (β)" };

/** @param {Settings} settings */
function run({ chains, sweeps, burnIn }) {
  return `${counted(chains, "chain")} of ${counted(sweeps, "sweep")} after a burn-in of ${whole(burnIn)}`;
}

/** @param {Settings} settings */
function blockSource({ blocks, estimate, spectral, latent }) {
  if (blocks || estimate)
    return blocks ? `the blocks given by “${blocks}”` : "the block model's point estimate as the blocks";
  if (spectral) return `${counted(spectral, "block")} from regularised spectral clustering`;
  return `latent blocks, averaging over the posterior of ${latent === "auto" ? "any number of" : `up to ${latent}`} blocks`;
}

/** @type {Record<string, (settings: Settings, report: Record<string, any>) => [string, ...(keyof typeof REFERENCES)[]]>} */
const WRITERS = {
  fit(settings, { tests }) {
    const { prior, likelihood, supervise, moves, temperatures } = settings;
    const text = [
      `Blocks were inferred under the extended stochastic block model (Legramanti, Rigon, Durante and Dunson), with the ${likelihoodName(likelihood)} likelihood (${likelihood}) and a ${PRIORS[prior.slice(0, 2)]} prior (${prior})${supervise.length ? `, informed by ${listed(supervise)}` : ""}.`,
      `The posterior was sampled by collapsed Gibbs sweeps${moves === "gibbs" ? "" : " with split–merge moves"}${temperatures > 1 ? ` at ${temperatures} temperatures` : ""}, in ${run(settings)}, and checked by rank-normalised split R̂, effective sample sizes and the chains' co-clustering matrices.`,
      "The estimate minimises the expected variation of information, and its uncertainty is a 95% credible ball.",
    ].join(" ");
    const tested = ` Partitions were tested against unknown blocks by Bayes factors (Legramanti, Rigon and Durante), with the marginal likelihood estimated from the visited partitions or by Chib's identity rather than by the harmonic mean, and against chance by ${tests[0]?.permutations} permutations.`;
    return tests.length ? [text + tested, "extended", "testing"] : [text, "extended"];
  },
  compare: (settings) => [
    `The extended stochastic block model was fitted under the priors ${listed(settings.prior)}, each with ${run(settings)}, and the fits were compared by their marginal likelihoods.`,
    "extended",
  ],
  gof: (settings) => [
    `The fit of the ${MODELS[settings.model]} block model was tested conditionally on its sufficient statistics (Karwa et al.), with ${blockSource(settings)}, from ${counted(settings.samples, "graph")} drawn by a walk on the fiber. The χ² statistic, the number of triangles and the largest residual eigenvalue were tested together at 5%, by Bonferroni's rule.`,
    "fiber",
  ],
  scan: ({ scan, samples }) => [
    `The plain, additive and degree-corrected block models were each tested with 1 to ${scan} spectral blocks, from ${counted(samples, "graph")} on each fiber (Karwa et al.).`,
    "fiber",
  ],
  affiliation: (settings) => [
    `Classes were inferred under the affiliation model for zero-inflated normal weights (Bryant, 2016), by Gibbs sampling in ${run(settings)} for each of at most ${listed(settings.classes.map(String))} classes, among which ICL chose.`,
    "weighted",
  ],
  groups: (settings) => [
    `Subjects were grouped by a mixture of affiliation models (Bryant, 2016), with ${settings.pooled ? "pooled" : "node-specific"} class probabilities, in ${run(settings)} for each of at most ${listed(settings.groups.map(String))} groups and ${listed(settings.classes.map(String))} classes, among which ICL chose.`,
    "weighted",
  ],
  regress: (settings) => [
    `Each pair's latent connection was regressed on ${listed(settings.covariates) || "an intercept"} by a probit model (Bryant, 2016), in ${run(settings)}. Discoveries hold the false-sign rate at 5%, under a prior across pairs with a learned mass at zero.`,
    "weighted",
  ],
  each: (_, { analysis, results }) => [
    `The analysis “${analysis}” was run on each of ${counted(results.length, "subject")} separately, with the settings listed here and a seed for each subject.${["gof", "scan"].includes(analysis) ? " False discoveries over subjects were controlled by Benjamini and Hochberg's rule." : ""}`,
    analysis === "fit" ? "extended" : analysis === "affiliation" ? "weighted" : "fiber",
  ],
  factors: (settings) => [
    `A Gaussian factor model was fitted under the ${settings.prior === "cusp" ? "cumulative shrinkage process (Legramanti, Durante and Dunson, 2020)" : "multiplicative gamma process"}, ${settings.method === "gibbs" ? `by Gibbs sampling with ${settings.truncation} truncation in ${run(settings)}` : `by a variational approximation from ${counted(settings.starts, "start")}`}.`,
    "factors",
  ],
};

/**
 * @param {string} kind
 * @param {{ version: string, seed: number, settings: object }} report
 */
export function methods(kind, report) {
  const [text, ...cited] = WRITERS[kind](report.settings, report);
  return {
    text: `${text} Computations used Blocklens ${report.version}, with the seed ${report.seed}.`,
    references: cited.map((key) => REFERENCES[key]),
  };
}
