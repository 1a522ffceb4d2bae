/** Which analysis to run on every subject. */

import { FIBER_MODELS } from "../../engine/gof.js";
import { AFFILIATION_DEFAULTS } from "../../engine/weighted-options.js";
import { SHORT_MODEL_NAMES } from "../../text/fit-findings.js";
import { counted, whole } from "../../text/format.js";
import { Field } from "../parts/fields.jsx";
import { ColumnChips, Controls, SamplerFields, fieldsOf } from "./controls.jsx";

/** @import { EachReport } from "../../engine/each-report.js" */
/** @import { PanelProps } from "./controls.jsx" */

const TITLES = {
  fit: "Blocks",
  gof: "Test of fit",
  scan: "Tests of fit by number of blocks",
  affiliation: "Affiliation model",
};

/** @param {EachReport} report */
export function eachStatus({ analysis, results, subjectIds, seed, settings: { sweeps } }) {
  const length = sweeps ? `, with chains of ${counted(sweeps, "sweep")}` : "";
  return `${TITLES[analysis]}: ${whole(results.length)} of ${counted(subjectIds.length, "subject")}, seed ${seed}${length}`;
}

/** @param {PanelProps} props */
export function EachControls({ dataset, work }) {
  const field = fieldsOf(work, "each");
  const { analysis, source } = work.choices.value.each;
  const report = work.each.report.value;
  const names = dataset.groupings.map(({ name }) => name);
  const settings = {
    fit: (
      <>
        <Field label="Likelihood" hint="by the data" {...field("likelihood")} />
        <Field label="Prior" hint="gn:0.5" {...field("prior")} />
        <SamplerFields field={field} defaults={{ chains: 4, sweeps: 5000, burnIn: 1000 }} />
      </>
    ),
    gof: (
      <>
        {["auto", "latent"].includes(source) && (
          <Field label="Sweeps kept" hint="5000" {...field("sweeps")} />
        )}
        <Field label="Samples" hint="4000" {...field("samples")} />
      </>
    ),
    scan: <Field label="Samples" hint="1000" {...field("samples")} />,
    affiliation: <SamplerFields field={field} defaults={AFFILIATION_DEFAULTS} />,
  }[analysis];
  const unfinished = report && report.results.length < report.subjectIds.length;
  return (
    <Controls
      {...{ dataset, work, settings }}
      analysis="each"
      status={report && eachStatus(report)}
      weighted={analysis === "affiliation"}
      actions={
        unfinished && (
          <button
            class={report.pending.length ? "primary" : undefined}
            onClick={() => work.each.resume(work.network)}
          >
            {report.pending.length ? "Continue" : "Retry the failures"}
          </button>
        )
      }
    >
      <Field label="Analysis" {...field("analysis")} choices={Object.entries(TITLES)} />
      {analysis === "fit" && names.length > 0 && (
        <>
          <span class="picker-label">Test as partitions</span>
          <ColumnChips work={work} list="tests" names={names} />
        </>
      )}
      {analysis === "gof" && (
        <>
          <Field
            label="Model"
            {...field("model")}
            choices={FIBER_MODELS.map((model) => [model, SHORT_MODEL_NAMES[model]])}
          />
          <Field
            label="Blocks"
            {...field("source")}
            choices={Object.entries({
              auto: "Latent, of unknown number",
              latent: "Latent, of a given number",
              spectral: "Spectral clustering",
              ...Object.fromEntries(names.map((name) => [`column:${name}`, `Column: ${name}`])),
            })}
          />
          {["spectral", "latent"].includes(source) && <Field label="Number" {...field("count")} />}
        </>
      )}
      {analysis === "scan" && <Field label="Most blocks" {...field("scan")} />}
      {analysis === "affiliation" && (
        <Field label="Classes allowed" hint={AFFILIATION_DEFAULTS.classes.join(",")} {...field("classes")} />
      )}
    </Controls>
  );
}
