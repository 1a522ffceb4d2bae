/** The options of the affiliation model, latent groups and latent regression. */

import { InputError } from "./errors.js";

/** @import { Option } from "./options.js" */

/** @typedef {number | number[] | string} Candidates one number or several, also as "3,6,9" */

/**
 * @typedef {object} SamplerOptions
 * @property {number} [sweeps] kept, for each chain
 * @property {number} [burnIn]
 * @property {number} [chains]
 * @property {number} [seed]
 * @property {number} [workers]
 */

export const AFFILIATION_DEFAULTS = { classes: [3, 6, 9, 12], sweeps: 2000, burnIn: 1000, chains: 4 };
export const GROUPS_DEFAULTS = {
  groups: [1, 2, 3, 4],
  classes: [3, 6],
  pooled: false,
  sweeps: 500,
  burnIn: 250,
  chains: 2,
};
export const REGRESS_DEFAULTS = { priorSd: 2, level: 0.99, sweeps: 1500, burnIn: 500, chains: 2 };

/**
 * @param {{ sweeps: number, burnIn: number, chains: number }} defaults
 * @param {string} chains what they are run for
 * @returns {Record<string, Option>}
 */
function samplerOptions(defaults, chains) {
  return {
    sweeps: { type: "count", value: "N", help: `sweeps kept for each chain (default ${defaults.sweeps})` },
    burnIn: { type: "count", value: "N", help: `sweeps discarded first (default ${defaults.burnIn})` },
    chains: { type: "count", value: "N", help: `chains${chains} (default ${defaults.chains})` },
  };
}

/**
 * @param {number[]} defaults
 * @returns {Option}
 */
function classesOption(defaults) {
  return { type: "open", value: "Q,…", help: `the most classes allowed; ICL chooses (default ${defaults})` };
}

/** @type {Record<string, Option>} */
export const AFFILIATION_OPTIONS = {
  classes: classesOption(AFFILIATION_DEFAULTS.classes),
  test: { type: "list", value: "COLUMN", help: "compare with a column of the node table (repeatable)" },
  ...samplerOptions(AFFILIATION_DEFAULTS, " for each Q"),
};

/** @type {Record<string, Option>} */
export const GROUPS_OPTIONS = {
  groups: {
    type: "open",
    value: "W,…",
    help: `the most groups allowed; ICL chooses (default ${GROUPS_DEFAULTS.groups})`,
  },
  classes: classesOption(GROUPS_DEFAULTS.classes),
  pooled: { type: "flag", help: "give all nodes of a group the same class probabilities" },
  test: {
    type: "list",
    value: "COLUMN",
    help: "test the groups against a column of the subject table (repeatable; default all with few values)",
  },
  ...samplerOptions(GROUPS_DEFAULTS, " for each W and Q"),
};

/** @type {Record<string, Option>} */
export const REGRESS_OPTIONS = {
  covariates: { type: "open", value: "A,B", help: "columns of the subject table" },
  reference: {
    type: "list",
    value: "COLUMN=LEVEL",
    help: "the level that a column's others are compared with; makes categories of numbers (repeatable)",
  },
  missingCovariates: {
    type: ["drop", "impute"],
    help: "leave out a subject who lacks a covariate, or give them its mean",
  },
  priorSd: {
    type: "number",
    value: "X",
    help: `the prior standard deviation of each coefficient (default ${REGRESS_DEFAULTS.priorSd})`,
  },
  level: {
    type: "number",
    value: "P",
    help: `the probability of each coefficient's interval (default ${REGRESS_DEFAULTS.level})`,
  },
  ...samplerOptions(REGRESS_DEFAULTS, ", started apart"),
};

/**
 * In rising order, without repeats.
 * @param {string} name
 * @param {Candidates} given
 */
export function candidates(name, given) {
  const words = String(given)
    .trim()
    .split(/[\s,]+/);
  if (words.every((word) => /^\d{1,9}$/.test(word)))
    return [...new Set(words.map(Number))].sort((a, b) => a - b);
  throw new InputError({
    place: name,
    fault: `${JSON.stringify(given)} is not a list of whole numbers.`,
    mend: "Give one, or several with commas between them, such as 2,3,4.",
  });
}
