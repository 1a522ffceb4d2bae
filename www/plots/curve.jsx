/** A function of a whole number, as joined points. */

import { line } from "d3-shape";
import { Chart } from "./chart.jsx";
import { INK } from "./colours.js";

/** @import { Axis } from "./chart.jsx" */

/** @param {{ label: string, points: [number, number][], across: string, y: Axis, height: number, describe: (point: [number, number]) => string }} props */
export function Curve({ label, points, across, y: yAxis, height, describe }) {
  const domain = /** @type {[number, number]} */ ([points[0][0] - 0.6, points[points.length - 1][0] + 0.6]);
  return (
    <Chart label={label} height={height} x={{ title: across, domain, whole: true }} y={yAxis}>
      {(x, y) => [
        <path class="series" stroke={INK} d={line()(points.map(([at, value]) => [x(at), y(value)])) ?? ""} />,
        ...points.map((point) => (
          <circle cx={x(point[0])} cy={y(point[1])} r="2.5" fill={INK}>
            <title>{describe(point)}</title>
          </circle>
        )),
      ]}
    </Chart>
  );
}
