/** The network in class order, beside the posterior densities of the six parameters. */

import { useMemo } from "preact/hooks";
import { asListed, byLabel } from "../../plots/arrangement.js";
import { CATEGORIES } from "../../plots/colours.js";
import { Density } from "../../plots/density.jsx";
import { QUANTITIES, classCount, isInformed } from "../../text/affiliation.js";
import { Adjacency, AdjacencyLegend, useStrips } from "../parts/adjacency.jsx";
import { Figure } from "../parts/layout.jsx";

/** @import { AffiliationReport } from "../../engine/affiliation.js" */
/** @import { Dataset } from "../../state/dataset.js" */

const SIDES = [
  { title: "Inside classes", about: "Posterior densities.", colour: CATEGORIES[0] },
  { title: "Between classes", about: "95% HPD intervals are shaded.", colour: CATEGORIES[5] },
];

/** @param {{ report: AffiliationReport, side: number }} props */
function Densities({ report, side }) {
  const { title, about, colour } = SIDES[side];
  return (
    <Figure title={title} about={about}>
      <div class="stack">
        {QUANTITIES.map(({ title: quantity, symbol, sides: { [side]: name } }) =>
          isInformed(report, name) ? (
            <Density
              quantity={`${quantity}, ${symbol}`}
              curve={report.densities[name]}
              interval={report.parameters[name]}
              colour={colour}
            />
          ) : (
            <p class="placeholder">No pair bears on {symbol}.</p>
          ),
        )}
      </div>
    </Figure>
  );
}

/** @param {{ dataset: Dataset, report?: AffiliationReport }} props */
export function Pictures({ dataset, report }) {
  const tieBreaks = useStrips(dataset).map(({ codes }) => codes);
  const arrangement = useMemo(
    () => (report ? byLabel(report.labels, { tieBreaks }) : asListed(dataset.network.nodes)),
    [report?.labels],
  );
  const label = `The weights${report ? `, sorted into ${classCount(report.classes)}` : ""}`;
  return (
    <div class="narrow-wide">
      <Figure title="Network" about={report ? "Nodes in class order." : "Nodes as listed."}>
        <Adjacency dataset={dataset} arrangement={arrangement} label={label} />
        <AdjacencyLegend dataset={dataset} />
      </Figure>
      {report ? (
        <div class="thirds">
          {SIDES.map((_, side) => (
            <Densities report={report} side={side} />
          ))}
        </div>
      ) : (
        <p class="placeholder">The six parameters are drawn when a run ends.</p>
      )}
    </div>
  );
}
