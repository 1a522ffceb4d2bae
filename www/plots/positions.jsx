/** Named values on one axis, a row for each, against a marked range. */

import { Chart, around } from "./chart.jsx";
import { CATEGORIES, INK } from "./colours.js";

const ROW_HEIGHT = 30;
const LONGEST_NAME = 28;

/**
 * @param {object} props
 * @param {string} props.label the text alternative
 * @param {string} props.quantity
 * @param {{ name: string, value: number, text: string }[]} props.points
 * @param {{ name: string, value: number, from?: number, doubtful?: boolean }[]} props.marks a line, or with `from` a range
 */
export function Positions({ label, quantity, points, marks }) {
  const rows = marks.length + points.length;
  const [low, high] = around(
    [...points, ...marks].map(({ value }) => value),
    0.06,
  );
  const start = Math.min(...marks.map(({ from }) => from ?? Infinity));
  const domain = /** @type {[number, number]} */ ([Number.isFinite(start) ? start : low, high]);
  return (
    <Chart label={label} height={rows * ROW_HEIGHT + 44} x={{ title: quantity, domain }}>
      {(x, y) => {
        /** @type {(row: number, value: number, text: string) => import("preact").VNode} */
        const caption = (row, value, text) => {
          const leftward = value > (domain[0] + domain[1]) / 2;
          return (
            <text
              class="mark"
              x={x(value) + (leftward ? -10 : 10)}
              y={(row + 0.5) * ROW_HEIGHT}
              dy="0.32em"
              text-anchor={leftward ? "end" : "start"}
            >
              {text}
            </text>
          );
        };
        return (
          <>
            {marks.map(({ value, from, doubtful }, row) => (
              <>
                {from !== undefined && (
                  <rect
                    class="shade"
                    x={x(from)}
                    width={x(value) - x(from)}
                    y={row * ROW_HEIGHT + 4}
                    height={y(1) - row * ROW_HEIGHT - 4}
                  />
                )}
                {/* The line breaks off where it would cross the captions of later marks. */}
                <path
                  class={doubtful ? "series dashed" : "series"}
                  stroke={doubtful ? CATEGORIES[5] : INK}
                  d={`M${x(value)} ${row * ROW_HEIGHT + 4}V${(row + 1) * ROW_HEIGHT}M${x(value)} ${marks.length * ROW_HEIGHT}V${y(1)}`}
                />
              </>
            ))}
            {marks.map(({ name, value }, row) => caption(row, value, name))}
            {points.map(({ name, value, text }, index) => (
              <>
                <circle
                  cx={x(value)}
                  cy={(marks.length + index + 0.5) * ROW_HEIGHT}
                  r="5"
                  fill={CATEGORIES[0]}
                />
                {caption(
                  marks.length + index,
                  value,
                  `${name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name}: ${text}`,
                )}
              </>
            ))}
          </>
        );
      }}
    </Chart>
  );
}
