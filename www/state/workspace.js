/** The loaded networks, the one in view, and the loading of new ones. A failure changes none of them. */

import { batch, signal } from "@preact/signals";
import { InputError, asError } from "../engine/errors.js";
import { Dataset } from "./dataset.js";
import { pool } from "./pool.js";

/** @import { Signal } from "@preact/signals" */
/** @import { ReadOptions } from "../../dist/engine/blocklens.js" */
/** @import { NamedBytes } from "../engine/service.js" */
/** @import { Example } from "../examples/index.js" */
/** @import { Source } from "./dataset.js" */

/** @typedef {"data" | "blocks" | "test" | "fit"} View */

/** @type {Signal<View>} */
export const view = signal("blocks");
/** @type {Signal<Dataset[]>} */
export const datasets = signal([]);
/** @type {Signal<Dataset | undefined>} */
export const current = signal();
/** @type {Signal<string | undefined>} the file being read */
export const reading = signal();
/** @type {Signal<{ error: Error, answer?: (options: ReadOptions) => void }[]>} */
export const failures = signal([]);

/** @type {Signal<NamedBytes | undefined>} a node table that was dropped before its network */
export const waitingTable = signal();

/**
 * A network that is left stops using the processor, unless the new one is waiting for its blocks.
 * @param {Dataset} dataset
 */
export function select(dataset) {
  const left = current.value;
  if (left && left !== dataset && !dataset.picks.value.includes(left)) left.leave();
  current.value = dataset;
  dataset.enter();
}

/** @param {Dataset} dataset */
export function remove(dataset) {
  dataset.close();
  batch(() => {
    datasets.value = datasets.value.filter((other) => other !== dataset);
    for (const { picks } of datasets.value) picks.value = picks.value.filter((pick) => pick !== dataset);
    if (current.value === dataset) select(datasets.value[0]);
  });
}

/**
 * Later choices override the earlier ones that they contradict.
 * @param {ReadOptions} options
 * @param {ReadOptions} choice
 * @returns {ReadOptions}
 */
export function choosing(options, choice) {
  return {
    ...options,
    ...(choice.symmetrize && { directed: false }),
    ...(choice.density && { threshold: undefined }),
    ...choice,
  };
}

/**
 * @param {Dataset} dataset
 * @param {Dataset} [replaced] whose settings and picks carry over where they still apply
 */
function adopt(dataset, replaced) {
  const columns = dataset.groupings.map(({ name }) => name);
  const taken = datasets.value.filter((other) => other !== replaced).map(({ title }) => title);
  const wanted = replaced?.title ?? dataset.title;
  dataset.title = wanted;
  for (let copy = 2; taken.includes(dataset.title); copy++) dataset.title = `${wanted} (${copy})`;
  if (replaced) {
    const { supervise } = replaced.options;
    dataset.options = { ...replaced.options, supervise: columns.find((name) => name === supervise) };
    dataset.picks.value = replaced.picks.value.filter(
      (pick) => pick instanceof Dataset || columns.includes(pick),
    );
    dataset.priorOdds.value = replaced.priorOdds.value;
    const { source, ...choices } = replaced.fitTest.choices.value;
    const applies = !source.startsWith("column:") || columns.some((name) => source === `column:${name}`);
    dataset.fitTest.choose({ ...choices, ...(applies && { source }) });
  } else if (dataset.source.example) {
    dataset.picks.value = columns.slice(0, 1);
  }
  batch(() => {
    datasets.value = [...datasets.value, dataset];
    select(dataset);
    if (replaced) remove(replaced);
  });
}

/**
 * @param {Source} source
 * @param {Dataset} [replaced]
 * @returns {Promise<boolean>} whether it was loaded
 */
async function load(source, replaced) {
  reading.value = source.file.name;
  try {
    adopt(await Dataset.read(source), replaced);
    return true;
  } catch (thrown) {
    const failure = {
      error: asError(thrown),
      answer: async (/** @type {ReadOptions} */ choice) => {
        failures.value = failures.value.filter((other) => other !== failure);
        if (await load({ ...source, options: choosing(source.options, choice) }, replaced))
          view.value = "data";
      },
    };
    failures.value = [...failures.value, failure];
    return false;
  } finally {
    reading.value = undefined;
  }
}

/**
 * Reads a loaded network again with another preparation or node table.
 * @param {Dataset} dataset
 * @param {Partial<Source>} changes
 */
export function reload(dataset, changes) {
  failures.value = [];
  return load({ ...dataset.source, ...changes }, dataset);
}

/** @param {Example} example */
export async function openExample(example) {
  failures.value = [];
  const loaded = datasets.value.find((dataset) => dataset.source.example === example);
  /** @type {(part: "network" | "nodes") => NamedBytes} */
  const file = (part) => ({
    name: `${example.id}${part === "nodes" ? "-nodes" : ""}.csv`,
    bytes: new TextEncoder().encode(example[part]),
  });
  if (loaded) select(loaded);
  else await load({ file: file("network"), table: file("nodes"), options: {}, example });
}

/**
 * @param {File} file
 * @returns {Promise<NamedBytes>}
 */
async function contents(file) {
  const buffer = await file.arrayBuffer().catch(() => {
    throw new InputError({
      place: file.name,
      fault: "It could not be read.",
      mend: "Open the files themselves, not their folder.",
    });
  });
  return { name: file.name, bytes: new Uint8Array(buffer) };
}

/**
 * @param {NamedBytes} file
 * @param {NamedBytes} [table]
 */
async function loadNetwork(file, table = waitingTable.value) {
  waitingTable.value = undefined;
  if (await load({ file, table, options: {} })) return true;
  // A fault in the table need not cost the network; the table's message stays on the screen.
  const { error } = failures.value[failures.value.length - 1];
  const tableFailed = table && error instanceof InputError && error.place.startsWith(table.name);
  return Boolean(tableFailed) && load({ file, options: {} });
}

/** Gives the waiting node table to the network in view. */
export async function attachWaitingTable() {
  const table = waitingTable.value;
  waitingTable.value = undefined;
  if (current.value && (await reload(current.value, { table }))) view.value = "data";
}

/**
 * Works out which of the files is a node table, and loads the rest as networks.
 * @param {File[]} files
 * @param {"table"} [role] where the person has said what the file is
 */
export async function openFiles(files, role) {
  failures.value = [];
  try {
    const all = await Promise.all(files.map(contents));
    const isTable = await Promise.all(
      all.map(({ bytes }) => role === "table" || pool.lane().call("looksLikeNodeTable", bytes)),
    );
    const [table, second] = all.filter((_, index) => isTable[index]);
    if (second) {
      throw new InputError({
        place: `${table.name} and ${second.name}`,
        fault: "Both look like node tables.",
        mend: "Open one table with its network. If one of them is an edge list, give it the header source,target.",
      });
    }
    const networks = all.filter((file) => file !== table);
    let loaded = false;
    for (const file of networks) loaded = (await loadNetwork(file, table)) || loaded;
    if (table && networks.length === 0) {
      waitingTable.value = table;
      // Replacing a table is asked about, since the new one may be meant for the next network.
      if (role || !current.value?.source.table) await attachWaitingTable();
    }
    if (loaded) view.value = "data";
  } catch (thrown) {
    failures.value = [...failures.value, { error: asError(thrown) }];
  }
}
