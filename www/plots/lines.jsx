/** Series over a run: the chains' traces, and a running estimate. */

import { line } from "d3-shape";
import { Chart, around } from "./chart.jsx";
import { CATEGORIES, INK } from "./colours.js";

/** From here on, the climb from the random start no longer sets the vertical scale. */
const SETTLED_SWEEPS = 60;

/** @param {{ chains: { trace: number[], stride: number }[], burnIn: number, quantity: string, height?: number }} props */
export function Trace({ chains, burnIn, quantity, height = 190 }) {
  const [{ stride, trace: first }] = chains;
  const last = Math.max(5, (first.length - 1) * stride);
  const skipped = last > SETTLED_SWEEPS ? Math.ceil(first.length / 25) : 0;
  return (
    <Chart
      label={`The ${quantity} of each chain over ${last} sweeps`}
      height={height}
      x={{ title: "Sweep", domain: [0, last], whole: true }}
      y={{ title: quantity, domain: around(chains.flatMap(({ trace }) => trace.slice(skipped))) }}
    >
      {(x, y) => (
        <>
          <rect
            class="shade"
            x={x(0)}
            width={x(Math.min(burnIn, last)) - x(0)}
            y={y.range()[1]}
            height={y.range()[0] - y.range()[1]}
          />
          {chains.map(({ trace }, chain) => {
            const colour = CATEGORIES[chain % CATEGORIES.length];
            /** @type {[number, number][]} */
            const points = trace.map((value, point) => [x(point * stride), Math.min(y(value), y.range()[0])]);
            const [[cx, cy]] = points.slice(-1);
            return (
              <>
                <path class="trace" stroke={colour} d={line()(points) ?? ""} />
                <circle cx={cx} cy={cy} r="2.5" fill={colour} />
              </>
            );
          })}
        </>
      )}
    </Chart>
  );
}

/** @param {{ points: [number, number][], reference?: number, names: [series: string, reference: string], quantity: string, height?: number }} props */
export function Trajectory({ points, reference, names, quantity, height = 220 }) {
  const [draws, final] = points[points.length - 1];
  const values = [...points.map(([, value]) => value), ...(reference === undefined ? [] : [reference])];
  return (
    <Chart
      label={`${names[0]} over ${draws} draws`}
      height={height}
      x={{ title: "Draws", domain: [0, draws], whole: true }}
      y={{ title: quantity, domain: around(values, 0.12) }}
    >
      {(x, y) => (
        <>
          <path
            class="series"
            stroke={CATEGORIES[5]}
            d={line()(points.map(([at, value]) => [x(at), y(value)])) ?? ""}
          />
          <text class="mark" x={x(draws)} y={y(final) + 16} text-anchor="end">
            {names[0]}
          </text>
          {reference !== undefined && (
            <>
              <line class="series" stroke={INK} x1={x(0)} x2={x(draws)} y1={y(reference)} y2={y(reference)} />
              <text class="mark" x={x(0) + 4} y={y(reference) - 7}>
                {names[1]}
              </text>
            </>
          )}
        </>
      )}
    </Chart>
  );
}
