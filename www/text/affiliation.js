/** The affiliation model's findings, as sentences and tables. */

import { pValueText } from "./fit-findings.js";
import { brief, counted, fixed, percent, rhatText, whole } from "./format.js";
import { fromRecords } from "./tables.js";

/** @import { Concord, Credible, Six } from "../../dist/engine/blocklens.js" */
/** @import { AffiliationReport } from "../engine/affiliation.js" */
/** @import { Rows } from "./tables.js" */

/** @typedef {keyof Six<unknown>} Parameter */

/** @type {{ title: string, symbol: string, sides: [inside: Parameter, between: Parameter] }[]} */
export const QUANTITIES = [
  { title: "Chance of an edge", symbol: "p", sides: ["pIn", "pOut"] },
  { title: "Mean weight", symbol: "μ", sides: ["muIn", "muOut"] },
  { title: "Precision", symbol: "τ", sides: ["tauIn", "tauOut"] },
];
export const PARAMETERS = QUANTITIES.flatMap(({ sides }) => sides);

/** @param {number} count */
export function classCount(count) {
  return count === 1 ? "1 class" : `${whole(count)} classes`;
}

/**
 * All three to the decimal place that gives the interval's width two digits.
 * @param {Credible} interval
 */
export function intervalText({ median, low, high }) {
  const digits = 1 - Math.floor(Math.log10(high - low));
  /** @param {number} value */
  const shown = (value) =>
    digits >= -3 && digits <= 8 ? fixed(value, Math.max(0, digits)) : scientific(value);
  return `${shown(median)} (${shown(low)} to ${shown(high)})`;
}

/** @param {number} value */
function scientific(value) {
  return value.toExponential(3).replaceAll("-", "−");
}

/**
 * Whether any pair bears on a parameter. If none does, its draws are the prior's.
 * @param {AffiliationReport} report
 * @param {Parameter} parameter
 */
export function isInformed({ inside, between }, parameter) {
  const { pairs, edges } = parameter.endsWith("In") ? inside : between;
  return (parameter.startsWith("p") ? pairs : edges) > 0;
}

/** @param {AffiliationReport} report */
export function affiliationFinding(report) {
  const { classes, icl, oneClassIcl, inside, between, parameters } = report;
  if (classes === 1 || oneClassIcl >= icl) {
    const gap = `ICL prefers a single class, by ${fixed(oneClassIcl - icl)}, to the ${classCount(classes)} of the best chain.`;
    return {
      headline: "No classes were found.",
      detail: classes === 1 ? "The best chain puts all nodes in one class." : gap,
    };
  }
  const shares = [inside, between].map(({ pairs, edges }) => percent(edges / Math.max(1, pairs)));
  const means = [parameters.muIn, parameters.muOut].map(({ median }) => brief(median, 3));
  const weights = inside.edges && between.edges ? `, with mean weights of ${means.join(" and ")}` : "";
  return {
    headline: `The best fit sorts the ${whole(report.labels.length)} nodes into ${classCount(classes)}.`,
    detail: `Edges join ${shares[0]} of pairs inside classes and ${shares[1]} between them${weights}.`,
  };
}

/**
 * @param {Concord} diagnostics
 * @param {number} chains
 * @param {string} labels what the chains find, such as "classes"
 */
export function concordWarning({ converged, rhat, ess, adjustedRand }, chains, labels) {
  if (converged) return undefined;
  const figures = `R̂ is ${rhatText(rhat)} (1.01 at most is wanted), and the draws are worth ${counted(Math.floor(ess), "independent one")} (400 are wanted).`;
  if (adjustedRand === 1) {
    const opening = chains > 1 ? `The chains find the same ${labels}, but have` : "The chain has";
    return { headline: `${opening} not mixed well, so the intervals are rough.`, detail: figures };
  }
  return {
    headline: `The chains disagree, so other ${labels} may fit as well, and the intervals may be too narrow.`,
    detail: `Their adjusted Rand index with the chosen ${labels} goes down to ${fixed(adjustedRand, 2)}. ${figures}`,
  };
}

/** @param {AffiliationReport} report */
export function affiliationWarning({ diagnostics, settings }) {
  return concordWarning(diagnostics, settings.chains, "classes");
}

/** @param {AffiliationReport} report */
export function classLimitNote({ classes, settings }) {
  if (classes === 1 || classes < Math.max(...settings.classes)) return "";
  return `All ${classCount(classes)} that were allowed are used; more might fit better.`;
}

/**
 * @param {AffiliationReport} report
 * @returns {string[][]}
 */
export function parameterTable(report) {
  /** @param {Parameter} name */
  const cell = (name) => (isInformed(report, name) ? intervalText(report.parameters[name]) : "no data");
  return [
    ["Median (95% HPD)", "Inside classes", "Between classes"],
    ...QUANTITIES.map(({ title, symbol, sides }) => [`${title}, ${symbol}`, ...sides.map(cell)]),
  ];
}

/**
 * The best chain for each Q.
 * @param {AffiliationReport} report
 * @returns {string[][]}
 */
export function iclTable({ chains, settings, icl, oneClassIcl }) {
  /** @param {number} allowed */
  const row = (allowed) => {
    const own = chains.filter((chain) => chain.allowedClasses === allowed).sort((a, b) => b.icl - a.icl);
    const best = own.find((chain) => chain.chosen) ?? own[0];
    const against = best.chosen ? "chosen" : fixed(best.icl - icl);
    return [`Q = ${allowed}`, whole(best.classes), fixed(best.icl), against, fixed(best.adjustedRand, 2)];
  };
  return [
    ["Model", "Classes", "ICL", "Difference", "Rand index"],
    ...(settings.classes.includes(1)
      ? []
      : [["One class", "1", fixed(oneClassIcl), fixed(oneClassIcl - icl), "–"]]),
    ...settings.classes.map(row),
  ];
}

/**
 * @param {AffiliationReport["tests"]} tests
 * @returns {string[][]}
 */
export function randTable(tests) {
  return [
    ["Partition", "Groups", "Adjusted Rand index", "Permutation p"],
    ...tests.map((test) => [
      test.name,
      whole(test.groups),
      fixed(test.adjustedRand, 3),
      pValueText(test.permutationP),
    ]),
  ];
}

/**
 * @param {AffiliationReport} report
 * @returns {Rows}
 */
export function classRows({ nodeNames, labels, certainty }) {
  return [
    ["node", "class", "certainty"],
    ...nodeNames.map((name, node) => [name, labels[node], certainty[node]]),
  ];
}

/**
 * A row for each of the six parameters, after some leading cells.
 * @param {Six<Credible>} parameters
 * @param {Rows[0]} leading
 * @returns {Rows}
 */
export function parameterRows(parameters, ...leading) {
  return PARAMETERS.map((name) => {
    const { median, low, high } = parameters[name];
    return [...leading, name, median, low, high];
  });
}

/**
 * @param {AffiliationReport} report
 * @returns {[string, Rows][]}
 */
export function affiliationTables(report) {
  /** @type {[string, Rows][]} */
  const tables = [
    ["labels.csv", classRows(report)],
    ["parameters.csv", [["parameter", "median", "low", "high"], ...parameterRows(report.parameters)]],
    ["chains.csv", fromRecords(report.chains.map((chain) => ({ ...chain })))],
    ["tests.csv", fromRecords(report.tests.map((test) => ({ ...test })))],
  ];
  return tables.filter(([, rows]) => rows.length > 1);
}
