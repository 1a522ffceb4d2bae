/** `blocklens factors`: from a table of observations to printed and written results. */

import { SERIES_OPTIONS } from "../www/engine/factor-options.js";
import { load } from "../www/engine/index.js";
import { spelled } from "../www/engine/options.js";
import {
  factorFinding,
  factorRunLine,
  factorWarning,
  mixingFinding,
  spikeFinding,
  tableLine,
  tableNotes,
} from "../www/text/factor-findings.js";
import {
  factorFigures,
  factorMixing,
  factorTables,
  leadingVariables,
  spikeTable,
} from "../www/text/factor-tables.js";
import { fixed, percent } from "../www/text/format.js";
import { prepareFolder, readInput, writeResults } from "./files.js";
import { aligned, printable, withProgress } from "./terminal.js";

/** @import { FactorReport } from "../www/engine/factors.js" */

const LISTED_FACTORS = 12;
const LISTED_VARIABLES = 4;

/** @param {FactorReport} report */
function loadingLines(report) {
  const { explained } = report.loadings;
  const lines = explained.slice(0, LISTED_FACTORS).map((share, factor) => {
    const leading = leadingVariables(report, factor, LISTED_VARIABLES).map(
      ({ name, loading }) => `${name} ${fixed(loading, 2)}`,
    );
    return `  Factor ${factor + 1} (${percent(share, 1)} of the variance): ${leading.join(", ")}`;
  });
  return explained.length > LISTED_FACTORS ? [...lines, "  …"] : lines;
}

/** @param {FactorReport} report */
function warningLines(report) {
  const warning = factorWarning(report);
  if (!warning) return [];
  const flags = Object.entries({ ...warning.mend.options, seed: report.seed }).map(
    ([name, value]) => `--${spelled(name)} ${value}`,
  );
  return [`WARNING: ${warning.headline}`, warning.detail, `Try ${flags.join(" ")}.`, ""];
}

/**
 * @param {string} source
 * @param {FactorReport} report
 */
function summary(source, report) {
  const { data, settings, diagnostics, sensitivity } = report;
  const { headline, detail } = factorFinding(report);
  return [
    tableLine(source, data),
    ...tableNotes(data).map((note) => `  Note: ${note}`),
    factorRunLine(settings),
    "",
    ...warningLines(report),
    headline,
    detail,
    ...loadingLines(report),
    "",
    ...aligned(factorFigures(report).slice(1)),
    ...(diagnostics ? ["", mixingFinding(report), ...aligned(factorMixing(diagnostics))] : []),
    ...(sensitivity ? ["", spikeFinding(sensitivity), ...aligned(spikeTable(sensitivity))] : []),
  ];
}

/**
 * @param {string} input
 * @param {{ nodes?: string, json?: boolean, out?: string }} flags the others go to the engine, which checks them
 */
export async function factors(input, { nodes, json, out, ...flags }) {
  const engine = await load();
  /** @param {boolean} forReading */
  const part = (forReading) =>
    Object.fromEntries(Object.entries(flags).filter(([name]) => name in SERIES_OPTIONS === forReading));
  const table = nodes === undefined ? undefined : { name: nodes, bytes: await readInput(nodes) };
  const series = engine.readSeries(await readInput(input), input, { ...part(true), nodes: table });
  if (out !== undefined) await prepareFolder(out);
  const report = await withProgress((control) => engine.factors(series, { ...part(false), ...control }));
  console.log(json ? JSON.stringify(report) : summary(input, report).map(printable).join("\n"));
  if (out !== undefined) await writeResults(out, report, factorTables(report));
}
