/** Links between nodes on a circle: one hemisphere on each side, mirrored, and a coloured arc for each lobe. */

import { arc } from "d3-shape";
import { useState } from "preact/hooks";
import { useWidth } from "./use-width.js";

/** @typedef {{ name: string, side: "left" | "right" | "middle", group: number, colour: string }} Region */
/** @typedef {{ from: number, to: number, colour: string, weight: number, text: string }} Link `weight` is up to 1 */

/** In places of one node. */
const GROUP_GAP = 0.6;
const SIDE_GAP = 2;
const LABEL_ROOM = 78;
const LONGEST_NAME = 12;
/** Names are written where each has this many pixels of the circle. */
const TIGHTEST_LABELS = 7;

/**
 * Each node's angle, clockwise from the top, and the runs of nodes that share a side and a group.
 * @param {Region[]} regions
 */
function layOut(regions) {
  /** @param {Region["side"]} side */
  const on = (side) =>
    [...regions.keys()]
      .filter((node) => regions[node].side === side)
      .sort((a, b) => regions[a].group - regions[b].group);
  const order = [...on("right"), ...on("middle"), ...on("left").reverse()];
  const places = new Float64Array(regions.length);
  /** @type {{ first: number, last: number }[]} */
  const runs = [];
  let place = (SIDE_GAP - 1) / 2;
  order.forEach((node, position) => {
    const [own, before] = [regions[node], regions[order[position - 1]]];
    const gap = before && (own.side !== before.side ? SIDE_GAP : own.group !== before.group && GROUP_GAP);
    places[node] = place += 1 + Number(gap ?? 0);
    if (before && !gap) runs[runs.length - 1].last = node;
    else runs.push({ first: node, last: node });
  });
  const step = (2 * Math.PI) / (place + (SIDE_GAP + 1) / 2);
  return { angles: places.map((own) => own * step), runs, step };
}

/** @param {{ label: string, regions: Region[], links: Link[] }} props */
export function Connectogram({ label, regions, links }) {
  const [container, width] = useWidth();
  const [focus, setFocus] = useState(-1);
  const { angles, runs, step } = layOut(regions);
  const spacing = (width / 2 - LABEL_ROOM) * step;
  const isLabelled = spacing >= TIGHTEST_LABELS;
  const radius = Math.max(20, width / 2 - (isLabelled ? LABEL_ROOM : 6) - 11);
  const linked = new Set(links.flatMap(({ from, to }) => [from, to]));
  /** @type {(angle: number, reach: number) => string} */
  const point = (angle, reach) =>
    `${(reach * Math.sin(angle)).toFixed(1)} ${(-reach * Math.cos(angle)).toFixed(1)}`;
  /** @type {(first: number, last: number, outerRadius: number) => string} */
  const band = (first, last, outerRadius) =>
    arc()({
      innerRadius: radius + 2,
      outerRadius,
      startAngle: angles[first] - step / 2,
      endAngle: angles[last] + step / 2,
    }) ?? "";
  /** @param {Link} link */
  const chord = ({ from, to }) => {
    // Near neighbours are joined near the rim, which leaves the middle to the long links.
    const apart = Math.abs(Math.sin((angles[from] - angles[to]) / 2));
    const bend = radius * (0.88 - 0.7 * Math.sqrt(apart));
    const [a, b] = [angles[from], angles[to]];
    return `M${point(a, radius)}C${point(a, bend)} ${point(b, bend)} ${point(b, radius)}`;
  };
  return (
    <div class="chart brain" ref={container} style={{ height: `${width}px` }}>
      <svg width={width} height={width} role="img" aria-label={label}>
        {regions.some(({ side }) => side !== "middle") && (
          <>
            <text y="14">Left</text>
            <text x={width} y="14" text-anchor="end">
              Right
            </text>
          </>
        )}
        <g transform={`translate(${width / 2} ${width / 2})`}>
          {runs.map(({ first, last }) => (
            <path d={band(first, last, radius + 9)} fill={regions[first].colour} />
          ))}
          {links.map((link) => (
            <path
              class={focus < 0 || focus === link.from || focus === link.to ? "link" : "link faint"}
              d={chord(link)}
              stroke={link.colour}
              stroke-width={0.5 + 1.3 * link.weight}
            >
              <title>{link.text}</title>
            </path>
          ))}
          {regions.map(({ name }, node) => {
            const turn = (angles[node] * 180) / Math.PI - 90;
            return (
              <g onPointerEnter={() => setFocus(node)} onPointerLeave={() => setFocus(-1)}>
                <title>{name}</title>
                <path d={band(node, node, width / 2)} fill="transparent" />
                {isLabelled && (
                  <text
                    class={linked.has(node) ? "linked" : undefined}
                    style={{ fontSize: `${Math.min(11, spacing)}px` }}
                    transform={`rotate(${turn}) translate(${radius + 13}) rotate(${turn > 90 ? 180 : 0})`}
                    text-anchor={turn > 90 ? "end" : "start"}
                    dy="0.32em"
                  >
                    {name.length > LONGEST_NAME
                      ? `${name.slice(0, LONGEST_NAME - 4)}…${name.slice(-2).replace(/^[._]/, "")}`
                      : name}
                  </text>
                )}
              </g>
            );
          })}
        </g>
      </svg>
    </div>
  );
}
