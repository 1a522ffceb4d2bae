/** A walk for the eye: on the test's fiber, but at a pace that a person can follow. */

import { useEffect, useMemo, useState } from "preact/hooks";
import { asError } from "../engine/errors.js";
import { asBlocks } from "../engine/gof.js";
import { pool } from "./pool.js";

/** @import { FiberModel } from "../../dist/engine/blocklens.js" */
/** @import { Network, Service } from "../engine/service.js" */

/** @typedef {"still" | "slow" | "fast"} Gait */

const PAUSES = { slow: 800, fast: 200 };

/**
 * @param {Network} network
 * @param {{ model: FiberModel, labels: number[] }} fiber
 * @param {Gait} gait
 */
export function useShownWalk(network, { model, labels }, gait) {
  const [resets, setResets] = useState(0);
  const [scene, setScene] = useState(/** @type {ReturnType<Service["moveWalk"]> | undefined} */ (undefined));
  const [error, setError] = useState(/** @type {Error | undefined} */ (undefined));
  const walk = useMemo(() => ({ id: pool.newId(), open: true }), [network, model, labels.join(), resets]);

  /** @param {Promise<typeof scene>} call */
  const show = (call) =>
    call.then(
      (next) => walk.open && setScene(next),
      (thrown) => walk.open && setError(asError(thrown)),
    );
  /** @param {number} skipped proposals to make before the move that is shown */
  const move = (skipped) => show(pool.lane().call("moveWalk", walk.id, skipped));

  useEffect(() => {
    setError(undefined);
    show(
      pool
        .lane()
        .call("openWalk", walk.id, network.packed, { model, blocks: asBlocks(labels), seed: resets }),
    );
    return () => {
      walk.open = false;
      pool
        .lane()
        .call("close", walk.id)
        .catch(() => {});
    };
  }, [walk]);

  useEffect(() => {
    if (gait === "still" || !scene || error) return undefined;
    const timer = setTimeout(() => move(gait === "fast" ? network.edges : 0), PAUSES[gait]);
    return () => clearTimeout(timer);
  }, [gait, scene, walk]);

  return { scene, error, step: () => move(0), reset: () => setResets(resets + 1) };
}
