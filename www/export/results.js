/** Every finished analysis in one form: its report, finding, tables and command, and where it is shown. */

import { COMPARE_OPTIONS } from "../engine/compare.js";
import { FACTOR_OPTIONS } from "../engine/factor-options.js";
import { withTests } from "../engine/fit.js";
import { FIT_OPTIONS, GOF_OPTIONS, JOB_OPTIONS, READ_OPTIONS } from "../engine/options.js";
import { AFFILIATION_OPTIONS, GROUPS_OPTIONS, REGRESS_OPTIONS } from "../engine/weighted-options.js";
import { affiliationOf } from "../state/affiliation.js";
import { cohortTab, workOn } from "../state/cohort.js";
import * as factors from "../state/factors.js";
import { pool } from "../state/pool.js";
import { readyPartitions } from "../state/tests.js";
import { showsAffiliation, view } from "../state/workspace.js";
import { affiliationFinding, affiliationTables } from "../text/affiliation.js";
import { asFlags, commandLine } from "../text/command.js";
import { eachTables } from "../text/each-tables.js";
import { eachFinding } from "../text/each.js";
import { factorFinding } from "../text/factor-findings.js";
import { factorTables } from "../text/factor-tables.js";
import { blocksFinding } from "../text/findings.js";
import { fitFinding, scanFinding } from "../text/fit-findings.js";
import { counted } from "../text/format.js";
import { groupsFinding, groupsTables } from "../text/groups.js";
import { regressFinding, regressTables } from "../text/regress.js";
import { compareTables, fitTables, gofTables, scanTables } from "../text/tables.js";

/** @import { Option } from "../engine/options.js" */
/** @import { Dataset } from "../state/dataset.js" */
/** @import { View } from "../state/workspace.js" */
/** @import { Rows } from "../text/tables.js" */

/** @typedef {{ version: string, seed: number, settings: Record<string, any> }} Report */
/** @typedef {{ name: string, view: View, awaited?: string, prepare?: () => unknown }} Scene */

/**
 * @typedef {object} Result
 * @property {string} kind
 * @property {string} about the network or table
 * @property {Report} report
 * @property {string} headline
 * @property {() => [string, Rows][]} tables at full precision
 * @property {string} command
 * @property {string} [caveat] what the command needs beyond the original files
 * @property {Scene[]} scenes
 */

/** @type {Record<string, Record<string, Option>>} */
const COMMANDS = {
  fit: FIT_OPTIONS,
  compare: COMPARE_OPTIONS,
  gof: GOF_OPTIONS,
  scan: { scan: GOF_OPTIONS.spectral, samples: GOF_OPTIONS.samples },
  affiliation: AFFILIATION_OPTIONS,
  groups: GROUPS_OPTIONS,
  regress: REGRESS_OPTIONS,
  factors: FACTOR_OPTIONS,
};

/**
 * @param {string} kind
 * @param {{ name: string, role: string }[]} files
 * @param {Report} report
 * @param {object} [more] options that the report's settings leave out
 */
function commandFor(kind, files, { seed, settings: { seed: _, ...settings } }, more) {
  const known = {
    ...READ_OPTIONS,
    ...COMMANDS[kind],
    seed: JOB_OPTIONS.seed,
    each: { type: /** @type {const} */ ("flag"), help: "" },
  };
  return commandLine(
    kind === "scan" ? "gof" : kind,
    files,
    asFlags({ ...settings.preparation, ...settings, ...more, seed }, known),
  );
}

/**
 * @param {Dataset} dataset
 * @param {import("../engine/fit.js").FitReport} [tested] the fit's report with its tests
 * @returns {Result[]}
 */
export function resultsOf(dataset, tested) {
  const { source, network, title } = dataset;
  const columns = dataset.picks.value.filter((pick) => typeof pick === "string");
  const one = { subject: network.cohort?.ids[network.cohort.shown] };
  const work = network.cohort && workOn(dataset);
  const fitted = dataset.analysis.value?.result.value;
  const lent =
    columns.length < dataset.picks.value.length
      ? "Add --test-network FILE for each other network whose blocks were tested."
      : undefined;
  /** @type {(tab: typeof cohortTab.value, name: string) => Scene[]} */
  const inCohort = (tab, name) => [{ name, view: "cohort", prepare: () => (cohortTab.value = tab) }];
  /** @type {(name: string, affiliation: boolean) => Scene} */
  const inBlocks = (name, affiliation) => ({
    name,
    view: "blocks",
    prepare: () => (showsAffiliation.value = affiliation),
  });
  /** @type {Scene[]} */
  const testScenes = tested?.tests.length ? [{ name: "Test", view: "test", awaited: ".verdict" }] : [];
  /**
   * @template {Report} R
   * @param {string} kind
   * @param {R | undefined} report
   * @param {(report: R) => { headline: string, tables: Result["tables"], scenes: Scene[], more?: object } & Partial<Result>} describe
   */
  const result = (kind, report, describe) => {
    if (!report) return [];
    const { more, ...own } = describe(report);
    return { kind, about: title, report, command: commandFor(kind, source.files, report, more), ...own };
  };
  return [
    result("fit", fitted && (tested ?? fitted.report), (report) => ({
      ...blocksFinding(report),
      tables: () => fitTables(report, fitted?.coClustering ?? new Float32Array()),
      scenes: [inBlocks("Blocks", false), ...testScenes],
      more: { ...one, test: columns },
      caveat: lent,
    })),
    result("compare", dataset.comparison.result.value, ({ models }) => ({
      headline: `${counted(models.length, "model")} were compared.`,
      tables: () => compareTables(models),
      scenes: [],
      more: one,
    })),
    result("gof", dataset.fitTest.test.result.value, (report) => ({
      ...fitFinding(report),
      tables: () => gofTables(report),
      scenes: [{ name: "Fit", view: "fit", awaited: ".pictures.walk" }],
      more: one,
      ...(report.settings.estimate && {
        command: commandFor(
          "gof",
          [...source.files.filter(({ role }) => role !== "nodes"), { name: "labels.csv", role: "nodes" }],
          report,
          { ...one, estimate: false, blocks: "block" },
        ),
        caveat: "labels.csv is the Blocks view's table of labels: copy it from results/fit in the zip.",
      }),
    })),
    result("scan", dataset.fitTest.scan.result.value, ({ scan }) => ({
      headline: scanFinding(scan),
      tables: () => scanTables(scan),
      scenes: [],
      more: one,
    })),
    result("affiliation", affiliationOf(dataset).report.value, (report) => ({
      ...affiliationFinding(report),
      tables: () => affiliationTables(report),
      scenes: [inBlocks("Affiliation", true)],
      more: { ...one, test: report.tests.map(({ name }) => name) },
    })),
    result("each", work?.each.report.value, (report) => ({
      ...eachFinding(report),
      tables: () => eachTables(report),
      scenes: inCohort("each", "Every subject"),
      command: commandFor(report.analysis, source.files, report, { each: true }),
    })),
    result("groups", work?.groups.report.value, (report) => ({
      ...groupsFinding(report),
      tables: () => groupsTables(report),
      scenes: inCohort("groups", "Groups"),
    })),
    result("regress", work?.regress.report.value, (report) => ({
      ...regressFinding(report),
      tables: () => regressTables(report),
      scenes: inCohort("regress", "Regression"),
    })),
  ].flat();
}

/** @param {Dataset} dataset */
export async function testedResultsOf(dataset) {
  const fitted = dataset.analysis.value?.result.value;
  return resultsOf(
    dataset,
    fitted &&
      (await withTests(pool, dataset.network, fitted, readyPartitions(dataset), dataset.priorOdds.value)),
  );
}

/** @returns {Result[]} */
export function factorResults() {
  const [study, report] = [factors.study.value, factors.analysis.result.value];
  if (!study || !report) return [];
  const files = [
    { name: study.series.source, role: "network" },
    ...(study.nodes ? [{ name: study.nodes.name, role: "nodes" }] : []),
  ];
  return [
    {
      kind: "factors",
      about: study.series.source,
      report,
      headline: factorFinding(report).headline,
      tables: () => factorTables(report),
      command: commandFor("factors", files, report),
      scenes: [{ name: "Factors", view: "factors" }],
    },
  ];
}

/** @returns {Scene} the way back to what is on the screen now */
export function presentScene() {
  const [tab, affiliation] = [cohortTab.value, showsAffiliation.value];
  return {
    name: "",
    view: view.value,
    prepare: () => ([cohortTab.value, showsAffiliation.value] = [tab, affiliation]),
  };
}
