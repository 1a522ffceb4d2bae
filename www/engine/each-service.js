/** What a worker does for a job on every subject, beyond the analyses themselves. */

import * as wasm from "../../dist/engine/blocklens.js";

export const eachService = {
  subjectSeeds: wasm.subjectSeeds,
  overlapShares: wasm.overlapShares,
  overlapDifference: wasm.overlapDifference,
  controlDiscoveries: wasm.controlDiscoveries,

  /** @param {Uint8Array[]} networks */
  checksums: (networks) => networks.map((network) => wasm.networkChecksum(network)),
};
