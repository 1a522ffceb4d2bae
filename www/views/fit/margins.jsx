/** The statistics that a fiber holds still, counted afresh from the walking graph, beside those it frees. */

import { denseCells } from "../../plots/cells.js";
import { byLabel } from "../../plots/arrangement.js";
import { Chart } from "../../plots/chart.jsx";
import { INK, weightRamp } from "../../plots/colours.js";
import { RampLegend } from "../../plots/legends.jsx";
import { Matrix } from "../../plots/matrix.jsx";
import { counted } from "../../text/format.js";
import { Figure, Table } from "../parts/layout.jsx";

/** @import { FiberModel, Margins as Counted } from "../../../dist/engine/blocklens.js" */

/** More blocks than this are drawn as colours, not numbers. */
const TABLED_BLOCKS = 14;

/** @param {{ margins: Counted, blockNames: string[] }} props */
function BlockEdges({ margins: { blockEdges, degreeSums }, blockNames }) {
  if (blockEdges.length > TABLED_BLOCKS) {
    const ramp = weightRamp(0, Math.max(...blockEdges.flat()));
    return (
      <>
        <Matrix
          label="The edges of each block pair"
          cells={denseCells(blockEdges.flat())}
          ramp={ramp}
          arrangement={byLabel(blockNames.map((_, index) => index + 1))}
          describe={(row, column) => [
            `${blockNames[row]} and ${blockNames[column]}: ${counted(blockEdges[row][column], "edge")}`,
            `Degree sum of ${blockNames[row]}: ${degreeSums[row]}`,
          ]}
          small
        />
        <div class="legends">
          <RampLegend title="Edges" ramp={ramp} />
        </div>
      </>
    );
  }
  const rows = blockEdges.map((edges, block) => [
    blockNames[block],
    ...edges.map((count, other) => (other <= block ? count : "")),
  ]);
  return (
    <div class={blockNames.length > 6 ? "tally tight" : "tally"}>
      <Table label="Edges of each block pair" rows={[["", ...blockNames], ...rows, ["Σ", ...degreeSums]]} />
    </div>
  );
}

/** @param {{ margins: Counted, model: FiberModel, blockNames: string[], order: number[] }} props */
export function Margins({ margins, model, blockNames, order }) {
  const { degrees } = margins;
  return (
    <div class="stack">
      <Figure
        title="Edges by block pair"
        about={model === "additive" ? "Only the degree sums, Σ, are fixed." : "Fixed; Σ sums degrees."}
      >
        <BlockEdges margins={margins} blockNames={blockNames} />
      </Figure>
      <Figure title="Degrees" about={model === "beta" ? "Fixed." : "Free to change."}>
        <Chart
          label="Each node's degree"
          height={150}
          x={{ title: "Nodes in block order", domain: [0, order.length], whole: true }}
          y={{ title: "Degree", domain: [0, Math.max(...degrees)], whole: true }}
        >
          {(x, y) => (
            <path
              fill={model === "beta" ? INK : "#aab4c0"}
              d={`M${x(0)} ${y(0)}${order.map((node, place) => `V${y(degrees[node])}H${x(place + 1)}`).join("")}V${y(0)}z`}
            />
          )}
        </Chart>
      </Figure>
    </div>
  );
}
