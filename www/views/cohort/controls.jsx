/** What the three analyses' controls share: their fields, Run and Stop, and their refusals. */

import { prepareAsThesis, thesisPreparation } from "../../state/affiliation.js";
import { counted } from "../../text/format.js";
import { Field } from "../parts/fields.jsx";
import { ErrorNotice, answering } from "../parts/notices.jsx";
import { ProgressBar } from "../parts/run-controls.jsx";

/** @import { ComponentChildren } from "preact" */
/** @import { CohortAnalysis, CohortWork } from "../../state/cohort.js" */
/** @import { Dataset } from "../../state/dataset.js" */

/** @typedef {{ dataset: Dataset, work: CohortWork }} PanelProps */

/**
 * The value and the handler of each of an analysis's fields.
 * @param {CohortWork} work
 * @param {CohortAnalysis} analysis
 */
export function fieldsOf({ choices }, analysis) {
  /** @param {string} name */
  return (name) => ({
    value: choices.value[analysis][name] ?? "",
    /** @param {string} value */
    onChange: (value) =>
      void (choices.value = { ...choices.value, [analysis]: { ...choices.value[analysis], [name]: value } }),
  });
}

/**
 * A chip for each column, of which any number can be chosen.
 * @param {{ work: CohortWork, list: "tests" | "covariates", names: string[] }} props
 */
export function ColumnChips({ work: { choices }, list, names }) {
  const chosen = choices.value[list];
  /** @param {string} toggled */
  const toggle = (toggled) => {
    const others = names.filter((name) => chosen.includes(name) !== (name === toggled));
    choices.value = { ...choices.value, [list]: others };
  };
  return (
    <>
      {names.map((name) => (
        <label class="chip">
          <input type="checkbox" checked={chosen.includes(name)} onChange={() => toggle(name)} />
          {name}
        </label>
      ))}
    </>
  );
}

/** @param {{ field: ReturnType<typeof fieldsOf>, defaults: { sweeps: number, burnIn: number, chains: number } }} props */
export function SamplerFields({ field, defaults }) {
  return (
    <>
      <Field label="Chains" hint={String(defaults.chains)} {...field("chains")} />
      <Field label="Sweeps kept" hint={String(defaults.sweeps)} {...field("sweeps")} />
      <Field label="Burn-in" hint={String(defaults.burnIn)} {...field("burnIn")} />
    </>
  );
}

/** @param {{ stopped: boolean, seed: number, settings: { chains: number, sweeps: number } }} report */
export function runStatus({ stopped, seed, settings: { chains, sweeps } }) {
  return `${stopped ? "Stopped" : "Done"}: ${counted(chains, "chain")} of ${counted(sweeps, "sweep")}, seed ${seed}`;
}

/**
 * Progress changes many times a second, so only this reads it.
 * @param {{ work: CohortWork, analysis: CohortAnalysis, status?: string, children?: ComponentChildren }} props
 */
function Running({ work, analysis, status, children }) {
  const { job, report } = work[analysis];
  const progress = job.progress.value;
  return (
    <div class="run" role="group" aria-label="Job" data-phase={progress ? "running" : report.value && "done"}>
      <button
        class={progress || report.value ? "steady" : "steady primary"}
        onClick={() => (progress ? job.stop() : work.start(analysis))}
      >
        {progress ? "Stop" : report.value ? "Run again" : "Run"}
      </button>
      {!progress && children}
      {progress ? (
        <ProgressBar progress={progress} />
      ) : (
        <span class="progress" role="status">
          {status}
        </span>
      )}
    </div>
  );
}

/**
 * @param {object} props
 * @param {Dataset} props.dataset
 * @param {CohortWork} props.work
 * @param {CohortAnalysis} props.analysis
 * @param {string} [props.status] of the last run
 * @param {boolean} [props.weighted] whether the thesis's preparation suits the analysis
 * @param {ComponentChildren} props.settings the fields that fold away
 * @param {ComponentChildren} [props.actions] beside Run
 * @param {ComponentChildren} props.children the main choices
 */
export function Controls({ dataset, work, analysis, status, weighted = false, settings, actions, children }) {
  const error = work[analysis].job.error.value;
  const suggestsPreparation =
    weighted &&
    !dataset.source.example &&
    dataset.network.weighted &&
    thesisPreparation(dataset) === "possible";
  /** @type {ReturnType<typeof answering>} */
  const answer = (choice) => {
    if (!choice.likelihood) return answering(dataset)(choice);
    fieldsOf(work, analysis)("likelihood").onChange(choice.likelihood);
    return work.start(analysis);
  };
  return (
    <>
      <div class="cohort-controls">
        <div class="picker">{children}</div>
        <details>
          <summary>Settings</summary>
          <div class="fields">
            {settings}
            <Field label="Seed" hint="drawn at random" {...fieldsOf(work, analysis)("seed")} />
          </div>
        </details>
        <Running work={work} analysis={analysis} status={status}>
          {actions}
          {suggestsPreparation && (
            <button
              title="For correlations, as in Bryant's thesis. The cohort is read again, and its results are cleared."
              onClick={() => prepareAsThesis(dataset)}
            >
              Prepare with Fisher z and threshold 0.1
            </button>
          )}
        </Running>
      </div>
      {error && <ErrorNotice error={error} onChoose={answer} />}
    </>
  );
}
