/** Provisional results: the same analysis with far fewer draws, to show while the real one runs. */

/** @import { Network } from "../engine/reading.js" */

/** Beyond this many weights, even a glance takes seconds, which the real run can use better. */
const MOST_WEIGHTS = { network: 80_000, cohort: 2_000_000 };

/** The block model's sweeps pass over edges, not pairs, so it has limits of its own. */
const MOST_FITTED = { nodes: 5000, edges: 100_000 };

export const BLOCKS_GLANCE = { chains: 2, burnIn: 40, sweeps: 40, temperatures: 1 };

/**
 * @param {Network} network
 * @param {{ ofCohort?: boolean }} [which] whether all its subjects are analysed
 */
export function isGlanceable({ nodes, subjects }, { ofCohort = false } = {}) {
  const pairs = (nodes * (nodes - 1)) / 2;
  return pairs <= MOST_WEIGHTS.network && (!ofCohort || pairs * subjects <= MOST_WEIGHTS.cohort);
}

/**
 * @param {Network} network
 * @param {{ ofCohort: boolean }} which
 */
export function hasGlanceableBlocks(network, which) {
  const isSmall = network.nodes <= MOST_FITTED.nodes && network.edges <= MOST_FITTED.edges;
  return which.ofCohort ? isGlanceable(network, which) : isSmall;
}
