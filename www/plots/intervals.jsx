/** Estimates between −1 and 1 with their intervals, side by side, for named things. */

import { scaleLinear } from "d3-scale";
import { useState } from "preact/hooks";
import { fixed } from "../text/format.js";
import { INK } from "./colours.js";
import { useWidth } from "./use-width.js";

/** @typedef {{ name: string, mean: number, low: number, high: number }} Estimate */

/** For an interval that holds zero. */
export const UNSURE = "#a3acb8";

const PLOT_HEIGHT = 104;
const LEFT = 44;
/** Names are written where each has this much room, and cut to this many letters. */
const NAME_PIXELS = 8.5;
const NAME_LETTERS = 20;

/** @param {{ label: string, quantity: string, estimates: Estimate[], named: boolean }} props */
export function Intervals({ label, quantity, estimates, named }) {
  const [container, width] = useWidth();
  const [hovered, setHovered] = useState(-1);
  const step = Math.max(1, width - LEFT) / estimates.length;
  /** @param {number} index */
  const x = (index) => LEFT + (index + 0.5) * step;
  const y = scaleLinear([-1, 1], [PLOT_HEIGHT - 7, 7]);
  const names = estimates.map(({ name }) =>
    name.length > NAME_LETTERS ? `${name.slice(0, NAME_LETTERS - 1)}…` : name,
  );
  const longest = 6 * Math.max(...names.map((name) => name.length));
  const [upright, fits] = [longest + 6 < step, step >= NAME_PIXELS];
  const height = PLOT_HEIGHT + (!named ? 0 : upright || !fits ? 18 : longest + 6);
  const shown = estimates[hovered];

  /** @param {boolean} sure */
  const marks = (sure) => {
    /** @param {(estimate: Estimate, at: number) => string} draw */
    const path = (draw) =>
      estimates
        .map((one, index) => (sure === (one.low > 0 || one.high < 0) ? draw(one, x(index)) : ""))
        .join("");
    return (
      <g stroke={sure ? INK : UNSURE} stroke-linecap="round">
        <path
          stroke-width={Math.min(1.25, step / 2)}
          d={path(({ low, high }, at) => `M${at},${y(low)}V${y(high)}`)}
        />
        <path
          stroke-width={Math.max(2, Math.min(6, step / 2))}
          d={path(({ mean }, at) => `M${at},${y(mean)}h0`)}
        />
      </g>
    );
  };
  return (
    <div
      class="chart intervals"
      ref={container}
      style={{ height: `${height}px` }}
      onPointerMove={({ clientX, currentTarget }) =>
        setHovered(Math.floor((clientX - currentTarget.getBoundingClientRect().left - LEFT) / step))
      }
      onPointerLeave={() => setHovered(-1)}
    >
      <svg width={width} height={height} role="img" aria-label={label}>
        {shown && <rect class="shade" x={x(hovered - 0.5)} width={step} height={PLOT_HEIGHT} />}
        {[-1, 0, 1].map((tick) => (
          <g transform={`translate(0 ${Math.round(y(tick)) + 0.5})`}>
            <line class={tick ? "grid" : "axis"} x1={LEFT} x2={width} />
            <text x={LEFT - 6} dy="0.32em" text-anchor="end">
              {fixed(tick, 0)}
            </text>
          </g>
        ))}
        <text transform={`translate(10 ${y(0)}) rotate(-90)`} text-anchor="middle">
          {quantity}
        </text>
        {marks(false)}
        {marks(true)}
        {named &&
          fits &&
          names.map((name, index) => (
            <text
              class={upright ? undefined : "turned"}
              transform={`translate(${x(index)} ${PLOT_HEIGHT + (upright ? 7 : 0)}) rotate(${upright ? 0 : -90})`}
              dy="0.32em"
              text-anchor={upright ? "middle" : "end"}
            >
              {name}
            </text>
          ))}
        {named && !fits && (
          <text x={(LEFT + width) / 2} y={height - 4} text-anchor="middle">
            Variables; point at one for its name
          </text>
        )}
      </svg>
      {shown && (
        <div
          class={x(hovered) > width / 2 ? "tooltip leftward" : "tooltip"}
          role="tooltip"
          style={{ left: `${x(hovered)}px`, top: `${y(shown.mean)}px` }}
        >
          <div>{shown.name}</div>
          <div>{`${fixed(shown.mean, 2)} (95%: ${fixed(shown.low, 2)} to ${fixed(shown.high, 2)})`}</div>
        </div>
      )}
    </div>
  );
}
