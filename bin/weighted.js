/** The commands of the weighted models: affiliation, groups and regress. */

import { AFFILIATION_OPTIONS, GROUPS_OPTIONS, REGRESS_OPTIONS } from "../www/engine/weighted-options.js";
import * as classes from "../www/text/affiliation.js";
import { counted } from "../www/text/format.js";
import * as latent from "../www/text/groups.js";
import * as pairs from "../www/text/regress.js";
import { begin } from "./commands.js";
import { eachCommand, wantsEach } from "./each.js";
import { heading, runLine } from "./summaries.js";
import { aligned, withProgress } from "./terminal.js";

/** @import { AffiliationReport } from "../www/engine/affiliation.js" */
/** @import { GroupsReport } from "../www/engine/groups.js" */
/** @import { Option } from "../www/engine/options.js" */
/** @import { RegressReport } from "../www/engine/regress.js" */

/** @typedef {{ headline: string, detail: string }} Finding */
/** @typedef {(...given: Parameters<typeof begin>) => Promise<void>} Action */

const LISTED_MEMBERS = 6;
const LISTED_DISCOVERIES = 10;

/**
 * @param {Finding} finding
 * @param {Finding} [warning]
 */
function lead({ headline, detail }, warning) {
  return ["", ...(warning ? [`WARNING: ${warning.headline}`, warning.detail, ""] : []), headline, detail];
}

/** @param {string[][]} rows */
const table = (rows) => (rows.length > 1 ? ["", ...aligned(rows)] : []);

/** @param {AffiliationReport} report */
function affiliationLines(report) {
  const members = Array.from({ length: report.classes }, (_, index) => {
    const names = report.nodeNames.filter((_, node) => report.labels[node] === index + 1);
    const shown = [...names.slice(0, LISTED_MEMBERS), ...(names.length > LISTED_MEMBERS ? ["…"] : [])];
    return `  Class ${index + 1} (${counted(names.length, "node")}): ${shown.join(", ")}`;
  });
  return [
    `For each Q: ${runLine(report.settings)}`,
    ...lead(classes.affiliationFinding(report), classes.affiliationWarning(report)),
    ...members,
    ...[classes.classLimitNote(report)].filter(Boolean),
    ...[classes.parameterTable(report), classes.randTable(report.tests), classes.iclTable(report)].flatMap(
      table,
    ),
  ];
}

/** @param {GroupsReport} report */
function groupsLines(report) {
  return [
    `For each W and Q: ${runLine(report.settings)}`,
    ...lead(latent.groupsFinding(report), latent.groupsWarning(report)),
    ...table(latent.groupTable(report)),
    ...(report.groups > 1 ? report.tests : []).flatMap((test) => [
      "",
      latent.associationFinding(test),
      ...aligned(latent.associationTable(test)),
    ]),
    ...table(latent.groupsIclTable(report)),
  ];
}

/** @param {RegressReport} report */
function regressLines(report) {
  return [
    ...pairs.missingFindings(report).map((note) => `  Note: ${note}`),
    runLine(report.settings),
    ...lead(pairs.regressFinding(report), pairs.regressWarning(report)),
    ...report.terms
      .slice(1)
      .flatMap((term) => [
        "",
        `${pairs.termTitle(term)}. ${pairs.termFinding(report, term)}`,
        ...table(pairs.discoveryTable(report, term, LISTED_DISCOVERIES)).slice(1),
      ]),
    "",
    pairs.mixingFinding(report),
  ];
}

/** @type {Action} */
async function affiliation(input, flags) {
  const { engine, network, options, finish } = await begin(input, flags);
  if (wantsEach(flags)) return eachCommand("affiliation", { network, options }, flags);
  const report = await withProgress((control) => engine.affiliation(network, { ...options, ...control }));
  await finish(report, [...heading(network), ...affiliationLines(report)], () =>
    classes.affiliationTables(report),
  );
}

/** @type {Action} */
async function groups(input, flags) {
  const { engine, network, options, finish } = await begin(input, flags);
  const report = await withProgress((control) => engine.groups(network, { ...options, ...control }));
  await finish(report, [...heading(network), ...groupsLines(report)], () => latent.groupsTables(report));
}

/** @type {Action} */
async function regress(input, flags) {
  const { engine, network, options, finish } = await begin(input, flags);
  const report = await withProgress((control) => engine.regress(network, { ...options, ...control }));
  await finish(report, [...heading(network), ...regressLines(report)], () => pairs.regressTables(report));
}

/** @type {[name: string, description: string, options: Record<string, Option>, action: Action][]} */
export const WEIGHTED_COMMANDS = [
  ["affiliation", "find classes in a weighted network", AFFILIATION_OPTIONS, affiliation],
  ["groups", "find groups of subjects in a cohort", GROUPS_OPTIONS, groups],
  ["regress", "find the connections that vary with subjects' covariates", REGRESS_OPTIONS, regress],
];
