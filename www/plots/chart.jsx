/** The frame of a chart: it follows its container's width, and labels both axes. */

import { scaleLinear } from "d3-scale";
import { useWidth } from "./use-width.js";

/** @typedef {import("d3-scale").ScaleLinear<number, number>} Scale */

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {[number, number]} domain
 * @property {boolean} [whole] ticks on whole numbers only
 * @property {string} [format] a d3 format
 */

/**
 * @param {Scale} scale
 * @param {Axis} axis
 * @param {number} count
 * @returns {[number, string][]}
 */
function ticks(scale, { whole, format }, count) {
  const write = scale.tickFormat(count, whole ? ",d" : format);
  return scale
    .ticks(count)
    .filter((tick) => !whole || Number.isInteger(tick))
    .map((tick) => [Math.round(scale(tick)), write(tick)]);
}

/**
 * @param {object} props
 * @param {string} props.label the text alternative
 * @param {number} props.height
 * @param {Axis} props.x
 * @param {Axis} [props.y] without it, y runs from 0 at the top to 1
 * @param {(x: Scale, y: Scale) => import("preact").ComponentChildren} props.children
 */
export function Chart({ label, height, x: xAxis, y: yAxis, children }) {
  const [container, width] = useWidth();
  const floor = height - 36;
  const y = yAxis ? scaleLinear(yAxis.domain, [floor, 8]).nice(4) : scaleLinear([0, 1], [0, floor]);
  const yTicks = yAxis ? ticks(y, yAxis, 4) : [];
  const left = yAxis ? 26 + 6.5 * Math.max(...yTicks.map(([, text]) => text.length)) : 18;
  const right = Math.max(left + 1, width - 18);
  const x = scaleLinear(xAxis.domain, [left, right]);
  return (
    <div class="chart" ref={container} style={{ height: `${height}px` }}>
      {width > 0 && (
        <svg width={width} height={height} role="img" aria-label={label}>
          {yTicks.map(([at, text]) => (
            <g transform={`translate(0 ${at + 0.5})`}>
              <line class="grid" x1={left} x2={right} />
              <text x={left - 6} dy="0.32em" text-anchor="end">
                {text}
              </text>
            </g>
          ))}
          {yAxis && (
            <text
              class="axis-title"
              transform={`translate(10 ${floor / 2 + 4}) rotate(-90)`}
              text-anchor="middle"
            >
              {yAxis.title}
            </text>
          )}
          {children(x, y)}
          <line class="axis" x1={left} x2={right} y1={floor + 0.5} y2={floor + 0.5} />
          {ticks(
            x,
            xAxis,
            Math.max(3, (right - left) / (xAxis.whole && xAxis.domain[1] < 100 ? 32 : 80)),
          ).map(([at, text]) => (
            <g transform={`translate(${at + 0.5} ${floor})`}>
              <line class="axis" y2="4" />
              <text y="16" text-anchor="middle">
                {text}
              </text>
            </g>
          ))}
          <text class="axis-title" x={(left + right) / 2} y={height - 3} text-anchor="middle">
            {xAxis.title}
          </text>
        </svg>
      )}
    </div>
  );
}

/**
 * A domain around the values, never empty.
 * @param {number[]} values
 * @param {number} [room] the share to add at each end
 * @returns {[number, number]}
 */
export function around(values, room = 0.04) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const extra = high - low > 1e-6 ? room * (high - low) : 1;
  return [low - extra, high + extra];
}
