/** How many subjects have each whole number. */

import { Chart } from "./chart.jsx";
import { INK } from "./colours.js";

/** @param {{ quantity: string, counts: Record<string, number> }} props */
export function Tally({ quantity, counts }) {
  const values = Object.keys(counts).map(Number);
  return (
    <Chart
      label={`Subjects by their ${quantity.toLowerCase()}`}
      height={220}
      x={{
        title: quantity,
        domain: [Math.max(1, values[0] - 1) - 0.6, Math.max(...values) + 1.6],
        whole: true,
      }}
      y={{ title: "Subjects", domain: [0, Math.max(...Object.values(counts))], whole: true }}
    >
      {(x, y) => {
        const width = Math.min(32, 0.78 * (x(1) - x(0)));
        return values.map((value) => {
          const top = y(counts[value]);
          return (
            <rect x={x(value) - width / 2} y={top} width={width} height={y(0) - top} fill={INK}>
              <title>{`${value}: ${counts[value]}`}</title>
            </rect>
          );
        });
      }}
    </Chart>
  );
}
