/** A contrast's methods, as a paragraph for a paper. */

import { cohortSentence, methodsOf } from "../../document/methods.js";
import { REFERENCES } from "../../document/references.js";
import { brief, capitalised, counted, listed, whole } from "../../text/format.js";

/** @import { Cite, Sentences } from "../../document/methods.js" */
/** @import { Reference } from "../../document/references.js" */
/** @import { Network } from "../../engine/reading.js" */
/** @import { Wording } from "./words.js" */

/** @satisfies {Record<string, Reference>} */
export const WORKS = {
  permutation: {
    cited: "Winkler et al.",
    authors: "Winkler, A. M., Ridgway, G. R., Webster, M. A., Smith, S. M. and Nichols, T. E.",
    year: 2014,
    title: "Permutation inference for the general linear model",
    source: "NeuroImage 92, 381–397",
    doi: "10.1016/j.neuroimage.2014.01.060",
  },
  components: {
    cited: "Zalesky et al.",
    authors: "Zalesky, A., Fornito, A. and Bullmore, E. T.",
    year: 2010,
    title: "Network-based statistic: identifying differences in brain networks",
    source: "NeuroImage 53(4), 1197–1207",
    doi: "10.1016/j.neuroimage.2010.06.041",
  },
  thresholdFree: {
    cited: "Baggio et al.",
    authors: "Baggio, H. C., Abos, A., Segura, B. et al.",
    year: 2018,
    title: "Statistical inference in brain graphs using threshold-free network-based statistics",
    source: "Human Brain Mapping 39(6), 2289–2302",
    doi: "10.1002/hbm.24007",
  },
  sandwich: {
    cited: "MacKinnon and White",
    authors: "MacKinnon, J. G. and White, H.",
    year: 1985,
    title:
      "Some heteroskedasticity-consistent covariance matrix estimators with improved finite sample properties",
    source: "Journal of Econometrics 29(3), 305–325",
    doi: "10.1016/0304-4076(85)90158-7",
  },
};

/** @type {(count: number) => string} */
const was = (count) => (count === 1 ? "was" : "were");

/**
 * @param {Wording} words
 * @param {Cite} cite
 * @returns {Sentences}
 */
function designSentences({ report, groupNames, isF }, cite) {
  const { term, groups, adjusted, within, people, flips, gaps, pairs, settings, terms, freedom } = report;
  const sizes = groupNames.map(
    (name, group) => `${name}, n = ${whole(groups.codes.filter((code) => code === group).length)}`,
  );
  const lacking = new Set(gaps.flatMap(({ subjects }) => subjects)).size;
  const untested = pairs.constant + pairs.unmeasured;
  const tested = term.by
    ? `the interaction of ${term.name} and ${term.by[0]}`
    : settings.contrast
      ? `the columns of a design matrix, testing the contrast ${term.name}`
      : term.name;
  const means = people ? ["each person's own mean"] : within && !adjusted.includes(within) ? [within] : [];
  const covariates = [...(settings.contrast ? [] : adjusted), ...means];
  const statistic = isF
    ? `an F statistic (${terms} and ${whole(freedom)} degrees of freedom)`
    : `a t statistic (${whole(freedom)} degrees of freedom)`;
  const robust = () =>
    `a${isF ? " Wald F" : " t"} statistic that allows for unequal variances (HC2, with Welch–Satterthwaite degrees of freedom capped at their median over edges; ${cite(WORKS.sandwich)})`;
  const [moved, method] =
    settings.variances === "equal"
      ? ["the tested term's", "Smith's"]
      : ["each edge's", "Freedman and Lane's"];
  const where = within && !flips ? `, within ${people ? "each person" : `each level of ${within}`}` : "";
  return [
    !!people && `They were repeated scans of ${whole(people.length)} people.`,
    lacking > 0 &&
      `${capitalised(counted(lacking, "further subject"))} ${was(lacking)} excluded for a missing value of ${listed(gaps.map(({ covariate }) => covariate))}.`,
    settings.scale !== "plain" &&
      `Weights were transformed by ${settings.scale === "fisher" ? "Fisher's z" : "ln(1 + w)"}.`,
    `The weight of each of ${counted(pairs.tested, "edge")} was regressed on ${tested}${sizes.length > 1 ? ` (${sizes.join("; ")})` : ""}${covariates.length ? `, adjusting for ${listed(covariates)}` : ""}, giving ${settings.variances === "equal" ? statistic : robust()}.`,
    pairs.incomplete > 0 &&
      `${capitalised(counted(pairs.incomplete, "edge"))} with missing values ${was(pairs.incomplete)} tested in the subjects with a value.`,
    untested > 0 &&
      `${capitalised(counted(untested, "edge"))} without variation or with too few values ${was(untested)} not tested.`,
    `Significance was assessed by ${whole(report.permutations)} random ${flips ? "sign flips" : "permutations"} of ${moved} residual on the covariates${where} (${method} method; ${cite(WORKS.permutation)}).`,
  ];
}

/**
 * @param {Wording} words
 * @param {Cite} cite
 * @returns {Sentences}
 */
function scaleSentences(words, cite) {
  const { report, squareName, letter, isF } = words;
  const { blocks, settings, comparisons, componentThreshold } = report;
  const source = blocks.fitted
    ? "fitted to the cohort's mean network without reference to the tested term"
    : `defined by ${listed(settings.blocks)}`;
  const sided =
    settings.direction === "both"
      ? "two-sided"
      : `one-sided, for weights ${words.direction(settings.direction === "higher" ? 1 : -1)}`;
  const rate = cite(REFERENCES.falseDiscovery);
  return [
    `The whole network was tested by the ${squareName} over all edges.`,
    `Each pair of ${counted(blocks.names.length, "system")}, ${source}, was tested by its ${squareName} (only if the whole network differed) and by the ${letter} of its mean weight, each at a false discovery rate of 5% (${rate}).`,
    `Connected components of the edges with ${letter} beyond ${brief(componentThreshold, 3)} were tested by extent and by intensity (the network-based statistic; ${cite(WORKS.components)}), and edges by its threshold-free form (E = 0.5, H = 3; ${cite(WORKS.thresholdFree)}), each at a family-wise error rate of 5%.`,
    `Single edges were tested at a false discovery rate of 5%, with p-values from the ${letter} distribution unless the permutations refuted them, and at a family-wise error rate of 5% by the largest ${letter}.`,
    !isF && `Tests of mean weights, components and edges were ${sided}.`,
    comparisons.length > 0 &&
      `Each pair of groups was then compared in the same ways by t, in its own subjects, with Bonferroni's correction for ${counted(comparisons.length, "comparison")}.`,
    "Error was controlled within each of these analyses, and not across them.",
  ];
}

/**
 * @param {Wording} words of the main comparison
 * @param {Network} network
 */
export function contrastMethods(words, network) {
  const { report } = words;
  const subjects = cohortSentence(network, report.subjectIds.length);
  const data = report.people ? subjects.replace("subjects", "scans") : subjects;
  return methodsOf(report, data, (cite) => [...designSentences(words, cite), ...scaleSentences(words, cite)]);
}
