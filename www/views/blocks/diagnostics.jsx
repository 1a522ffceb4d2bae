/** Whether the run can be trusted, and its figures. */

import { counted, fixed, whole } from "../../text/format.js";
import { figureTable, mixingTable } from "../../text/tables.js";
import { Thumbnail } from "../parts/adjacency.jsx";
import { Figure, Section, Table } from "../parts/layout.jsx";

/** @import { FitReport } from "../../engine/fit.js" */
/** @import { Dataset } from "../../state/dataset.js" */

/** @param {{ dataset: Dataset, report: FitReport }} props */
export function ChainPartitions({ dataset, report }) {
  return (
    <div class="ruled">
      <Section
        title="The chains side by side"
        about="The best partition that each chain met. A higher ln joint is better; chains that have converged differ little."
      >
        <div class="thumbnails">
          {report.diagnostics.chains.map(({ labels, blocks, bestLogJoint, vi }, chain) => (
            <Figure title={`Chain ${chain + 1}`} about={counted(blocks, "block")}>
              <Thumbnail
                dataset={dataset}
                labels={labels}
                label={`The network in the order of chain ${chain + 1}`}
              />
              <p class="about">
                ln joint {fixed(bestLogJoint)}; {fixed(vi, 2)} bits from the estimate
              </p>
            </Figure>
          ))}
        </div>
      </Section>
    </div>
  );
}

/** @param {{ report: FitReport }} props */
export function Diagnostics({ report }) {
  const { diagnostics, draws } = report;
  const state = diagnostics.converged ? "No sign of poor mixing was found." : "The run has not converged.";
  return (
    <div class="halves ruled">
      <Section
        title="Figures"
        about={`From ${counted(draws, "draw")}. Logarithms are natural, and ± is one Monte Carlo standard error.`}
      >
        <Table label="Figures" rows={figureTable(report)} />
      </Section>
      <Section
        title="Diagnostics"
        about={`${state} R̂ should be at most 1.01, and each effective sample size (ESS) at least 400.`}
      >
        <Table label="Mixing" rows={mixingTable(diagnostics)} />
        <p class="about">
          Between chains, the chance that two nodes share a block differs by at most{" "}
          {whole(100 * diagnostics.coClusteringGap)} percentage points; up to 25 is accepted.
        </p>
      </Section>
    </div>
  );
}
