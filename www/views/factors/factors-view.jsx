/** The Factors view: how many hidden signals drive these variables? */

import { useEffect, useMemo, useState } from "preact/hooks";
import { asListed, byLabel } from "../../plots/arrangement.js";
import {
  analysis,
  enterFactors,
  openTable,
  refusal,
  rerun,
  sensitivity,
  study,
} from "../../state/factors.js";
import { factorFinding, factorWarning } from "../../text/factor-findings.js";
import { FileButton, ReportButton } from "../parts/files.jsx";
import { Lead } from "../parts/layout.jsx";
import { ErrorNotice, Notice } from "../parts/notices.jsx";
import { Correlations } from "./correlations.jsx";
import { Count } from "./count.jsx";
import { Diagnostics } from "./diagnostics.jsx";
import { Loadings } from "./loadings.jsx";
import { Methods } from "./methods.jsx";
import { Prior } from "./prior.jsx";
import { Settings } from "./settings.jsx";
import { Variables } from "./variables.jsx";

/** @import { Loadings as Aligned } from "../../../dist/engine/blocklens.js" */

const QUESTION = {
  headline: "How many hidden signals drive these variables?",
  detail: "A table of observations goes in, and a correlation matrix with its uncertainty comes out.",
};

/**
 * The variables by the factor that each loads on most, and within it by that loading.
 * @param {Aligned} loadings
 */
function byFactor({ mean }) {
  const sizes = mean.map((row) => row.map(Math.abs));
  const strongest = sizes.map((row) => Math.max(...row));
  const labels = sizes.map((row, variable) => row.indexOf(strongest[variable]) + 1);
  return byLabel(labels, { tieBreaks: [strongest.map((size) => -size)] });
}

function Notices() {
  const report = analysis.result.value;
  const warning = report && factorWarning(report);
  return (
    <>
      {refusal.value && (
        <ErrorNotice
          error={refusal.value.error}
          onChoose={refusal.value.answer}
          onDismiss={() => (refusal.value = undefined)}
        />
      )}
      {analysis.error.value && <ErrorNotice error={analysis.error.value} />}
      {warning && (
        <Notice tone="warning" title={warning.headline} text={warning.detail}>
          <button class="primary" onClick={() => rerun(warning.mend.options)}>
            {warning.mend.label}
          </button>
        </Notice>
      )}
    </>
  );
}

export function FactorsView() {
  useEffect(enterFactors, []);
  // Settings are at the foot of the page, and what follows from them at its head.
  useEffect(() => scrollTo(0, 0), [study.value, refusal.value]);
  const [grouped, setGrouped] = useState(true);
  const present = study.value;
  const report = analysis.result.value;
  const variables = present?.plan.data.variables ?? 0;
  const arrangement = useMemo(
    () => (grouped && report?.loadings.factors ? byFactor(report.loadings) : asListed(variables)),
    [grouped, report, variables],
  );
  return (
    <>
      <Lead {...(report ? factorFinding(report) : QUESTION)}>
        <FileButton onFiles={openTable} multiple>
          Open a table…
        </FileButton>
        {present && report && (
          <ReportButton
            source={present.series.source}
            ending="factors.json"
            report={{ ...report, sensitivity: sensitivity.result.value ?? null }}
          />
        )}
      </Lead>
      <Notices />
      {present && (
        <>
          <Methods settings={present.plan.settings} />
          <div class="factor-pictures">
            <Count settings={present.plan.settings} />
            <Correlations
              names={present.plan.variableNames}
              arrangement={arrangement}
              grouped={grouped}
              onGroup={setGrouped}
            />
          </div>
          <Variables key={present.series} study={present} />
          {report && <Loadings source={present.series.source} report={report} order={arrangement.order} />}
          {present.plan.settings.prior === "cusp" && <Prior settings={present.plan.settings} />}
          {report && <Diagnostics report={report} />}
          <Settings options={present.options} settings={present.plan.settings} />
        </>
      )}
    </>
  );
}
