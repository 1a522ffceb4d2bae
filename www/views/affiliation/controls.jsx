/** Running and stopping the affiliation model, its preparation and its settings. */

import { JOB_OPTIONS } from "../../engine/options.js";
import { AFFILIATION_DEFAULTS, AFFILIATION_OPTIONS } from "../../engine/weighted-options.js";
import { prepareAsThesis, thesisPreparation } from "../../state/affiliation.js";
import { counted } from "../../text/format.js";
import { Field, Form, useDraft } from "../parts/fields.jsx";
import { ProgressBar } from "../parts/run-controls.jsx";

/** @import { AffiliationFit } from "../../state/affiliation.js" */
/** @import { Dataset } from "../../state/dataset.js" */

const PREPARATION_HELP = {
  possible: "As in Bryant's thesis: take Fisher's z of each correlation, then zero those below 0.1 in size",
  applied: "In force; the Data view can change it",
  impossible: "It needs correlations, strictly between −1 and 1",
};

/** @param {{ dataset: Dataset, fit: AffiliationFit }} props */
export function Controls({ dataset, fit }) {
  const [progress, report] = [fit.job.progress.value, fit.report.value];
  const preparation = thesisPreparation(dataset);
  return (
    <div class="run" role="group" aria-label="Sampler" data-phase={progress ? "running" : report && "done"}>
      <button class="steady" onClick={() => (progress ? fit.job.stop() : fit.start())}>
        {progress ? "Stop" : "Run again"}
      </button>
      <button
        disabled={preparation !== "possible"}
        title={PREPARATION_HELP[preparation]}
        onClick={() => prepareAsThesis(dataset)}
      >
        {preparation === "applied" ? "Prepared" : "Prepare"} as the thesis: Fisher z, threshold 0.1
      </button>
      {progress && <ProgressBar progress={progress} />}
      {!progress && report && (
        <span class="progress" role="status">
          {report.stopped ? "Stopped" : "Done"}: {counted(report.settings.chains, "chain")} of{" "}
          {counted(report.settings.sweeps, "sweep")} for Q = {report.settings.classes.join(", ")}, seed{" "}
          {report.seed}
        </span>
      )}
    </div>
  );
}

/** @param {{ fit: AffiliationFit }} props */
export function Settings({ fit }) {
  const { options, field } = useDraft(fit.options, { ...AFFILIATION_OPTIONS, ...JOB_OPTIONS });
  const { classes, sweeps, burnIn, chains } = AFFILIATION_DEFAULTS;
  const submit = () => {
    fit.start(options);
    scrollTo(0, 0);
  };
  return (
    <details class="ruled">
      <summary>Settings</summary>
      <Form label="Settings" onSubmit={submit}>
        <div class="fields">
          <Field label="Classes allowed (Q)" hint={classes.join(", ")} {...field("classes")} />
          <Field label="Chains for each Q" hint={String(chains)} {...field("chains")} />
          <Field label="Sweeps kept" hint={String(sweeps)} {...field("sweeps")} />
          <Field label="Burn-in" hint={String(burnIn)} {...field("burnIn")} />
          <Field label="Seed" hint="drawn at random" {...field("seed")} />
        </div>
        <button class="primary">Run with these settings</button>
      </Form>
    </details>
  );
}
