/** Chains of whole numbers, set a little apart so that equal values do not hide each other. */

import { curveStepAfter, line } from "d3-shape";
import { Chart } from "./chart.jsx";
import { CATEGORIES } from "./colours.js";

const steps = line().curve(curveStepAfter);

/** @param {{ chains: { trace: number[], stride: number }[], burnIn: number, quantity: string, height: number }} props */
export function CountTrace({ chains, burnIn, quantity, height }) {
  const [{ stride, trace: first }] = chains;
  const last = Math.max(5, first.length * stride);
  // The first sweeps may lie far from the rest, and would flatten it.
  const settled = chains.flatMap(({ trace }) => trace.slice(trace.length / 8));
  const [low, high] = [Math.max(0, Math.min(...settled) - 1), Math.max(...settled) + 1];
  return (
    <Chart
      label={`${quantity} in each chain over ${last} sweeps`}
      height={height}
      x={{ title: "Sweep (burn-in shaded)", domain: [0, last], whole: true }}
      y={{ title: quantity, domain: [low, high], whole: true }}
    >
      {(x, y) => {
        const [bottom, top] = y.range();
        const gap = Math.min(2, 8 / chains.length);
        return [
          <rect
            class="shade"
            x={x(0)}
            y={top}
            width={x(Math.min(burnIn, last)) - x(0)}
            height={bottom - top}
          />,
          ...chains.map(({ trace }, chain) => {
            /** @param {number} count */
            const level = (count) =>
              Math.max(top, Math.min(bottom, y(count) + gap * (chain - (chains.length - 1) / 2)));
            const path = steps(trace.map((count, point) => [x(point * stride), level(count)]));
            return <path class="trace" stroke={CATEGORIES[chain % CATEGORIES.length]} d={path ?? ""} />;
          }),
        ];
      }}
    </Chart>
  );
}
