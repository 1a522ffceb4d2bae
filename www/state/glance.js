/** Provisional results: the same analysis with far fewer draws, to show while the real one runs. */

/** @import { Panel } from "../analyses/description.js" */
/** @import { Network } from "../engine/reading.js" */
/** @import { Control } from "../engine/runner.js" */

/** The real fit of a larger network takes so few sweeps that a short one would be no small part of it. */
const MOST_FITTED = { nodes: 5000, edges: 100_000 };
/** Resampling a larger cohort takes seconds even for a glance. */
const MOST_POOLED = { nodes: 400, weights: 10_000_000 };

export const BLOCKS_GLANCE = { chains: 2, burnIn: 40, sweeps: 40, temperatures: 1 };

/** @param {Network} network */
const weightsOf = ({ nodes, subjects }) => (subjects * nodes * (nodes - 1)) / 2;

/**
 * The options of a panel's very short run, if it is worth having.
 * @param {Panel<any> | undefined} panel
 * @param {Network} network
 */
export function glanceOf(panel, network) {
  return weightsOf(network) <= (panel?.mostGlanced ?? Infinity) ? panel?.glance : undefined;
}

/**
 * @param {Network} network
 * @param {{ ofCohort?: boolean }} [which] whether all its subjects are analysed
 */
export function hasGlanceableBlocks(network, { ofCohort = false } = {}) {
  return ofCohort
    ? network.nodes <= MOST_POOLED.nodes && weightsOf(network) <= MOST_POOLED.weights
    : network.nodes <= MOST_FITTED.nodes && network.edges <= MOST_FITTED.edges;
}

/**
 * A glance stops with the real run, and says in the same bar how far it has come.
 * @param {Control} control of the real run
 * @returns {Control}
 */
export function glancing({ signal, onProgress }) {
  return {
    signal,
    onProgress: ({ stage, done }) => onProgress?.({ stage, done, doing: "Taking a first look" }),
  };
}
