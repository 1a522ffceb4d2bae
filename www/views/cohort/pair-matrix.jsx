/** A value for each pair of nodes as a matrix, by hemisphere and lobe. */

import { useMemo } from "preact/hooks";
import { weightRamp } from "../../plots/colours.js";
import { RampLegend, StripLegends } from "../../plots/legends.jsx";
import { Matrix } from "../../plots/matrix.jsx";
import { fixed } from "../../text/format.js";
import { Figure } from "../parts/layout.jsx";

/** @import { Cells } from "../../plots/cells.js" */
/** @import { Ramp } from "../../plots/colours.js" */
/** @import { Anatomy } from "./anatomy.js" */

/**
 * @param {number} size
 * @param {ArrayLike<number>} values of i < j, row by row
 * @param {number} diagonal
 * @returns {Cells}
 */
function pairCells(size, values, diagonal) {
  /** @type {(i: number, j: number) => number} */
  const at = (i, j) => (i > j ? at(j, i) : i === j ? diagonal : values[i * size - (i * (i + 3)) / 2 + j - 1]);
  return {
    size,
    at,
    isSparse: false,
    stored: size * size,
    forEach(visit, from = 0, to = Infinity) {
      for (let cell = from; cell < Math.min(to, size * size); cell++) {
        const [i, j] = [Math.floor(cell / size), cell % size];
        visit(i, j, at(i, j));
      }
    },
  };
}

/**
 * White at zero, and reaching a round number on both sides.
 * @param {number[]} values
 */
export function signedRamp(values) {
  const reach = Math.ceil(10 * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0.1)) / 10;
  return weightRamp(-reach, reach);
}

/**
 * @param {object} props
 * @param {string} props.title
 * @param {string} [props.about]
 * @param {string} props.quantity
 * @param {Anatomy} props.anatomy
 * @param {ArrayLike<number>} props.values
 * @param {Ramp} props.ramp
 * @param {(value: number) => string} [props.write]
 * @param {number} [props.diagonal]
 * @param {boolean} [props.keyed] with the key to the lobes' colours
 */
export function PairMatrix({
  title,
  about,
  quantity,
  anatomy,
  values,
  ramp,
  write,
  diagonal = 0,
  keyed = false,
}) {
  const { regions, arrangement, strips } = anatomy;
  const cells = useMemo(() => pairCells(regions.length, values, diagonal), [values]);
  /** @type {(row: number, column: number) => string[]} */
  const describe = (row, column) => {
    const value = cells.at(row, column);
    const lines = [
      regions[row].name,
      regions[column].name,
      `${quantity}: ${write?.(value) ?? fixed(value, 2)}`,
    ];
    return lines.slice(0, row === column ? 1 : 3);
  };
  return (
    <Figure title={title} about={about}>
      <Matrix {...{ cells, ramp, arrangement, strips, describe }} label={`${title}: ${quantity}`} />
      <div class="legends">
        <RampLegend title={quantity} ramp={ramp} />
        {keyed && <StripLegends strips={strips} />}
      </div>
    </Figure>
  );
}
