/**
 * What describes an analysis. Its command and flags, its library call, its form and panel in the page, its links, its
 * place in a project and its exports all come from this.
 */

/** @import { ReadOptions } from "../../dist/engine/blocklens.js" */
/** @import { NetworkData } from "../document/network-figures.js" */
/** @import { Finding, ResultDocument } from "../document/parts.js" */
/** @import { Options, Typed } from "../engine/options.js" */
/** @import { Lane, Pool } from "../engine/pool.js" */
/** @import { Network } from "../engine/reading.js" */
/** @import { Control } from "../engine/runner.js" */

/**
 * A preparation of the data that the page offers with one click.
 * @typedef {{ label: string, help: string, preparation: ReadOptions }} Suggestion
 */

/** @typedef {{ version: string, seed: number, settings: Record<string, any> }} AnyReport */
/** @typedef {{ name: string, labels: number[] }} NamedPartition */

/**
 * @template [Asked=any] the options of its library call
 * @template {{ report: any }} [Outcome=any] its report, with whatever else its document needs
 * @template [Input=Network]
 * @typedef {object} Analysis
 * @property {string} name of its command and of its library call
 * @property {string} title
 * @property {string} summary for the command line's help
 * @property {"network" | "pooled" | "cohort" | "series"} input one subject's network; a cohort's networks as one; a cohort; or a table of observations
 * @property {Options} options
 * @property {(pool: Pool, input: Input, options: Asked, control: Control & { onPartial?: (partial: any) => void }) => Promise<Outcome>} run in a panel, a partial outcome is shown like a final one
 * @property {(lane: Lane, input: Input, outcome: Outcome) => Promise<Outcome>} [illustrate] adds what only the figures need
 * @property {(outcome: Outcome, data: [Input] extends [Network] ? NetworkData : { title: string }) => ResultDocument} document
 * @property {(report: Outcome["report"]) => object} [repeats] the options that repeat a report, where its settings do not say them
 * @property {string} [under] the command that runs it when given the flag of its name, if it has none of its own
 * @property {(options: any) => object} [otherNetworks] lets it test another network's blocks, which are fitted with these options
 * @property {Panel<Outcome>} [panel] without one, the page has a view that was made for it, or none
 */

/**
 * @template Outcome
 * @typedef {object} Panel
 * @property {"blocks" | "cohort"} view as a model of the Blocks view, or a tab of the Cohort view
 * @property {Finding} question stands where the answer will
 * @property {(network: Network) => boolean} [suits] whether it is offered
 * @property {(network: Network) => boolean} [leads] whether it is the one that its view opens on
 * @property {(network: Network) => string | false} [lacks] what a subject table must have before it can run
 * @property {object} [glance] options for a very short run, whose result is shown as provisional
 * @property {number} [mostGlanced] the weights, over all subjects, beyond which that run would take about as long as the real one
 * @property {(network: Network) => Typed} [propose] what its form holds at first
 * @property {(data: NetworkData) => Suggestion[]} [suggest]
 * @property {(outcome: Outcome) => NamedPartition[]} [partitions] that it found, for other analyses to compare with
 * @property {(pool: Pool, network: Network, outcome: Outcome, rivals: NamedPartition[]) => Promise<Outcome>} [against] adds comparisons with partitions from elsewhere
 */

/**
 * A run whose report is all that it gives.
 * @template {unknown[]} Parameters
 * @template Found
 * @param {(...parameters: Parameters) => Promise<Found>} run
 * @returns {(...parameters: Parameters) => Promise<{ report: Found }>}
 */
export function reporting(run) {
  return async (...parameters) => ({ report: await run(...parameters) });
}

/**
 * An analysis's outcome, with what its figures need.
 * @template Asked
 * @template {{ report: any }} Outcome
 * @param {Analysis<Asked, Outcome>} analysis
 * @param {Parameters<Analysis<Asked, Outcome>["run"]>} parameters
 */
export async function runIllustrated(analysis, ...parameters) {
  const [pool, input] = parameters;
  const outcome = await analysis.run(...parameters);
  return (await analysis.illustrate?.(pool.lane(), input, outcome)) ?? outcome;
}
