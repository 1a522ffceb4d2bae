/** The network changing as it walks its fiber, beside what stands still and the growing histograms. */

import { useMemo, useState } from "preact/hooks";
import { byLabel } from "../../plots/arrangement.js";
import { countedCells } from "../../plots/cells.js";
import { CATEGORIES, INK, weightRamp } from "../../plots/colours.js";
import { RampLegend, Swatches } from "../../plots/legends.jsx";
import { Matrix } from "../../plots/matrix.jsx";
import { prefersStillness } from "../../plots/motion.js";
import { useShownWalk } from "../../state/shown-walk.js";
import { counted, fixed } from "../../text/format.js";
import { describeNode } from "../parts/adjacency.jsx";
import { Figure } from "../parts/layout.jsx";
import { ErrorNotice } from "../parts/notices.jsx";
import { Reference } from "./histograms.jsx";
import { Margins } from "./margins.jsx";

/** @import { FiberModel } from "../../../dist/engine/blocklens.js" */
/** @import { FiberReport } from "../../engine/gof.js" */
/** @import { Dataset } from "../../state/dataset.js" */

const REMOVED = CATEGORIES[5];
const ADDED = CATEGORIES[4];

/** @param {{ dataset: Dataset, fiber: FiberReport, model: FiberModel, testing: boolean, children?: import("preact").ComponentChildren }} props */
export function WalkPictures({ dataset, fiber, model, testing, children }) {
  const { network } = dataset;
  const { labels, blockNames } = fiber;
  const [walking, setWalking] = useState(!prefersStillness());
  const { scene, error, step, reset } = useShownWalk(
    network,
    { model, labels },
    walking ? (testing ? "fast" : "slow") : "still",
  );
  const arrangement = useMemo(
    () => byLabel(labels, { name: (label) => blockNames[label - 1] }),
    [labels.join()],
  );
  const picture = useMemo(() => {
    if (!scene) return undefined;
    const { cells, most } = countedCells(network.nodes, scene.ends);
    /** @type {(pairs: [number, number][] | undefined, colour: string) => import("../../plots/paint.js").Mark[]} */
    const marked = (pairs = [], colour) =>
      pairs.flatMap(([u, v]) => [
        { row: u, column: v, colour },
        { row: v, column: u, colour },
      ]);
    return {
      cells,
      ramp: weightRamp(0, most),
      marks: [...marked(scene.move?.removed, REMOVED), ...marked(scene.move?.added, ADDED)],
    };
  }, [scene]);
  if (error) return <ErrorNotice error={error} />;
  if (!scene || !picture) return null;
  const { accepted, proposals, statistic } = scene.margins;
  return (
    <>
      {" "}
      <div class="run" role="group" aria-label="Walk">
        <button class="steady" onClick={() => setWalking(!walking)}>
          {walking ? "Pause" : "Walk"}
        </button>
        <button
          onClick={() => {
            setWalking(false);
            step();
          }}
        >
          One move
        </button>
        <button
          onClick={() => {
            setWalking(false);
            reset();
          }}
        >
          Back to the observed
        </button>
        {children}
      </div>
      <div class="pictures walk">
        <Figure
          title="The walk"
          about={
            proposals
              ? `After ${counted(accepted, "move")}; χ² = ${fixed(statistic)}.`
              : `The observed network; χ² = ${fixed(statistic)}.`
          }
        >
          <Matrix
            label={`The network after ${counted(accepted, "move")} on its fiber, in block order`}
            {...picture}
            arrangement={arrangement}
            describe={(row, column) => [
              describeNode(dataset, row),
              describeNode(dataset, column),
              counted(picture.cells.at(row, column), "edge"),
            ]}
          />
          <div class="legends">
            {network.weighted && <RampLegend title="Edges" ramp={picture.ramp} />}
            <Swatches
              items={[
                .../** @type {[string, string][]} */ (network.weighted ? [] : [["edge", INK]]),
                ["just removed", REMOVED],
                ["just added", ADDED],
              ]}
            />
          </div>
        </Figure>
        <Margins margins={scene.margins} model={model} blockNames={blockNames} order={arrangement.order} />
        <Figure
          title="Reference distributions"
          about={`${counted(fiber.walk.samples, "sample")}${fiber.probability < 1 ? " on the likeliest fiber" : ""}.`}
        >
          <div class="stack">
            {fiber.checks.map((check) => (
              <Reference check={check} />
            ))}
          </div>
        </Figure>
      </div>
    </>
  );
}
