/** Arguments → a command, and a failure → a message with an exit code. */

import { Command, CommanderError, Option } from "commander";
import { COMPARE_OPTIONS } from "../www/engine/compare.js";
import { EngineError, InputError } from "../www/engine/errors.js";
import {
  FIT_OPTIONS,
  GOF_OPTIONS,
  JOB_OPTIONS,
  READ_OPTIONS,
  fromTyped,
  spelled,
} from "../www/engine/options.js";
import { VERSION } from "../www/engine/report.js";
import { compare, fit, gof, inspect } from "./commands.js";
import { serve } from "./serve.js";
import { printable } from "./terminal.js";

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
    addOptions(command, "Reading and preparation:", READ_OPTIONS);
    command.action((input, flags) =>
      action(input, fromTyped(flags, { ...COMMON_OPTIONS, ...own, ...READ_OPTIONS })),
    );
  }
  return root;
}

/**
 * A choice's options as flags that can be pasted into a shell.
 * @param {object} options
 */
function asFlags(options) {
  /** @param {string} word */
  const quote = (word) => (/^[\w.:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return Object.entries(options)
    .map(([name, value]) => `--${spelled(name)}${value === true ? "" : ` ${quote(String(value))}`}`)
    .join(" ");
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
