/** Many intervals in the order of their middles. Those that fall on one pixel are drawn as one. */

import { line } from "d3-shape";
import { Chart } from "./chart.jsx";
import { INK } from "./colours.js";

/**
 * @param {object} props
 * @param {string} props.label the text alternative
 * @param {string} props.items what is ranked
 * @param {string} props.quantity
 * @param {{ median: number[], low: number[], high: number[] }} props.intervals
 * @param {string[]} props.colours later ones are drawn over earlier ones
 * @param {(item: number) => number} props.kindOf an item's position in `colours`
 * @param {number} [props.height]
 */
export function RankedIntervals({ label, items, quantity, intervals, colours, kindOf, height = 420 }) {
  const { median, low, high } = intervals;
  const order = [...median.keys()].sort((a, b) => median[a] - median[b]);
  const [least, most] = [low.reduce((a, b) => Math.min(a, b), 0), high.reduce((a, b) => Math.max(a, b), 0)];
  return (
    <Chart
      label={label}
      height={height}
      x={{ title: items, domain: [0, order.length + 1], whole: order.length < 10 }}
      y={{ title: quantity, domain: [least, most] }}
    >
      {(x, y) => {
        /** @type {Map<number, [number, number]>[]} */
        const spans = colours.map(() => new Map());
        /** @type {Map<number, number>} */
        const middles = new Map();
        order.forEach((item, rank) => {
          const [pixel, own] = [Math.round(x(rank + 1)) + 0.5, spans[kindOf(item)]];
          const [from, to] = own.get(pixel) ?? [Infinity, -Infinity];
          own.set(pixel, [Math.min(from, low[item]), Math.max(to, high[item])]);
          middles.set(pixel, y(median[item]));
        });
        return (
          <>
            {spans.map((own, kind) => (
              <path
                d={[...own].map(([pixel, [from, to]]) => `M${pixel} ${y(from)}V${y(to)}`).join("")}
                stroke={colours[kind]}
                stroke-width={Math.max(1, Math.min(6, 0.6 * (x(1) - x(0))))}
              />
            ))}
            <line stroke="#5b6572" x1={x.range()[0]} x2={x.range()[1]} y1={y(0)} y2={y(0)} />
            <path class="series" stroke={INK} d={line()([...middles]) ?? ""} />
          </>
        );
      }}
    </Chart>
  );
}
