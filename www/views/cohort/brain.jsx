/** Findings on pairs of regions, as a connectogram and as three views of the head. */

import { nodePairs } from "../../engine/regress.js";
import { Connectogram } from "../../plots/connectogram.jsx";
import { StripLegends, Swatches } from "../../plots/legends.jsx";
import { Projection } from "../../plots/projection.jsx";
import { whole } from "../../text/format.js";
import { Figure } from "../parts/layout.jsx";

/** @import { Link } from "../../plots/connectogram.jsx" */
/** @import { Anatomy } from "./anatomy.js" */

/**
 * @typedef {object} Findings
 * @property {number[]} pairs positions among i < j, the most telling first
 * @property {number[]} values for every pair
 * @property {(value: number) => string} write
 * @property {[positive: string, negative: string]} [signs] what each sign means
 */

/** As the two ends of the matrices' signed scale. */
export const SIGN_COLOURS = ["#2b6a9f", "#c4601a"];
const MOST_LINKS = 300;

/** @type {{ title: string, about: string, axes: [number, number], ends: [string, string, string] }[]} */
const VIEWS = [
  { title: "Axial", about: "From above", axes: [0, 1], ends: ["L", "R", "Front"] },
  { title: "Sagittal", about: "From the right", axes: [1, 2], ends: ["P", "A", "Top"] },
  { title: "Coronal", about: "From behind", axes: [0, 2], ends: ["L", "R", "Top"] },
];

/**
 * The most telling come last, and so lie on top.
 * @param {Anatomy} anatomy
 * @param {Findings} findings
 * @returns {Link[]}
 */
function linksOf({ regions }, { pairs, values, write }) {
  const [shown, ends] = [pairs.slice(0, MOST_LINKS).reverse(), nodePairs(regions.length)];
  const largest = Math.max(...shown.map((pair) => Math.abs(values[pair])));
  return shown.map((pair) => {
    const [[from, to], value] = [ends[pair], values[pair]];
    const text = `${regions[from].name} – ${regions[to].name}: ${write(value)}`;
    return { from, to, colour: SIGN_COLOURS[Number(value < 0)], weight: Math.abs(value) / largest, text };
  });
}

/** @param {{ title: string, about: string, anatomy: Anatomy, findings: Findings }} props */
export function Circle({ title, about, anatomy, findings }) {
  const { pairs, signs } = findings;
  const cut =
    pairs.length > MOST_LINKS ? ` The first ${MOST_LINKS} of ${whole(pairs.length)} are drawn.` : "";
  return (
    <Figure title={title} about={about + (pairs.length ? cut : " There are none.")}>
      <Connectogram
        label={`${title}, as a connectogram`}
        regions={anatomy.regions}
        links={linksOf(anatomy, findings)}
      />
      <div class="legends">
        {signs && <Swatches items={signs.map((sign, index) => [sign, SIGN_COLOURS[index]])} />}
        <StripLegends strips={anatomy.strips} />
      </div>
    </Figure>
  );
}

/** @param {{ anatomy: Anatomy, findings: Findings }} props */
export function HeadViews({ anatomy, findings }) {
  const { axes, regions } = anatomy;
  if (!axes || findings.pairs.length === 0) return null;
  const links = linksOf(anatomy, findings);
  const span = Math.max(...axes.map((values) => Math.max(...values) - Math.min(...values)));
  return (
    <div class="head-views">
      {VIEWS.map(({ title, about, axes: [across, up], ends }) => (
        <Figure title={title} about={about}>
          <Projection
            label={`${title} view`}
            across={axes[across]}
            up={axes[up]}
            {...{ span, ends, regions, links }}
          />
        </Figure>
      ))}
    </div>
  );
}
