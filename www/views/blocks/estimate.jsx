/** The estimate in detail: its members, and the bounds of its credible ball. */

import { useMemo } from "preact/hooks";
import { byLabel } from "../../plots/arrangement.js";
import { SURE } from "../../text/findings.js";
import { counted, fixed, percent, whole } from "../../text/format.js";
import { Thumbnail } from "../parts/adjacency.jsx";
import { Figure, Section, Table } from "../parts/layout.jsx";

/** @import { FitReport } from "../../engine/fit.js" */
/** @import { Dataset } from "../../state/dataset.js" */

const LISTED_MEMBERS = 40;

/** @param {{ report: { estimate: { labels: number[], certainty: number[] }, nodeNames: string[] }, noun?: string }} props */
export function Members({ report: { estimate, nodeNames }, noun = "block" }) {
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
      about={`A node's certainty is the share of draws that keep it in its ${noun}. It is shown where it is below ${percent(SURE)}.`}
    >
      <Table
        label={`Members of each ${noun}`}
        text
        rows={[[noun[0].toUpperCase() + noun.slice(1), "Nodes", "Members"], ...rows]}
      />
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
