/** The analysis's figures, and whether its run can be trusted. */

import { useMemo } from "preact/hooks";
import { hasSpike } from "../../engine/factors.js";
import { rerun } from "../../state/factors.js";
import { fixedTruncation, mixingFinding } from "../../text/factor-findings.js";
import { factorFigures, factorMixing } from "../../text/factor-tables.js";
import { counted, fixed } from "../../text/format.js";
import { Section, Table } from "../parts/layout.jsx";

/** @import { Searches } from "../../../dist/engine/blocklens.js" */
/** @import { FactorReport } from "../../engine/factors.js" */

/** @param {{ searches: Searches }} props */
function Starts({ searches: { starts, profile } }) {
  const rows = profile.flatMap(({ factors }) => {
    const bounds = starts.filter((start) => start.factors === factors).map(({ bound }) => bound);
    return bounds.length
      ? [[factors, bounds.length, fixed(Math.min(...bounds)), fixed(Math.max(...bounds))]]
      : [];
  });
  return (
    <Section
      title="Diagnostics"
      about="Where the starts ended. The result rests on the one with the highest bound."
    >
      <Table label="Starts" rows={[["Factors", "Starts", "Lowest bound", "Highest bound"], ...rows]} />
    </Section>
  );
}

/** @param {{ report: FactorReport }} props */
export function Diagnostics({ report }) {
  const { diagnostics, variational, settings, draws } = report;
  const figures = useMemo(() => factorFigures(report), [report]);
  const { label, options } = fixedTruncation(report.factorInterval, report.data);
  const error = diagnostics ? ", and ± is one Monte Carlo standard error" : "";
  return (
    <div class="halves ruled">
      <Section title="Figures" about={`The correlations rest on ${counted(draws, "draw")}${error}.`}>
        <Table label="Figures" rows={figures} />
      </Section>
      {variational && <Starts searches={variational} />}
      {diagnostics && (
        <Section title="Diagnostics" about={mixingFinding(report)}>
          <Table label="Mixing" rows={factorMixing(diagnostics)} />
          {!diagnostics.converged && settings.truncation === "adaptive" && hasSpike(settings) && (
            <button class="after-table" onClick={() => rerun(options)}>
              {label}
            </button>
          )}
        </Section>
      )}
    </div>
  );
}
