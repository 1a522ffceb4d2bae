/** Arguments → a command, and a failure → a message with an exit code. */

import { Command, CommanderError, Option } from "commander";
import { COMPARE_OPTIONS } from "../www/engine/compare.js";
import { EngineError, InputError } from "../www/engine/errors.js";
import { FACTOR_OPTIONS, SERIES_OPTIONS } from "../www/engine/factor-options.js";
import {
  FIT_OPTIONS,
  GOF_OPTIONS,
  JOB_OPTIONS,
  READ_OPTIONS,
  fromTyped,
  spelled,
} from "../www/engine/options.js";
import { VERSION } from "../www/engine/report.js";
import { asFlags } from "../www/text/command.js";
import { compare, fit, gof, inspect } from "./commands.js";
import { factors } from "./factors.js";
import { EACH_COMMANDS, EACH_FLAGS, addMerge } from "./each.js";
import { serve } from "./serve.js";
import { printable } from "./terminal.js";
import { WEIGHTED_COMMANDS } from "./weighted.js";

/** @import { Option as OptionSpec } from "../www/engine/options.js" */

/** @type {Record<string, OptionSpec>} */
const COMMON_OPTIONS = {
  nodes: {
    type: "text",
    value: "FILE",
    help: "a node table: names in the first column, attributes in the others",
  },
  subjects: { type: "text", value: "FILE", help: "a subject table, such as participants.tsv" },
  json: { type: "flag", help: "print the report as JSON" },
  out: { type: "text", value: "DIR", help: "also write the report and its tables there" },
  ...JOB_OPTIONS,
};

/** @type {Record<string, OptionSpec>} */
const OTHER_NETWORK = {
  testNetwork: {
    type: "list",
    value: "FILE",
    help: "test the blocks of another network on the same nodes (repeatable)",
  },
};

/** @type {Record<string, OptionSpec>} */
const SCAN = {
  scan: { type: "count", value: "K", help: "instead, table all three models with 1 to K spectral blocks" },
};

/**
 * @param {Command} command
 * @param {string} heading
 * @param {Record<string, OptionSpec>} options
 */
function addOptions(command, heading, options) {
  for (const [name, { type, help, value }] of Object.entries(options)) {
    const argument = type === "flag" ? "" : ` <${Array.isArray(type) ? type.join("|") : value}>`;
    const option = new Option(`--${spelled(name)}${argument}`, help).helpGroup(heading);
    if (type === "list") option.argParser((text, /** @type {string[]} */ earlier = []) => [...earlier, text]);
    command.addOption(option);
  }
}

function program() {
  const root = new Command("blocklens")
    .description("Bayesian block-model analysis of networks.")
    .version(VERSION)
    .exitOverride();
  root.showHelpAfterError("Add --help to see the commands and their options.");
  const page = root
    .command("serve", { isDefault: true })
    .description("serve the page on this machine (the default)");
  addOptions(page, "Options:", {
    port: { type: "count", value: "N", help: "the port (default 4173, or any free one)" },
  });
  page
    .allowExcessArguments()
    .allowUnknownOption()
    .action((options) => {
      if (page.args.length) root.error(`error: unknown command or option '${printable(page.args[0])}'`);
      return serve(options.port && Number(options.port));
    });

  /** @type {[string, string, Record<string, OptionSpec>, typeof fit][]} */
  const commands = [
    ["inspect", "say how a file is read", {}, inspect],
    ["fit", "find the blocks, and test partitions against them", { ...FIT_OPTIONS, ...OTHER_NETWORK }, fit],
    [
      "compare",
      "compare priors, and see how verdicts move with them",
      { ...COMPARE_OPTIONS, ...OTHER_NETWORK },
      compare,
    ],
    ["gof", "test whether a block model fits at all", { ...GOF_OPTIONS, ...SCAN }, gof],
    ...WEIGHTED_COMMANDS,
  ];
  for (const [name, description, own, action] of commands) {
    const command = root
      .command(name)
      .description(description)
      .argument(
        "<input...>",
        "a network in any format; several files, a folder, a zip or a stack are a cohort",
      );
    addOptions(command, "Options:", COMMON_OPTIONS);
    addOptions(command, "Model and sampler:", own);
    if (EACH_COMMANDS.includes(name)) addOptions(command, "Every subject of a cohort:", EACH_FLAGS);
    addOptions(command, "Reading and preparation:", READ_OPTIONS);
    command.action((input, flags) =>
      action(input, fromTyped(flags, { ...COMMON_OPTIONS, ...own, ...READ_OPTIONS })),
    );
  }
  const { subjects, ...general } = COMMON_OPTIONS;
  const table = root
    .command("factors")
    .description("count the hidden factors behind a table's variables")
    .argument("<input>", "a table with a row for each observation")
    .action((input, flags) => factors(input, fromTyped(flags, { ...general, ...FACTOR_OPTIONS })));
  addOptions(table, "Options:", general);
  addOptions(table, "Model and sampler:", FACTOR_OPTIONS);
  addOptions(table, "Reading:", SERIES_OPTIONS);
  addMerge(root);
  return root;
}

/**
 * @param {string[]} argv
 * @returns {Promise<number>} the exit code: 2 for bad input, 1 for a fault of the engine
 */
export async function main(argv) {
  try {
    await program().parseAsync(argv);
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof InputError || error instanceof EngineError)) throw error;
    console.error(printable(`blocklens: ${error.message}`));
    if (error instanceof EngineError) return 1;
    const flags = error.choices.map((choice) => asFlags(choice.options));
    const width = Math.max(...flags.map((flag) => flag.length));
    error.choices.forEach(({ label }, index) =>
      console.error(printable(`  ${flags[index].padEnd(width)}   ${label}`)),
    );
    return 2;
  }
}
