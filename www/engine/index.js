/** The library's entry: `const engine = await load()`. */

import { runAffiliation } from "./affiliation.js";
import { blocksOf, compareModels } from "./compare.js";
import { direct } from "./direct.js";
import { mergeReports } from "./each-saved.js";
import { eachSubject } from "./each.js";
import { InputError, given } from "./errors.js";
import { FactorChain } from "./factor-chain.js";
import { SERIES_OPTIONS } from "./factor-options.js";
import { runFactors } from "./factors.js";
import { runFit } from "./fit.js";
import { GibbsChain } from "./gibbs.js";
import { runGof, scanGof } from "./gof.js";
import { runGroups } from "./groups.js";
import { engineModule, withPool } from "./node-pool.js";
import { PRIOR_OPTIONS, READ_OPTIONS, checkOptions } from "./options.js";
import { runRegress } from "./regress.js";
import { VERSION, inspectReport } from "./report.js";
import { service } from "./service.js";
import { FiberWalk } from "./walk.js";
import { AffiliationChain } from "./weighted-gibbs.js";

export { EngineError, InputError } from "./errors.js";

/** @import { Design, FitRequest, ReadOptions } from "../../dist/engine/blocklens.js" */
/** @import { CompareOptions } from "./compare.js" */
/** @import { FactorChainOptions } from "./factor-chain.js" */
/** @import { Series } from "./factor-service.js" */
/** @import { FactorOptions } from "./factors.js" */
/** @import { Control, FitOptions } from "./fit.js" */
/** @import { GibbsOptions } from "./gibbs.js" */
/** @import { GofOptions } from "./gof.js" */
/** @import { SortedFile } from "./reading.js" */
/** @import { Network } from "./service.js" */
/** @import { WalkOptions } from "./walk.js" */

/** @typedef {Uint8Array | ArrayBuffer | string} Contents */
/** @typedef {{ name?: string, bytes: Contents }} Input */
/** @typedef {{ nodes?: Input, subjects?: Input }} Tables */
/** @typedef {typeof engine} Engine */

/**
 * @param {Contents} contents
 * @param {string} name
 */
function namedBytes(contents, name) {
  if (typeof contents === "string") return { name, bytes: new TextEncoder().encode(contents) };
  if (contents instanceof Uint8Array) return { name, bytes: contents };
  if (contents instanceof ArrayBuffer) return { name, bytes: new Uint8Array(contents) };
  throw new InputError({
    place: name,
    fault: "These are not a file's contents.",
    mend: "Give a Uint8Array, an ArrayBuffer or a string.",
  });
}

/**
 * @param {Network} network
 * @returns {Network}
 */
function checkNetwork(network) {
  if (network?.packed instanceof Uint8Array) return network;
  throw new InputError({
    place: "network",
    fault: "This is not a network.",
    mend: "Give what readNetwork or simulate returned.",
  });
}

/**
 * @param {Input[]} files networks, zips of them, and perhaps their tables
 * @param {ReadOptions & Tables} [options]
 * @returns {Network}
 */
function readCohort(files, { nodes, subjects, ...options } = {}) {
  const checked = checkOptions(options, READ_OPTIONS);
  if (!Array.isArray(files) || files.length === 0)
    throw new InputError({
      place: "files",
      fault: "There are none.",
      mend: "Give a list of { name, bytes }.",
    });
  /** @type {(role: "nodes" | "subjects", table?: Input) => SortedFile[]} */
  const named = (role, table) =>
    table ? [{ ...namedBytes(table.bytes, table.name ?? `the ${role.slice(0, -1)} table`), role }] : [];
  const tables = [...named("nodes", nodes), ...named("subjects", subjects)];
  const inputs = files.map((file, index) => namedBytes(file?.bytes, file?.name ?? String(index + 1)));
  return direct(() => service.readFiles(service.sortFiles(inputs, { tables, isNetwork: true }), checked));
}

/**
 * What the block model fits: all the subjects of a cohort, unless one was asked for.
 * @param {Network} network
 */
function pooled(network) {
  return checkNetwork(network).preparation.subject === undefined
    ? direct(() => service.pool(network))
    : network;
}

const engine = {
  version: VERSION,

  /**
   * @param {Contents} contents a network in any format; a stack or a zip gives a cohort
   * @param {string} [name] the file's name, for messages
   * @param {ReadOptions & Tables} [options]
   */
  readNetwork: (contents, name = "network", options = {}) => readCohort([{ name, bytes: contents }], options),

  readCohort,
  pooled,

  /**
   * One subject of a cohort, as a network of its own.
   * @param {Network} network
   * @param {number} index counted from 0
   * @returns {Network}
   */
  subject(network, index) {
    const { cohort, preparation } = checkNetwork(network);
    const packed = (cohort?.packed ?? [network.packed])[index];
    if (!packed) {
      const mend = `Give a whole number from 0 to ${network.subjects - 1}.`;
      throw new InputError({ place: "subject", fault: `There is no subject ${index}.`, mend });
    }
    return {
      ...direct(() => service.describe(packed)),
      preparation: given({ ...preparation, subject: cohort?.ids[index] }),
      packed,
    };
  },

  /** @param {Design} design */
  simulate: (design) => direct(() => service.simulate(design)),

  /** @param {Network} network */
  inspect: (network) => inspectReport(checkNetwork(network)),

  /**
   * @param {Network} network
   * @returns {[from: number, to: number, weight: number][]} nodes counted from 0
   */
  edges(network) {
    const pairs = direct(() => service.pairs(checkNetwork(network).packed));
    return Array.from({ length: network.edges }, (_, edge) => [
      pairs[3 * edge],
      pairs[3 * edge + 1],
      pairs[3 * edge + 2],
    ]);
  },

  /**
   * The prior distribution of the number of blocks.
   * @param {number} nodes
   * @param {Pick<FitRequest, "prior" | "expectBlocks">} [options]
   */
  priorBlocks: (nodes, options = {}) =>
    direct(() => service.priorBlocks(nodes, checkOptions(options, PRIOR_OPTIONS))),

  /**
   * @param {Network} network
   * @param {GibbsOptions} [options]
   */
  gibbs: (network, options = {}) => new GibbsChain(pooled(network), options),

  /**
   * @param {Network} network
   * @param {FitOptions & Control} [options]
   */
  fit: (network, { signal, onProgress, ...options } = {}) =>
    withPool((pool) => runFit(pool, pooled(network), options, { signal, onProgress })),

  /**
   * @param {Network} network
   * @param {CompareOptions & Control} [options]
   */
  compare: (network, { signal, onProgress, ...options } = {}) =>
    withPool((pool) => compareModels(pool, pooled(network), options, { signal, onProgress })),

  blocksOf,

  /**
   * @param {Network} cohort
   * @param {Parameters<typeof eachSubject>[2]} analysis
   * @param {Parameters<typeof eachSubject>[3]} [options]
   */
  eachSubject: (cohort, analysis, options) =>
    withPool((pool) => eachSubject(pool, checkNetwork(cohort), analysis, options)),

  /**
   * @param {unknown[]} reports of the shards of one job, as objects or as JSON
   * @param {{ by?: string }} [options]
   */
  merge: (reports, options) => withPool((pool) => mergeReports(pool.lane(), reports, options)),

  /**
   * @param {Network} network
   * @param {WalkOptions} [options]
   */
  fiberWalk: (network, options = {}) => new FiberWalk(checkNetwork(network), options),

  /** @type {(contents: Contents, name?: string, options?: ReadOptions & { nodes?: Input }) => Series} */
  readSeries(contents, name = "table", { nodes, ...options } = {}) {
    const table = nodes && namedBytes(nodes.bytes, nodes.name ?? "the node table");
    return direct(() =>
      service.readFactorTable(namedBytes(contents, name), table, checkOptions(options, SERIES_OPTIONS)),
    );
  },

  /** @type {(series: Series, options?: FactorOptions & Control) => ReturnType<typeof runFactors>} */
  factors: (series, { signal, onProgress, ...options } = {}) =>
    withPool((pool) => runFactors(pool, series, options, { signal, onProgress })),

  /** @type {(series: Series, options?: FactorChainOptions) => FactorChain} */
  factorChain: (series, options = {}) => new FactorChain(series, options),

  /**
   * @param {Network} network
   * @param {GofOptions & Control} [options]
   */
  gof: (network, { signal, onProgress, ...options } = {}) =>
    withPool((pool) => runGof(pool, checkNetwork(network), options, { signal, onProgress })),

  /**
   * @param {Network} network
   * @param {Parameters<typeof scanGof>[2] & Control} options
   */
  scan: (network, { signal, onProgress, ...options }) =>
    withPool((pool) => scanGof(pool, checkNetwork(network), options, { signal, onProgress })),

  /**
   * @param {Network} network
   * @param {import("./affiliation.js").AffiliationOptions & Control} [options]
   */
  affiliation: (network, { signal, onProgress, ...options } = {}) =>
    withPool((pool) => runAffiliation(pool, pooled(network), options, { signal, onProgress })),

  /**
   * @param {Network} cohort
   * @param {import("./groups.js").GroupsOptions & Control} [options]
   */
  groups: (cohort, { signal, onProgress, ...options } = {}) =>
    withPool((pool) => runGroups(pool, checkNetwork(cohort), options, { signal, onProgress })),

  /**
   * @param {Network} cohort
   * @param {import("./regress.js").RegressOptions & Control} [options]
   */
  regress: (cohort, { signal, onProgress, ...options } = {}) =>
    withPool((pool) => runRegress(pool, checkNetwork(cohort), options, { signal, onProgress })),

  /**
   * @param {Network} network
   * @param {{ classes?: number, seed?: number }} [options]
   */
  affiliationChain: (network, options = {}) => new AffiliationChain(pooled(network), options),
};

export async function load() {
  service.start(await engineModule());
  return engine;
}
