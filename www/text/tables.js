/** A report's tables, for the eye and as CSV. */

import { csvFormatRows } from "d3-dsv";
import { allChecks } from "./fit-findings.js";
import { fixed, listed, percent, rhatText, signed, whole, withError } from "./format.js";

/** @import { Diagnostics } from "../../dist/engine/blocklens.js" */
/** @import { ModelRow } from "../engine/compare.js" */
/** @import { FitReport } from "../engine/fit.js" */
/** @import { GofReport, ScanReport } from "../engine/gof.js" */

/** @typedef {(string | number | boolean | null | undefined)[][]} Rows the first is the header */

/**
 * A spreadsheet would run text that starts like a formula, so that gets an apostrophe in front.
 * @param {Rows[0][0]} cell
 */
function asText(cell) {
  const isFormula = typeof cell === "string" && /^[=+\-@\t\r]/.test(cell) && !/^[+-]?\d+(\.\d+)?$/.test(cell);
  return isFormula ? `'${cell}` : String(cell ?? "");
}

/**
 * Excel reads UTF-8 only after a byte-order mark, which other tools dislike; so plain ASCII gets none.
 * @param {Rows} rows
 */
export function toCsv(rows) {
  const text = `${csvFormatRows(rows.map((row) => row.map(asText)))}\n`;
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}

/**
 * @param {Record<string, Rows[0][0]>[]} records
 * @returns {Rows}
 */
export function fromRecords(records) {
  const columns = Object.keys(records[0] ?? {});
  return [columns, ...records.map((record) => columns.map((column) => record[column]))];
}

/**
 * @param {FitReport} report
 * @returns {Rows}
 */
export function labelRows({ nodeNames, estimate }) {
  return [
    ["node", "block", "certainty"],
    ...nodeNames.map((name, node) => [name, estimate.labels[node], estimate.certainty[node]]),
  ];
}

/**
 * @param {FitReport} report
 * @returns {Rows}
 */
export function predictionRows({ nodeNames, predictions }) {
  return [
    ["from", "to", "probability", "weight"],
    ...predictions.map(({ from, to, probability, weight }) => [
      nodeNames[from],
      nodeNames[to],
      probability,
      weight,
    ]),
  ];
}

/**
 * Every table of a fit that has rows, by file name.
 * @param {FitReport} report
 * @param {Float32Array} coClustering
 * @returns {[string, Rows][]}
 */
export function fitTables(report, coClustering) {
  const { nodeNames: names, blockPairs, blockCount, tests, comparisons } = report;
  const shares = (/** @type {number} */ node) =>
    coClustering.subarray(node * names.length, (node + 1) * names.length);
  const matrix = coClustering.length
    ? names.map((name, node) => [name, ...Array.from(shares(node), (share) => Number(share.toFixed(6)))])
    : [];
  /** @type {[string, Rows][]} */
  const tables = [
    ["labels.csv", labelRows(report)],
    [
      "block-pairs.csv",
      fromRecords(
        blockPairs.map(({ probability, weight, ...pair }) => ({
          ...pair,
          ...(blockPairs.some((other) => other.probability) && {
            mean: probability?.mean,
            low: probability?.low,
            high: probability?.high,
          }),
          ...(blockPairs.some((other) => other.weight) && {
            weight: weight?.mean,
            weightLow: weight?.low,
            weightHigh: weight?.high,
          }),
        })),
      ),
    ],
    ["predictions.csv", predictionRows(report)],
    ["block-count.csv", [["blocks", "probability"], ...Object.entries(blockCount)]],
    ["co-clustering.csv", [["", ...names], ...matrix]],
    ["tests.csv", fromRecords(tests.map((test) => ({ ...test })))],
    ["comparisons.csv", fromRecords(comparisons.map((comparison) => ({ ...comparison })))],
  ];
  return tables.filter(([, rows]) => rows.length > 1);
}

/**
 * @param {ModelRow[]} models
 * @returns {[string, Rows][]}
 */
export function compareTables(models) {
  const plain = models.map(({ evidence, tests: _, ...model }) => ({
    ...model,
    supervise: model.supervise.join(" "),
    evidence: evidence.log,
    error: evidence.error,
    reliable: evidence.reliable,
  }));
  const tests = models.flatMap(({ prior, supervise, tests }) =>
    tests.map((test) => ({ prior, supervise: supervise.join(" "), ...test })),
  );
  return [
    ["models.csv", fromRecords(plain)],
    .../** @type {[string, Rows][]} */ (tests.length ? [["tests.csv", fromRecords(tests)]] : []),
  ];
}

/**
 * @param {ModelRow[]} models
 * @returns {string[][]}
 */
export function modelTable(models) {
  const names = models[0]?.tests.map((test) => `2 ln B, ${test.name}`) ?? [];
  const best = Math.max(
    ...models.filter((model) => model.evidence.reliable).map((model) => model.evidence.log),
  );
  const row = (/** @type {ModelRow} */ { evidence, ...model }) => [
    model.prior +
      (model.supervise.length ? ` with ${listed(model.supervise)}` : "") +
      (model.converged ? "" : " (not converged)"),
    fixed(model.priorExpectedBlocks),
    whole(model.blocks),
    evidence.reliable ? withError(evidence.log, evidence.error, 2) : `≥ ${fixed(evidence.floor, 2)}`,
    evidence.reliable ? (evidence.log === best ? "best" : fixed(evidence.log - best)) : "–",
    model.waic === null ? "–" : fixed(model.waic),
    model.misclassification === null ? "–" : percent(model.misclassification, 1),
    ...model.tests.map((test) => (test.twoLogBayesFactor === null ? "–" : signed(test.twoLogBayesFactor))),
  ];
  return [
    [
      "Model",
      "Blocks expected",
      "Blocks found",
      "Evidence",
      "Against best",
      "WAIC",
      "Misclassified",
      ...names,
    ],
    ...models.map(row),
  ];
}

/**
 * @param {Diagnostics} diagnostics
 * @returns {string[][]}
 */
export function mixingTable({ logJoint, logLikelihood, blocks }) {
  const quantities = Object.entries({
    "ln joint": logJoint,
    "ln likelihood": logLikelihood,
    "Number of blocks": blocks,
  });
  return [
    ["Quantity", "R̂", "Bulk ESS", "Tail ESS"],
    ...quantities.map(([name, { rhat, ess, tailEss }]) => [name, rhatText(rhat), whole(ess), whole(tailEss)]),
  ];
}

/**
 * @param {FitReport} report
 * @returns {string[][]}
 */
export function figureTable(report) {
  const { evidence, waic, misclassification } = report;
  return [
    ["Figure", "Value"],
    evidence.reliable
      ? ["Evidence, ln p(Y)", withError(evidence.log, evidence.error, 2)]
      : ["Evidence, hard floor only", `≥ ${fixed(evidence.floor, 2)}`],
    ["Harmonic mean (published estimate)", fixed(evidence.harmonicMean, 2)],
    ["Mean ln likelihood", fixed(report.meanLogLikelihood, 2)],
    ["Best ln joint", fixed(report.bestLogJoint, 3)],
    ["Expected VI of the estimate", `${fixed(report.estimate.expectedVi, 3)} bits`],
    ["Radius of the 95% credible ball", `${fixed(report.credibleBall.radius, 3)} bits`],
    ...(misclassification === null ? [] : [["Pairs misclassified", percent(misclassification, 1)]]),
    ...(waic === null ? [] : [["WAIC", fixed(waic)]]),
  ];
}

/**
 * @param {GofReport} report
 * @returns {[string, Rows][]}
 */
export function gofTables(report) {
  const { nodeNames, residuals, fibers } = report;
  const [{ labels, blockNames }] = fibers;
  const columns = Object.entries(residuals);
  const nodes = nodeNames.map((name, node) => [
    name,
    blockNames[labels[node] - 1],
    ...columns.map(([, values]) => values[node]),
  ]);
  const bins = fibers.flatMap(({ checks }, rank) =>
    checks.flatMap(({ name, histogram: { start, width, counts } }) =>
      counts.map((count, bin) => ({
        fiber: rank + 1,
        statistic: name,
        from: start + bin * width,
        to: start + (bin + 1) * width,
        count,
      })),
    ),
  );
  return [
    ["checks.csv", fromRecords(allChecks(report).map((check) => ({ ...check })))],
    ["residuals.csv", [["node", "block", ...columns.map(([name]) => name)], ...nodes]],
    ["histograms.csv", fromRecords(bins)],
  ];
}

/**
 * @param {ScanReport["scan"]} scan
 * @returns {[string, Rows][]}
 */
export function scanTables(scan) {
  const records = scan.map(({ checks: [triangles, eigenvalue], lei, ...row }) => ({
    ...row,
    trianglesP: triangles.pValue,
    eigenvalueP: eigenvalue.pValue,
    leiP: lei?.asymptotic.pValue,
    leiBootstrapP: lei?.bootstrap.pValue,
  }));
  return [["scan.csv", fromRecords(records)]];
}

/**
 * Nodes or subjects with their attributes.
 * @param {string} heading
 * @param {string[]} names
 * @param {import("../../dist/engine/blocklens.js").Attribute[]} columns
 */
export function attributeTable(heading, names, columns) {
  return [
    [heading, ...columns.map(({ name }) => name)],
    ...names.map((name, row) => [name, ...columns.map(({ levels, codes }) => levels[codes[row] ?? -1])]),
  ];
}
