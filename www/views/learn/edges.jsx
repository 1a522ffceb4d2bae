/** A lesson's binary network as a matrix. */

import { INK } from "../../plots/colours.js";
import { Swatches } from "../../plots/legends.jsx";
import { Matrix } from "../../plots/matrix.jsx";
import { Figure } from "../parts/layout.jsx";

/** @import { Arrangement } from "../../plots/arrangement.js" */
/** @import { Cells } from "../../plots/cells.js" */
/** @import { Mark } from "../../plots/paint.js" */

const RAMP = { low: 0, high: 1, stops: [INK, INK] };

/** @param {{ title: string, about: string, cells: Cells, arrangement: Arrangement, marks?: Mark[], keys?: [string, string][] }} props */
export function Edges({ title, about, cells, arrangement, marks, keys = [] }) {
  return (
    <Figure title={title} about={about}>
      <Matrix
        label={`${title}, as a matrix of ${cells.size} nodes. ${about}`}
        cells={cells}
        ramp={RAMP}
        arrangement={arrangement}
        marks={marks}
        describe={(row, column) => [
          `Nodes ${row + 1} and ${column + 1}`,
          cells.at(row, column) ? "Edge" : "No edge",
        ]}
        small
      />
      <div class="legends">
        <Swatches items={[["edge", INK], ...keys]} />
      </div>
    </Figure>
  );
}
