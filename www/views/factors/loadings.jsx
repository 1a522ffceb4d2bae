/** Each factor's loadings, rotated and aligned across the draws. */

import { useState } from "preact/hooks";
import { INK } from "../../plots/colours.js";
import { Intervals, UNSURE } from "../../plots/intervals.jsx";
import { Swatches } from "../../plots/legends.jsx";
import { leadingVariables, loadingRows } from "../../text/factor-tables.js";
import { counted, percent } from "../../text/format.js";
import { toCsv } from "../../text/tables.js";
import { download } from "../parts/files.jsx";
import { Section } from "../parts/layout.jsx";

/** @import { FactorReport } from "../../engine/factors.js" */

const FIRST_SHOWN = 8;
const LEADING_VARIABLES = 3;

/** @param {{ source: string, report: FactorReport, order: number[] }} props */
export function Loadings({ source, report, order }) {
  const [all, setAll] = useState(false);
  const { factors, draws, explained, mean, low, high } = report.loadings;
  if (factors === 0) return null;
  const shown = explained.slice(0, all ? factors : FIRST_SHOWN);
  return (
    <div class="ruled loadings">
      <Section
        title="Loadings"
        about={`Each variable's correlation with each factor, from ${counted(draws, "draw")} with ${counted(factors, "factor")}, turned to a common varimax rotation. Any other rotation fits as well.`}
      >
        {shown.map((share, factor) => (
          <div class="loading">
            <div>
              <strong>Factor {factor + 1}</strong>{" "}
              <span class="quiet">{percent(share, 1)} of the variance</span>
              <p class="about">
                {leadingVariables(report, factor, LEADING_VARIABLES)
                  .map(({ name }) => name)
                  .join(", ")}
              </p>
            </div>
            <Intervals
              label={`The loadings of factor ${factor + 1}`}
              quantity="Loading"
              named={factor === shown.length - 1}
              estimates={order.map((at) => ({
                name: report.variableNames[at],
                mean: mean[at][factor],
                low: low[at][factor],
                high: high[at][factor],
              }))}
            />
          </div>
        ))}
        <div class="actions">
          <button onClick={() => download(source, "loadings.csv", toCsv(loadingRows(report)))}>
            Download loadings (CSV)
          </button>
          {shown.length < factors && <button onClick={() => setAll(true)}>Show all {factors} factors</button>}
          <span class="spacer" />
          <Swatches
            title="Mean and 95% interval"
            items={[
              ["excludes zero", INK],
              ["holds zero", UNSURE],
            ]}
          />
        </div>
      </Section>
    </div>
  );
}
