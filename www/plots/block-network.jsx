/** The blocks as a network: a pie for each, and a line for each pair that is joined. */

import { arc, pie } from "d3-shape";
import { INK } from "./colours.js";

const RING = 150;

/**
 * @param {object} props
 * @param {string} props.label the text alternative
 * @param {number[][]} props.slices for each block, its nodes in each category
 * @param {string[]} props.colours of the categories
 * @param {{ from: number, to: number, strength: number }[]} props.links between blocks counted from 0, from −1 to 1
 * @param {boolean} props.directed
 */
export function BlockNetwork({ label, slices, colours, links, directed }) {
  const sizes = slices.map((counts) => counts.reduce((sum, count) => sum + count));
  const room = Math.min(34, (2.7 * RING) / Math.max(8, slices.length));
  const blocks = sizes.map((size, block) => {
    const angle = (2 * Math.PI * block) / sizes.length;
    return {
      x: Math.sin(angle),
      y: -Math.cos(angle),
      radius: Math.max(3, room * Math.sqrt(size / Math.max(...sizes))),
    };
  });
  /** @param {(typeof links)[0]} link */
  const path = ({ from, to }) => {
    const [a, b] = [blocks[from], blocks[to]];
    if (from === to) {
      const [x, y] = [a.x * (RING + a.radius + 15), a.y * (RING + a.radius + 15)];
      return `M${x},${y}a9,9 0 1 0 ${-18 * a.x},${-18 * a.y}a9,9 0 1 0 ${18 * a.x},${18 * a.y}`;
    }
    const bend = directed ? 0.12 : 0;
    const [x, y] = [(a.x + b.x) / 2 + bend * (b.y - a.y), (a.y + b.y) / 2 - bend * (b.x - a.x)];
    return `M${RING * a.x},${RING * a.y}Q${RING * x},${RING * y} ${RING * b.x},${RING * b.y}`;
  };
  return (
    <svg class="drawing" viewBox="-225 -225 450 450" role="img" aria-label={label}>
      {links
        .toSorted((a, b) => Math.abs(a.strength) - Math.abs(b.strength))
        .map((link) => (
          <path
            d={path(link)}
            fill="none"
            stroke={link.strength < 0 ? "#b8601a" : INK}
            stroke-width={5 * Math.abs(link.strength)}
            stroke-opacity={0.15 + 0.6 * Math.abs(link.strength)}
          />
        ))}
      {blocks.map(({ x, y, radius }, block) => (
        <g transform={`translate(${RING * x} ${RING * y})`}>
          {pie()
            .sort(null)(slices[block])
            .map(
              (slice, category) =>
                slice.value > 0 && (
                  <path
                    d={arc()({ ...slice, innerRadius: 0, outerRadius: radius }) ?? ""}
                    fill={colours[category]}
                    stroke="#fff"
                    stroke-width="0.8"
                  />
                ),
            )}
          <text x={x * (radius + 29)} y={y * (radius + 29)} dy="0.35em" text-anchor="middle">
            {block + 1}
          </text>
        </g>
      ))}
    </svg>
  );
}
