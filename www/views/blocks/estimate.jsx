/** The estimate in detail: its members, its block probabilities and the bounds of its credible ball. */

import { useMemo, useState } from "preact/hooks";
import { byLabel } from "../../plots/arrangement.js";
import { denseCells } from "../../plots/cells.js";
import { MISSING, UNIT_BLUES } from "../../plots/colours.js";
import { RampLegend, Swatches } from "../../plots/legends.jsx";
import { Matrix } from "../../plots/matrix.jsx";
import { SURE } from "../../text/findings.js";
import { counted, fixed, percent, whole } from "../../text/format.js";
import { Thumbnail } from "../parts/adjacency.jsx";
import { Figure, Section, Table } from "../parts/layout.jsx";

/** @import { BlockPair } from "../../../dist/engine/blocklens.js" */
/** @import { FitReport } from "../../engine/fit.js" */
/** @import { Dataset } from "../../state/dataset.js" */

const LISTED_MEMBERS = 40;

/** @param {{ report: FitReport }} props */
export function Members({ report: { estimate, nodeNames } }) {
  const { order, groups } = useMemo(
    () => byLabel(estimate.labels, { tieBreaks: [estimate.certainty.map((share) => -share)] }),
    [estimate],
  );
  /** @param {number} node */
  const member = (node) => (
    <span
      class={estimate.certainty[node] < SURE ? "member unsure" : "member"}
      title={`Certainty ${percent(estimate.certainty[node])}`}
    >
      {nodeNames[node]}
      {estimate.certainty[node] < SURE && <small> {Math.floor(100 * estimate.certainty[node])}%</small>}
    </span>
  );
  const rows = groups.map(({ name, start, end }) => [
    name,
    whole(end - start),
    <div class="members">
      {order.slice(start, Math.min(end, start + LISTED_MEMBERS)).map(member)}
      {end - start > LISTED_MEMBERS && (
        <span class="quiet">and {whole(end - start - LISTED_MEMBERS)} more in the download</span>
      )}
    </div>,
  ]);
  return (
    <Section
      title="Members"
      about={`A node's certainty is the share of draws that keep it in its block. It is shown where it is below ${percent(SURE)}.`}
    >
      <Table label="Members of each block" text rows={[["Block", "Nodes", "Members"], ...rows]} />
    </Section>
  );
}

/** @param {BlockPair} pair */
function probabilityText({ probability }) {
  return probability
    ? `${fixed(probability.mean, 3)} (${fixed(probability.low, 3)} to ${fixed(probability.high, 3)})`
    : "no pairs";
}

/** @param {{ report: FitReport }} props */
export function Connections({ report: { estimate, blockPairs } }) {
  const size = estimate.blocks;
  const [listing, setListing] = useState(false);
  const { grid, cells, arrangement } = useMemo(() => {
    /** @type {BlockPair[]} */
    const grid = new Array(size * size);
    for (const pair of blockPairs)
      grid[(pair.first - 1) * size + pair.second - 1] = grid[(pair.second - 1) * size + pair.first - 1] =
        pair;
    return {
      grid,
      cells: denseCells(grid.map((pair) => pair.probability?.mean ?? NaN)),
      arrangement: byLabel(Array.from({ length: size }, (_, block) => block + 1)),
    };
  }, [blockPairs]);
  /** @type {(row: number, column: number) => string[]} */
  const describe = (row, column) => {
    const pair = grid[row * size + column];
    return [
      `Blocks ${row + 1} and ${column + 1}`,
      `${counted(pair.edges, "edge")} in ${counted(pair.pairs, "pair")}`,
      probabilityText(pair),
    ];
  };
  return (
    <Section
      title="Block probabilities"
      about="Rows and columns are blocks. Point at a cell for its 95% interval."
    >
      <Matrix
        label={`The probability of an edge for each pair of the ${size} blocks`}
        cells={cells}
        ramp={UNIT_BLUES}
        arrangement={arrangement}
        describe={describe}
        small
      />
      <div class="legends">
        <RampLegend title="Probability of an edge" ramp={UNIT_BLUES} />
        {blockPairs.some((pair) => !pair.probability) && <Swatches items={[["no pairs", MISSING]]} />}
      </div>
      <details onToggle={(event) => setListing(event.currentTarget.open)}>
        <summary>As a table</summary>
        {listing && (
          <div class="scrolling">
            <Table
              label="Block probabilities"
              rows={[
                ["Blocks", "Edges", "Pairs", "Mean (95% interval)"],
                ...blockPairs.map((pair) => [
                  `${pair.first}–${pair.second}`,
                  whole(pair.edges),
                  whole(pair.pairs),
                  probabilityText(pair),
                ]),
              ]}
            />
          </div>
        )}
      </details>
    </Section>
  );
}

/** @param {{ dataset: Dataset, report: FitReport }} props */
export function Ball({ dataset, report: { credibleBall, estimate } }) {
  const { radius, horizontal, upper, lower } = credibleBall;
  const bounds = Object.entries({
    Estimate: { ...estimate, vi: 0 },
    Farthest: horizontal,
    "Fewest blocks": upper,
    "Most blocks": lower,
  });
  return (
    <div class="ruled">
      <Section
        title="How different could the blocks be?"
        about={`95% of the draws lie within ${fixed(radius, 2)} bits of the estimate, in variation of information. These partitions bound that credible ball.`}
      >
        <div class="thumbnails">
          {bounds.map(([title, { labels, blocks, vi }]) => (
            <Figure
              title={title}
              about={`${counted(blocks, "block")}${title === "Estimate" ? "" : `, ${fixed(vi, 2)} bits away`}`}
            >
              <Thumbnail
                dataset={dataset}
                labels={labels}
                label={`The network sorted into ${counted(blocks, "block")}`}
              />
            </Figure>
          ))}
        </div>
      </Section>
    </div>
  );
}
