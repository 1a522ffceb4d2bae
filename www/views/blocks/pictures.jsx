/** The two matrices and the trace: live while the chains run, and then the result. */

import { useMemo } from "preact/hooks";
import { byLabel, largestFirst } from "../../plots/arrangement.js";
import { Bars } from "../../plots/bars.jsx";
import { denseCells } from "../../plots/cells.js";
import { UNIT_GREENS } from "../../plots/colours.js";
import { RampLegend } from "../../plots/legends.jsx";
import { Trace } from "../../plots/lines.jsx";
import { Matrix } from "../../plots/matrix.jsx";
import { counted, percent } from "../../text/format.js";
import { Adjacency, AdjacencyLegend, bySide, describeNode, useStrips } from "../parts/adjacency.jsx";
import { Figure } from "../parts/layout.jsx";

/** @import { Analysis } from "../../state/analysis.js" */
/** @import { Dataset } from "../../state/dataset.js" */

/** @param {{ dataset: Dataset, analysis: Analysis, result: Analysis["result"]["value"] }} props */
export function Pictures({ dataset, analysis, result }) {
  const live = analysis.live.value;
  const strips = useStrips(dataset);
  const arrangement = useMemo(() => {
    const present = live?.chains[0].labels ?? [];
    const labels = result?.report.estimate.labels ?? (live?.unhurried ? present : largestFirst(present));
    return bySide(dataset, byLabel(labels, { tieBreaks: strips.map(({ codes }) => codes) }));
  }, [result ?? live]);
  const square = useMemo(() => ({ ...arrangement, rows: undefined }), [arrangement]);
  const shares = (result ?? live)?.coClustering;
  const cells = useMemo(() => (shares?.length ? denseCells(shares) : undefined), [shares]);
  const blocks = counted(arrangement.groups.length, "block");
  const { burnIn, supervise, chains } = analysis.settings;
  return (
    <div class="pictures">
      <Figure
        title="Network"
        about={dataset.network.directed ? "In block order; rows send edges." : "Nodes in block order."}
      >
        <Adjacency
          dataset={dataset}
          arrangement={arrangement}
          label={`The adjacency matrix, sorted into ${blocks}`}
        />
        <AdjacencyLegend dataset={dataset} />
      </Figure>
      <Figure title="Co-clustering" about={cells && (result ? "The same order." : "The first chain so far.")}>
        {cells ? (
          <>
            <Matrix
              label={`How often two nodes share a block, sorted into ${blocks}`}
              cells={cells}
              ramp={UNIT_GREENS}
              arrangement={square}
              strips={strips}
              describe={(row, column) => [
                describeNode(dataset, row),
                describeNode(dataset, column),
                `Together in ${percent(cells.at(row, column))} of draws`,
              ]}
            />
            <div class="legends">
              <RampLegend title="Probability of sharing a block" ramp={UNIT_GREENS} />
            </div>
          </>
        ) : (
          <p class="placeholder square">
            {dataset.network.nodes > 2000
              ? "Not drawn for more than 2,000 nodes."
              : "Drawn when the run ends."}
          </p>
        )}
      </Figure>
      <div class="stack">
        <Figure title="Trace" about={`${counted(chains, "chain")}; burn-in is shaded.`}>
          {live && (
            <Trace
              chains={live.chains}
              burnIn={burnIn}
              quantity={supervise.length === 0 ? "ln joint" : "ln joint + constant"}
            />
          )}
        </Figure>
        <Figure title="Number of blocks" about="In single draws.">
          {result ? (
            <Bars
              label="The posterior distribution of the number of blocks"
              quantity="Blocks"
              height={190}
              shares={Object.entries(result.report.blockCount).map(([count, share]) => [
                Number(count),
                share,
              ])}
            />
          ) : (
            <p class="placeholder">Drawn when the run ends.</p>
          )}
        </Figure>
      </div>
    </div>
  );
}
