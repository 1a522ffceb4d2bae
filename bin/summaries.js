/** Reports as lines of text. */

import {
  blocksFinding,
  convergenceWarning,
  evidenceFinding,
  modelText,
  networkKind,
} from "../www/text/findings.js";
import {
  checkTable,
  fitAdvice,
  fitFinding,
  fitWarning,
  misfitTable,
  mleFinding,
  scanFinding,
  scanTable,
  walkFinding,
} from "../www/text/fit-findings.js";
import { brief, counted, percent, whole } from "../www/text/format.js";
import { figureTable, mixingTable, modelTable } from "../www/text/tables.js";
import { comparisonFinding, sensitivityFindings, verdict } from "../www/text/verdicts.js";
import { aligned } from "./terminal.js";

/** @import { CompareReport } from "../www/engine/compare.js" */
/** @import { FitReport } from "../www/engine/fit.js" */
/** @import { GofReport, ScanReport } from "../www/engine/gof.js" */
/** @import { Network } from "../www/engine/service.js" */

const LISTED_MEMBERS = 6;

/** @param {Network} network */
export function heading(network) {
  const { source, nodes, edges, density, notes, cohort } = network;
  return [
    ...(cohort
      ? [
          `A cohort of ${counted(cohort.ids.length, "subject")}; the figures are those of ${cohort.ids[cohort.shown]}.`,
        ]
      : []),
    `${source}: ${counted(nodes, "node")}, ${counted(edges, "edge")} (${percent(density, 1)} of pairs), ${networkKind(network)}`,
    ...notes.map((note) => `  Note: ${note}`),
  ];
}

/** @param {Pick<FitReport["settings"], "chains" | "sweeps" | "burnIn" | "seed">} settings */
export function runLine({ chains, sweeps, burnIn, seed }) {
  return `${counted(chains, "chain")} of ${counted(sweeps, "sweep")} after a burn-in of ${whole(burnIn)}, seed ${seed}`;
}

/** @param {Network} network */
export function inspectSummary(network) {
  /** @type {(kind: string) => (column: Network["attributes"][0]) => string} */
  const column =
    (kind) =>
    ({ name, levels }) =>
      `${kind} ${JSON.stringify(name)}: ${counted(levels.length, "distinct value")}`;
  return [
    ...heading(network),
    `Sum of weights: ${brief(network.weightSum)}. Missing pairs: ${whole(network.missingPairs)}.`,
    ...network.attributes.map(column("Column")),
    ...(network.cohort?.columns ?? []).map(column("Subject column")),
  ];
}

/** @param {FitReport} report */
function memberLines({ estimate, nodeNames }) {
  return Array.from({ length: estimate.blocks }, (_, index) => {
    const members = nodeNames.filter((_, node) => estimate.labels[node] === index + 1);
    const more = members.length > LISTED_MEMBERS ? ", …" : "";
    return `  Block ${index + 1} (${counted(members.length, "node")}): ${members.slice(0, LISTED_MEMBERS).join(", ")}${more}`;
  });
}

/**
 * @param {Network} network
 * @param {FitReport} report
 */
export function fitSummary(network, report) {
  const { settings, diagnostics, evidence } = report;
  const { headline, detail } = blocksFinding(report);
  const warning = convergenceWarning(diagnostics);
  const longer = `Run longer, for example with --sweeps ${4 * settings.sweeps} --seed ${settings.seed}.`;
  const verdicts = report.tests.map((test) => verdict(test, report));
  return [
    ...heading(network),
    ...report.notes.map((note) => `  Note: ${note}`),
    `Model: ${modelText(settings)}; ${runLine(settings)}`,
    "",
    ...(warning ? [`WARNING: ${warning.headline}`, warning.detail, longer, ""] : []),
    headline,
    detail,
    ...memberLines(report),
    ...(report.predictions.length
      ? [`${counted(report.predictions.length, "missing pair")} can be predicted: see --out or --json.`]
      : []),
    ...(evidence.reliable ? [] : ["", `${evidenceFinding(report)}${warning ? "" : ` ${longer}`}`]),
    ...verdicts.flatMap(({ headline, answers, notes }) => [
      "",
      headline,
      ...answers.map(({ question, reply, detail }) => `  ${question} ${reply}. ${detail}`),
      ...notes.map((note) => `  ${note}`),
    ]),
    ...(report.comparisons.length ? ["", ...report.comparisons.map(comparisonFinding)] : []),
    "",
    ...aligned(figureTable(report).slice(1)),
    "",
    ...aligned(mixingTable(diagnostics)),
  ];
}

/**
 * @param {Network} network
 * @param {CompareReport} report
 */
export function compareSummary(network, { settings, models }) {
  return [
    ...heading(network),
    `Each model: ${runLine(settings)}`,
    "",
    ...aligned(modelTable(models)),
    "",
    "Higher evidence and lower WAIC are better. A positive 2 ln B speaks against a partition.",
    ...sensitivityFindings(models),
  ];
}

/**
 * @param {Network} network
 * @param {GofReport} report
 */
export function gofSummary(network, report) {
  const { headline, detail } = fitFinding(report);
  const warning = fitWarning(report);
  return [
    ...heading(network),
    `Seed ${report.seed}. ${walkFinding(report)}`,
    "",
    ...(warning ? [`WARNING: ${warning.headline}`, warning.detail, ""] : []),
    ...[headline, detail, fitAdvice(report)].filter(Boolean),
    "",
    ...aligned(checkTable(report)),
    "",
    mleFinding(report.fibers[0], report.nodeNames),
    "",
    "The nodes that fit worst:",
    ...aligned(misfitTable(report, 5)),
  ];
}

/**
 * @param {Network} network
 * @param {ScanReport} report
 */
export function scanSummary(network, { scan, settings, seed }) {
  return [
    ...heading(network),
    `Spectral blocks, ${counted(settings.samples, "sample")} for each row, seed ${seed}`,
    "",
    ...aligned(scanTable(scan)),
    "",
    scanFinding(scan),
  ];
}
