/** Nodes and links seen along one axis of the head, inside an outline of the nodes themselves. */

import { curveBasisClosed, line } from "d3-shape";
import { useWidth } from "./use-width.js";

/** @import { Link, Region } from "./connectogram.jsx" */

const MARGIN = 28;
const OUTLINE = { points: 36, room: 12 };

/**
 * The farthest node in each direction, moved a little farther.
 * @param {[number, number][]} points
 * @returns {[number, number][]}
 */
function outline(points) {
  return Array.from({ length: OUTLINE.points }, (_, turn) => {
    const angle = (2 * Math.PI * turn) / OUTLINE.points;
    const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
    const [x, y] = points.reduce((a, b) => (b[0] * dx + b[1] * dy > a[0] * dx + a[1] * dy ? b : a));
    return [x + OUTLINE.room * dx, y + OUTLINE.room * dy];
  });
}

/**
 * @param {object} props
 * @param {string} props.label the text alternative
 * @param {number[]} props.across each node's place, rising to the right
 * @param {number[]} props.up
 * @param {number} props.span the length that fills the width, so that views share one scale
 * @param {[left: string, right: string, top: string]} props.ends
 * @param {Region[]} props.regions
 * @param {Link[]} props.links
 */
export function Projection({ label, across, up, span, ends, regions, links }) {
  const [container, width] = useWidth();
  const scale = Math.max(0, width - 2 * MARGIN) / span;
  const [middle, top] = [(Math.min(...across) + Math.max(...across)) / 2, Math.max(...up)];
  const height = (top - Math.min(...up)) * scale + 2 * MARGIN;
  /** @type {[number, number][]} */
  const points = across.map((x, node) => [
    width / 2 + (x - middle) * scale,
    MARGIN + 8 + (top - up[node]) * scale,
  ]);
  const reach = (Math.max(...across) - middle) * scale + OUTLINE.room + 4;
  const linked = new Set(links.flatMap(({ from, to }) => [from, to]));
  return (
    <div class="chart brain" ref={container} style={{ height: `${height}px` }}>
      <svg width={width} height={height} role="img" aria-label={label}>
        <path class="outline" d={line().curve(curveBasisClosed)(outline(points)) ?? ""} />
        <text x={width / 2 - reach} y={height / 2 + 12} text-anchor="end">
          {ends[0]}
        </text>
        <text x={width / 2 + reach} y={height / 2 + 12}>
          {ends[1]}
        </text>
        <text x={width / 2} y="17" text-anchor="middle">
          {ends[2]}
        </text>
        {links.map(({ from, to, colour, weight, text }) => (
          <path class="link" d={`M${points[from]}L${points[to]}`} stroke={colour} stroke-width={0.4 + weight}>
            <title>{text}</title>
          </path>
        ))}
        {regions.map(({ name, colour }, node) => (
          <circle
            class={linked.has(node) ? "linked" : undefined}
            cx={points[node][0]}
            cy={points[node][1]}
            r={linked.has(node) ? 3.6 : 2.2}
            fill={colour}
          >
            <title>{name}</title>
          </circle>
        ))}
      </svg>
    </div>
  );
}
