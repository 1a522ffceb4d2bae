/** A small network on a circle, whose nodes glide to their places. */

import { useEffect, useRef, useState } from "preact/hooks";
import { CATEGORIES } from "./colours.js";
import { prefersStillness } from "./motion.js";

/** @import { Cells } from "./cells.js" */

const RADIUS = 130;
const GLIDE_MILLISECONDS = 350;

/** @param {number} block numbered from 1 */
export function blockColour(block) {
  return CATEGORIES[(block - 1) % CATEGORIES.length] ?? "#8a939e";
}

/** @param {number[]} targets */
function useGlide(targets) {
  const present = useRef(targets);
  const [, redraw] = useState(0);
  useEffect(() => {
    const [from, start] = [present.current, performance.now()];
    let frame = 0;
    const glide = () => {
      const done = prefersStillness() ? 1 : Math.min(1, (performance.now() - start) / GLIDE_MILLISECONDS);
      present.current = targets.map((target, index) => target + (from[index] - target) * (1 - done) ** 3);
      redraw((count) => count + 1);
      if (done < 1) frame = requestAnimationFrame(glide);
    };
    glide();
    return () => cancelAnimationFrame(frame);
  }, [targets.join()]);
  return present.current;
}

/** @param {{ cells: Cells, labels: number[], order: number[], focus: number, isLifted: boolean }} props */
export function NodeLink({ cells, labels, order, focus, isLifted }) {
  const targets = labels.flatMap((_, node) => {
    const angle = (2 * Math.PI * order.indexOf(node)) / order.length;
    return node === focus && isLifted ? [0, 0] : [RADIUS * Math.sin(angle), -RADIUS * Math.cos(angle)];
  });
  const at = useGlide(targets);
  /** @type {import("preact").VNode[]} */
  const lines = [];
  cells.forEach((u, v) => {
    const isOwn = u === focus || v === focus;
    if (u < v)
      lines.push(
        <line
          x1={at[2 * u]}
          y1={at[2 * u + 1]}
          x2={at[2 * v]}
          y2={at[2 * v + 1]}
          stroke={isOwn ? "#1c232c" : "#c4cad2"}
          stroke-width={isOwn ? 1.6 : 0.8}
        />,
      );
  });
  return (
    <svg
      class="drawing"
      viewBox="-150 -150 300 300"
      role="img"
      aria-label={`The network on a circle in block order, with the edges of node ${focus + 1} marked`}
    >
      {lines}
      {labels.map((label, node) => (
        <g transform={`translate(${at[2 * node]} ${at[2 * node + 1]})`}>
          <circle r={node === focus ? 13 : 10} fill="#fff" stroke={blockColour(label)} stroke-width="4" />
          <text class="numeral" dy="0.35em" text-anchor="middle">
            {node + 1}
          </text>
        </g>
      ))}
    </svg>
  );
}
