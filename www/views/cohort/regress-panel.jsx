/** Latent regression: which connections vary with the subjects' covariates? */

import { REGRESS_DEFAULTS } from "../../engine/weighted-options.js";
import { covariatesAmong } from "../../state/cohort-choices.js";
import { openFiles } from "../../state/opening.js";
import { missingFindings, regressFinding, regressTables, regressWarning } from "../../text/regress.js";
import { toCsv } from "../../text/tables.js";
import { Field } from "../parts/fields.jsx";
import { FileButton, ReportButton, download } from "../parts/files.jsx";
import { Lead } from "../parts/layout.jsx";
import { Notice } from "../parts/notices.jsx";
import { ColumnChips, Controls, SamplerFields, fieldsOf, runStatus } from "./controls.jsx";
import { RegressFindings } from "./regress-findings.jsx";

/** @import { Attribute } from "../../../dist/engine/blocklens.js" */
/** @import { CohortWork } from "../../state/cohort.js" */
/** @import { PanelProps } from "./controls.jsx" */

const QUESTION = {
  headline: "Which connections vary with the subjects' covariates?",
  detail: "Each pair's chance of a latent connection is regressed on columns of the subject table.",
};

/** Numbers with no more values than this may be codes for categories. */
const FEW_VALUES = 8;

/** @param {{ work: CohortWork, column: Attribute }} props */
function Reference({ work: { choices }, column: { name, levels, numbers } }) {
  if (numbers && levels.length > FEW_VALUES) return null;
  const { references } = choices.value;
  return (
    <Field
      label={`Reference for ${name}`}
      value={references.get(name)}
      onChange={(level) =>
        (choices.value = { ...choices.value, references: new Map(references).set(name, level) })
      }
      choices={[...(numbers ? [""] : []), ...levels].map((level) => [level, level || "None: it is a number"])}
    />
  );
}

/** @param {PanelProps} props */
export function RegressPanel({ dataset, work }) {
  const report = work.regress.report.value;
  const field = fieldsOf(work, "regress");
  const columns = covariatesAmong(dataset.network.cohort?.columns ?? []);
  const chosen = columns.filter(({ name }) => work.choices.value.covariates.includes(name));
  const warning = report && regressWarning(report);
  if (columns.length === 0) {
    return (
      <>
        <Lead {...QUESTION} />
        <div class="placeholder">
          It needs a subject table with a column of numbers or of a few categories, such as age or diagnosis.
          <FileButton primary onFiles={(files) => openFiles(files, "subjects")}>
            Add a subject table…
          </FileButton>
        </div>
      </>
    );
  }
  return (
    <>
      <Lead {...(report ? regressFinding(report) : QUESTION)}>
        {report && (
          <>
            <button
              onClick={() => download(dataset.title, "coefficients.csv", toCsv(regressTables(report)[0][1]))}
            >
              Download coefficients (CSV)
            </button>
            <ReportButton source={dataset.title} ending="regression.json" report={report} />
          </>
        )}
      </Lead>
      <Controls
        {...{ dataset, work }}
        analysis="regress"
        weighted
        status={report && runStatus(report)}
        settings={
          <>
            <SamplerFields field={field} defaults={REGRESS_DEFAULTS} />
            <Field
              label="Prior standard deviation"
              hint={String(REGRESS_DEFAULTS.priorSd)}
              {...field("priorSd")}
            />
            <Field label="Level of the intervals" hint={String(REGRESS_DEFAULTS.level)} {...field("level")} />
          </>
        }
      >
        <span class="picker-label">Covariates</span>
        <ColumnChips work={work} list="covariates" names={columns.map(({ name }) => name)} />
        {chosen.map((column) => (
          <Reference work={work} column={column} />
        ))}
        {chosen.some(({ codes }) => codes.includes(null)) && (
          <Field
            label="A subject who lacks one"
            {...field("missingCovariates")}
            choices={Object.entries({ "": "Choose…", drop: "Is left out", impute: "Gets the mean" })}
          />
        )}
      </Controls>
      {warning && <Notice tone="warning" title={warning.headline} text={warning.detail} />}
      {report && missingFindings(report).map((note) => <Notice tone="warning" title={note} />)}
      {report && <RegressFindings dataset={dataset} report={report} />}
    </>
  );
}
