/** A reference distribution with the observed value against it. */

import { Chart, around } from "./chart.jsx";
import { CATEGORIES } from "./colours.js";

/**
 * @param {object} props
 * @param {string} props.quantity
 * @param {{ start: number, width: number, counts: number[] }} props.bins
 * @param {number} props.observed
 * @param {string} props.caption stands at the observed value
 * @param {number} [props.height]
 */
export function Histogram({ quantity, bins: { start, width, counts }, observed, caption, height = 142 }) {
  const domain = around([start, start + width * counts.length, observed]);
  const leftward = observed > (domain[0] + domain[1]) / 2;
  return (
    <Chart
      label={`${quantity} on the fiber; ${caption}`}
      height={height}
      x={{ title: quantity, domain }}
      y={{ title: "Samples", domain: [0, 1.25 * Math.max(...counts)], whole: true }}
    >
      {(x, y) => (
        <>
          {counts.map((count, bin) => (
            <rect
              x={x(start + bin * width)}
              width={Math.max(1, x(width) - x(0) - 0.5)}
              y={y(count)}
              height={y(0) - y(count)}
              fill="#7fa3c3"
            />
          ))}
          <line
            class="series"
            stroke={CATEGORIES[5]}
            x1={x(observed)}
            x2={x(observed)}
            y1={y(0)}
            y2={y.range()[1]}
          />
          <text
            class="mark"
            x={x(observed) + (leftward ? -6 : 6)}
            y={y.range()[1] + 11}
            text-anchor={leftward ? "end" : "start"}
          >
            {caption}
          </text>
        </>
      )}
    </Chart>
  );
}
