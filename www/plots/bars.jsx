/** A distribution over whole numbers. */

import { percent } from "../text/format.js";
import { Chart } from "./chart.jsx";
import { INK } from "./colours.js";

/** @param {{ label: string, quantity: string, shares: [number, number][], height?: number }} props */
export function Bars({ label, quantity, shares, height = 160 }) {
  const values = shares.map(([value]) => value);
  const domain = /** @type {[number, number]} */ ([
    Math.max(Math.min(1, ...values), Math.min(...values) - 1) - 0.6,
    Math.max(...values) + 1.6,
  ]);
  const tallest = Math.max(...shares.map(([, share]) => share));
  return (
    <Chart
      label={label}
      height={height}
      x={{ title: quantity, domain, whole: true }}
      y={{ title: "Probability", domain: [0, tallest], format: "~%" }}
    >
      {(x, y) => {
        const width = Math.min(32, 0.78 * (x(1) - x(0)));
        return shares.map(([value, share]) => (
          <rect x={x(value) - width / 2} width={width} y={y(share)} height={y(0) - y(share)} fill={INK}>
            <title>{`${value}: ${percent(share, 1)}`}</title>
          </rect>
        ));
      }}
    </Chart>
  );
}
