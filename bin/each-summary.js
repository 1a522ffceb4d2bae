/** A report on every subject as lines of text. */

import {
  bayesFactorFindings,
  differenceFinding,
  differenceTable,
  eachFinding,
  eachWarnings,
} from "../www/text/each.js";
import { rejectionTable, subjectRows } from "../www/text/each-tables.js";
import { counted } from "../www/text/format.js";
import { aligned } from "./terminal.js";

/** @import { EachReport } from "../www/engine/each-report.js" */

const LISTED_SUBJECTS = 20;
const LISTED_PAIRS = 5;

/** @param {string[]} lines */
const paragraph = (lines) => (lines.length ? ["", ...lines] : []);

/** @param {string[][]} rows */
const table = (rows) => (rows.length > 1 ? aligned(rows) : []);

/** @param {EachReport} report */
function subjectLines(report) {
  const rows = subjectRows(report);
  // The subject table's own columns would crowd out the results.
  const own = report.subjectColumns.length;
  const more = rows.length - LISTED_SUBJECTS;
  return [
    ...table([
      ["Subject", ...(rows[0]?.cells.slice(own) ?? []).map(({ title }) => title)],
      ...rows
        .slice(0, LISTED_SUBJECTS)
        .map(({ subject, cells }) => [subject, ...cells.slice(own).map(({ text }) => text)]),
    ]),
    ...(more > 0 ? [`  … and ${more} more, which --out and --json give.`] : []),
  ];
}

/**
 * @param {EachReport} report
 * @param {{ notes?: string[], shard?: string }} [run]
 */
export function eachSummary(report, { notes = [], shard } = {}) {
  const { subjectIds, nodeNames, seed, results, failures, overlap } = report;
  const heading = `A cohort of ${counted(subjectIds.length, "subject")} on ${counted(nodeNames.length, "node")}, each analysed alone, seed ${seed}`;
  const failed = paragraph(failures.map(({ subject, reason }) => `Failed: ${subject}. ${reason}`));
  if (shard !== undefined) {
    const outcome = `Shard ${shard}: ${counted(results.length, "subject")} done, ${failures.length} failed. Join the shards with blocklens merge.`;
    return [heading, outcome, ...failed];
  }
  const { headline, detail } = eachFinding(report);
  return [
    heading,
    ...notes,
    ...paragraph(eachWarnings(report).map((warning) => `WARNING: ${warning.headline} ${warning.detail}`)),
    ...paragraph([headline, detail, ...bayesFactorFindings(report)].filter(Boolean)),
    ...(report.analysis === "scan" && results.length
      ? paragraph(["The share of subjects rejected:", ...table(rejectionTable(report))])
      : []),
    ...(overlap?.differences ?? []).flatMap((difference) =>
      paragraph([
        differenceFinding(report, difference),
        ...table(differenceTable(report, difference, LISTED_PAIRS)),
      ]),
    ),
    ...paragraph(subjectLines(report)),
    ...failed,
  ];
}
