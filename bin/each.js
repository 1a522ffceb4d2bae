/** An analysis of every subject on the command line, and the merging of its shards. */

import { inShard, planEach, runEach } from "../www/engine/each.js";
import { EACH_OPTIONS } from "../www/engine/each-analyses.js";
import { isFailure } from "../www/engine/each-report.js";
import { mergeParts } from "../www/engine/each-saved.js";
import { InputError } from "../www/engine/errors.js";
import { withPool } from "../www/engine/node-pool.js";
import { eachTables } from "../www/text/each-tables.js";
import { counted } from "../www/text/format.js";
import { eachSummary } from "./each-summary.js";
import { prepareFolder, writeResults } from "./files.js";
import { joinFolder, readShard } from "./shards.js";
import { printable, withProgress } from "./terminal.js";

/** @import { AnalysisName } from "../www/engine/each-analyses.js" */
/** @import { EachReport } from "../www/engine/each-report.js" */
/** @import { EachOptions } from "../www/engine/each.js" */
/** @import { Option } from "../www/engine/options.js" */
/** @import { Network } from "../www/engine/service.js" */

/** @typedef {{ each?: boolean, shard?: string, by?: string, subject?: string, testNetwork?: string[] }} EachFlags */
/** @typedef {{ json?: boolean, out?: string }} Output */

export const EACH_COMMANDS = ["fit", "gof", "affiliation"];

/** @type {Record<string, Option>} */
export const EACH_FLAGS = {
  each: { type: "flag", help: "analyse every subject of a cohort; --by and --shard imply it" },
  ...EACH_OPTIONS,
};

/**
 * Whether the flags ask for every subject.
 * @param {EachFlags} flags
 */
export function wantsEach({ each, shard, by }) {
  return each === true || shard !== undefined || by !== undefined;
}

/**
 * @param {EachReport} report
 * @param {string[]} summary
 * @param {Output} output
 */
async function publish(report, summary, { json, out }) {
  console.log(json ? JSON.stringify(report) : summary.map(printable).join("\n"));
  if (out !== undefined) await writeResults(out, report, eachTables(report));
}

/** @param {EachFlags & Output & { seed?: number }} flags */
function checkFlags({ subject, testNetwork, shard, seed, out }) {
  if (subject !== undefined || testNetwork?.length) {
    const place = subject === undefined ? "--test-network" : "--subject";
    const fault = "It is for one network, and --each, --by and --shard are for every subject.";
    throw new InputError({ place, fault, mend: "Keep one or the other." });
  }
  if (shard !== undefined && seed === undefined && out === undefined) {
    const mend = "Give them all the same --seed, or the same --out folder.";
    throw new InputError({ place: "--shard", fault: "Each shard would draw a seed of its own.", mend });
  }
}

/**
 * With --out, each subject is saved as it ends, and those already there are skipped.
 * @param {AnalysisName} analysis
 * @param {{ network: Network, options: EachOptions }} begun
 * @param {EachFlags & Output & { seed?: number }} flags
 */
export async function eachCommand(analysis, { network, options }, flags) {
  checkFlags(flags);
  const { shard, workers } = options;
  const own = { ...options, each: undefined };
  const report = await withPool(async (pool) => {
    const planned = await planEach(pool, network, analysis, own);
    const run = { hasSeed: flags.seed !== undefined, isOurs: inShard(shard) };
    const folder = flags.out === undefined ? undefined : await joinFolder(flags.out, planned, run);
    // A failure may have been the machine's, so it is tried again.
    const done = (folder?.outcomes ?? []).flatMap((outcome) => (isFailure(outcome) ? [] : [outcome]));
    if (done.length) console.error(`Skipping ${counted(done.length, "subject")} already done.`);
    return withProgress((control) =>
      runEach(pool, network, folder?.job ?? planned, {
        shard,
        workers,
        done,
        onSubject: folder?.keep,
        ...control,
      }),
    );
  });
  const notes = network.notes.map((note) => `  Note: ${note}`);
  // The folder's report and tables are of the whole job, so a shard leaves them to the merge.
  await publish(report, eachSummary(report, { notes, shard }), {
    json: flags.json,
    out: shard === undefined ? flags.out : undefined,
  });
}

/**
 * @param {string[]} paths
 * @param {Output & { by?: string, partial?: boolean }} flags
 */
async function merge(paths, { by, partial, ...output }) {
  /** @type {import("../www/engine/each-saved.js").Part[]} */
  const parts = [];
  for (const path of paths) parts.push(await readShard(path));
  const report = await withPool((pool) => mergeParts(pool.lane(), parts, by));
  const { pending, subjectIds } = report;
  if (pending.length && !partial) {
    const position = subjectIds.indexOf(pending[0]) + 1;
    throw new InputError({
      place: paths.join(", "),
      fault: `There is no result for ${pending.length} of ${counted(subjectIds.length, "subject")}; the first is ${JSON.stringify(pending[0])}, number ${position}.`,
      mend: "Run the shards again, which skips what is done, or add --partial to merge what there is.",
    });
  }
  if (output.out !== undefined) await prepareFolder(output.out);
  await publish(report, eachSummary(report), output);
}

/** @param {import("commander").Command} root */
export function addMerge(root) {
  root
    .command("merge")
    .description("join the shards of a job on every subject into one report")
    .argument("<shards...>", "their --out folders, or their JSON reports")
    .option("--by <COLUMN>", EACH_OPTIONS.by.help)
    .option("--partial", "merge even though some subjects are not done")
    .option("--json", "print the report as JSON")
    .option("--out <DIR>", "also write the report and its tables there")
    .action(merge);
}
