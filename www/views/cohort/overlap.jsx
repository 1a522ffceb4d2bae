/** How often two nodes share a block: in all subjects, in each group, and as a difference. */

import { useMemo, useState } from "preact/hooks";
import { groupings } from "../../engine/each-report.js";
import { UNIT_GREENS } from "../../plots/colours.js";
import { Tally } from "../../plots/tally.jsx";
import { blockNoun, differenceFinding, differenceTable, usualPairs } from "../../text/each.js";
import { counted, fixed, percent } from "../../text/format.js";
import { Field } from "../parts/fields.jsx";
import { Figure, Section, Table } from "../parts/layout.jsx";
import { Circle, HeadViews } from "./brain.jsx";
import { PairMatrix, signedRamp } from "./pair-matrix.jsx";

/** @import { EachReport, Overlap } from "../../engine/each-report.js" */
/** @import { Anatomy } from "./anatomy.js" */
/** @import { Findings } from "./brain.jsx" */

/** @typedef {{ report: EachReport, overlap: Overlap, anatomy: Anatomy }} Props */

const LISTED_PAIRS = 200;

/** @param {number} difference */
const points = (difference) => `${fixed(100 * difference, 0)} points`;

/** @param {{ title: string, about: string, anatomy: Anatomy, values: ArrayLike<number>, keyed?: boolean }} props */
export function OverlapMatrix(props) {
  return (
    <PairMatrix {...props} quantity="Share of subjects" ramp={UNIT_GREENS} write={percent} diagonal={1} />
  );
}

/** @param {Props} props */
export function OverallOverlap({ report, overlap: { shares }, anatomy }) {
  const [one, several] = blockNoun(report);
  const { pairs, bound } = usualPairs(shares);
  return (
    <div class="pictures cohort">
      <OverlapMatrix
        title="Overlap"
        about={`How often two nodes share a ${one}`}
        anatomy={anatomy}
        values={shares}
      />
      <Circle
        title="Usual pairs"
        about={`Together in at least ${percent(bound)} of subjects.`}
        anatomy={anatomy}
        findings={{ pairs, values: shares, write: percent }}
      />
      <Figure title={`Number of ${several}`} about="In each subject's estimate">
        <Tally quantity={`Number of ${several}`} counts={report.blockCounts} />
      </Figure>
    </div>
  );
}

/** @param {Props & { contrast: Overlap["differences"][0] }} props */
function Contrast({ report, overlap, anatomy, contrast }) {
  const { first, second, difference, discoveries } = contrast;
  const ramp = useMemo(() => signedRamp(difference), [difference]);
  /** @type {Findings} */
  const findings = {
    pairs: discoveries,
    values: difference,
    write: points,
    signs: [`More often together in ${first}`, `More often in ${second}`],
  };
  return (
    <>
      <p class="finding">{differenceFinding(report, contrast)}</p>
      <div class="thirds">
        {overlap.groups
          .filter(({ level }) => level === first || level === second)
          .map(({ level, subjects, shares }) => (
            <OverlapMatrix
              title={level}
              about={counted(subjects, "subject")}
              anatomy={anatomy}
              values={shares}
            />
          ))}
        <PairMatrix
          title="Difference"
          quantity={`${first} less ${second}`}
          values={difference}
          write={points}
          {...{ anatomy, ramp }}
        />
      </div>
      {discoveries.length > 0 && (
        <div class="halves spaced">
          <Circle title="Differences" about="Pairs that differ beyond chance." {...{ anatomy, findings }} />
          <div class="stack scrolling">
            <HeadViews anatomy={anatomy} findings={findings} />
            <Table label="Pairs that differ" rows={differenceTable(report, contrast, LISTED_PAIRS)} />
          </div>
        </div>
      )}
    </>
  );
}

/** @param {Props & { onRegroup: (by: string) => unknown }} props */
export function GroupOverlap({ onRegroup, ...props }) {
  const { report, overlap } = props;
  const [chosen, setChosen] = useState("");
  const names = overlap.differences.map(({ first, second }) => `${first} and ${second}`);
  const position = Math.max(0, names.indexOf(chosen));
  const contrast = overlap.differences[position];
  if (report.by === null) return null;
  const several =
    names.length > 1 ? " Each two groups are a test of their own, not corrected for the others." : "";
  return (
    <div class="ruled">
      <Section
        title="Overlap by group"
        about={`No other column is adjusted for; the regression does that.${several}`}
      >
        <div class="picker flush">
          <Field
            label="Groups from"
            value={report.by}
            onChange={onRegroup}
            choices={groupings(report.subjectColumns).map(({ name }) => [name, name])}
          />
          {names.length > 1 && (
            <Field
              label="Compare"
              value={names[position]}
              onChange={setChosen}
              choices={names.map((name) => [name, name])}
            />
          )}
        </div>
        {contrast ? (
          <Contrast {...props} contrast={contrast} />
        ) : (
          <p class="about">Fewer than two groups have results.</p>
        )}
      </Section>
    </div>
  );
}
