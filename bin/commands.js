/** What each command does, from files to printed and written results. */

import { matchNodes } from "../www/engine/compare.js";
import { load } from "../www/engine/index.js";
import { JOB_OPTIONS, READ_OPTIONS, checkOptions, drawSeed } from "../www/engine/options.js";
import { inspectReport } from "../www/engine/report.js";
import { attributeTable, compareTables, fitTables, gofTables, scanTables } from "../www/text/tables.js";
import { eachCommand, wantsEach } from "./each.js";
import { prepareFolder, readInput, readInputs, writeResults } from "./files.js";
import { compareSummary, fitSummary, gofSummary, inspectSummary, scanSummary } from "./summaries.js";
import { printable, withProgress } from "./terminal.js";

/** @import { Control, FitOptions } from "../www/engine/fit.js" */
/** @import { Rows } from "../www/text/tables.js" */

/**
 * The flags as parsed. Those not named here go to the engine, which checks them.
 * @typedef {{ nodes?: string, subjects?: string, json?: boolean, out?: string, testNetwork?: string[], test?: string[], seed?: number } & import("./each.js").EachFlags} Flags
 */

/**
 * @param {string[]} input
 * @param {Flags} flags
 */
export async function begin(input, { nodes, subjects, json, out, testNetwork = [], ...flags }) {
  const engine = await load();
  /** @param {boolean} forReading */
  const part = (forReading) =>
    Object.fromEntries(Object.entries(flags).filter(([name]) => name in READ_OPTIONS === forReading));
  /** @param {string} [name] */
  const table = async (name) => (name === undefined ? undefined : { name, bytes: await readInput(name) });
  const reading = { ...part(true), nodes: await table(nodes) };
  const network = engine.readCohort(await readInputs(input), { ...reading, subjects: await table(subjects) });
  const others = await Promise.all(
    testNetwork.map(async (path) =>
      engine.readNetwork(await readInput(path), path, { ...reading, subject: undefined }),
    ),
  );
  others.forEach((other) => matchNodes(network, other));
  if (out !== undefined) await prepareFolder(out);
  const options = { seed: drawSeed(), ...part(false) };

  return {
    engine,
    network,
    options,

    /**
     * The columns to test, then the blocks of each other network, fitted alike.
     * @param {FitOptions} overrides
     * @param {Control} control
     */
    async partitions(overrides, control) {
      /** @type {NonNullable<FitOptions["test"]>} */
      const partitions = [...new Set(flags.test)];
      for (const other of others) {
        const { report } = await engine.fit(other, { ...options, ...overrides, test: [], ...control });
        partitions.push(engine.blocksOf(network, other, report));
      }
      return partitions;
    },

    /**
     * @param {object} report
     * @param {string[]} summary
     * @param {() => [string, Rows][]} tables
     */
    async finish(report, summary, tables) {
      console.log(json ? JSON.stringify(report) : summary.map(printable).join("\n"));
      if (out !== undefined) await writeResults(out, report, tables());
    },
  };
}

/**
 * @param {string[]} input
 * @param {Flags} flags
 */
export async function inspect(input, flags) {
  const { engine, network, options, finish } = await begin(input, flags);
  checkOptions(options, JOB_OPTIONS);
  const { names, attributes, cohort } = network;
  await finish(inspectReport(network, flags.seed), inspectSummary(network), () => [
    ["nodes.csv", attributeTable("node", names, attributes)],
    ...(cohort
      ? [
          /** @type {[string, Rows]} */ ([
            "subjects.csv",
            attributeTable("subject", cohort.ids, cohort.columns),
          ]),
        ]
      : []),
    [
      "edges.csv",
      [
        ["source", "target", "weight"],
        ...engine.edges(network).map(([from, to, weight]) => [names[from], names[to], weight]),
      ],
    ],
  ]);
}

/**
 * @param {string[]} input
 * @param {Flags} flags
 */
export async function fit(input, flags) {
  const { engine, network: read, options, partitions, finish } = await begin(input, flags);
  if (wantsEach(flags)) return eachCommand("fit", { network: read, options }, flags);
  const network = engine.pooled(read);
  const { report, coClustering } = await withProgress(async (control) =>
    engine.fit(network, { ...options, test: await partitions({}, control), ...control }),
  );
  await finish(report, fitSummary(network, report), () => fitTables(report, coClustering));
}

/**
 * @param {string[]} input
 * @param {Flags & { prior?: string[] }} flags
 */
export async function compare(input, flags) {
  const { engine, network: read, options, partitions, finish } = await begin(input, flags);
  const network = engine.pooled(read);
  const plain = { prior: flags.prior?.[0], supervise: undefined };
  const report = await withProgress(async (control) =>
    engine.compare(network, { ...options, test: await partitions(plain, control), ...control }),
  );
  await finish(report, compareSummary(network, report), () => compareTables(report.models));
}

/**
 * @param {string[]} input
 * @param {Flags & { scan?: number }} flags
 */
export async function gof(input, { scan, ...flags }) {
  const { engine, network, options, finish } = await begin(input, flags);
  if (wantsEach(flags) || (network.cohort && flags.subject === undefined)) {
    await eachCommand(scan === undefined ? "gof" : "scan", { network, options: { ...options, scan } }, flags);
  } else if (scan === undefined) {
    const report = await withProgress((control) => engine.gof(network, { ...options, ...control }));
    await finish(report, gofSummary(network, report), () => gofTables(report));
  } else {
    const report = await withProgress((control) => engine.scan(network, { ...options, scan, ...control }));
    await finish(report, scanSummary(network, report), () => scanTables(report.scan));
  }
}
