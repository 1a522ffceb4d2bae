/** The Blocks view: which groups of nodes are there, and how sure is that? */

import { useTests } from "../../state/tests.js";
import { showsAffiliation } from "../../state/workspace.js";
import { blocksFinding } from "../../text/findings.js";
import { counted, percent, whole } from "../../text/format.js";
import { labelRows, toCsv } from "../../text/tables.js";
import { AffiliationView } from "../affiliation/affiliation-view.jsx";
import { Field } from "../parts/fields.jsx";
import { ReportButton, download } from "../parts/files.jsx";
import { Lead, OneByOne } from "../parts/layout.jsx";
import { FitNotices } from "../parts/notices.jsx";
import { RunControls } from "../parts/run-controls.jsx";
import { ChainPartitions, Diagnostics } from "./diagnostics.jsx";
import { SubjectBar } from "../parts/subject-bar.jsx";
import { Connections, Predictions } from "./connections.jsx";
import { Ball, Members } from "./estimate.jsx";
import { Overview } from "./overview.jsx";
import { Pictures } from "./pictures.jsx";
import { Settings } from "./settings.jsx";

/** @import { Live } from "../../state/analysis.js" */
/** @import { Dataset } from "../../state/dataset.js" */

const LARGE_NODES = 1000;

/**
 * @param {Dataset} dataset
 * @param {boolean} isPaused
 * @param {Live} [live]
 */
function workInProgress({ network }, isPaused, live) {
  const task = `${whole(network.nodes)} nodes into blocks`;
  const headline = isPaused ? `Paused while sorting ${task}.` : `Sorting ${task}…`;
  const chosen = live?.step?.candidates.find(({ block }) => block === live.step?.to);
  if (!live?.step || !chosen) {
    const now = live
      ? ` The first chain now has ${counted(new Set(live.chains[0].labels).size, "block")}.`
      : "";
    return { headline, detail: `Nodes that connect alike belong together.${now}` };
  }
  const { node, from, to } = live.step;
  const deed =
    from === to
      ? `stayed in block ${to}`
      : `left block ${from} ${chosen.size ? "for" : "to open"} block ${to}`;
  return {
    headline,
    detail: `${network.names[node]} ${deed}, a choice with probability ${percent(chosen.probability, 1)}.`,
  };
}

/** @param {{ dataset: Dataset }} props */
export function BlocksView({ dataset }) {
  const { weighted, directed, rows, cohort } = dataset.network;
  const hasChoice = weighted && !directed && rows === null && !dataset.source.pooled;
  const isAffiliation = hasChoice && showsAffiliation.value;
  return (
    <>
      {(hasChoice || cohort) && (
        <SubjectBar dataset={dataset}>
          {hasChoice && (
            <Field
              label="Model"
              value={isAffiliation ? "affiliation" : ""}
              choices={[
                ["", "Extended block model"],
                ["affiliation", "Affiliation model"],
              ]}
              onChange={(model) => (showsAffiliation.value = Boolean(model))}
            />
          )}
        </SubjectBar>
      )}
      {isAffiliation ? <AffiliationView dataset={dataset} /> : <ExtendedView dataset={dataset} />}
    </>
  );
}

/** @param {{ dataset: Dataset }} props */
function ExtendedView({ dataset }) {
  const analysis = dataset.analysis.value;
  const { report: tested } = useTests(dataset);
  if (!analysis) return <FitNotices dataset={dataset} />;
  const phase = analysis.phase.value;
  const result = phase === "done" || phase === "failed" ? analysis.result.value : undefined;
  const report = result?.report;
  const { source } = dataset.network;
  const isLarge = dataset.network.nodes > LARGE_NODES;
  const lead =
    phase === "failed"
      ? { headline: "The run ended early." }
      : workInProgress(dataset, phase === "paused", analysis.live.value);
  return (
    <>
      <Lead {...(report ? blocksFinding(report) : lead)}>
        {report && (
          <>
            <ReportButton source={source} report={tested ?? report} />
            <button class="primary" onClick={() => download(source, "labels.csv", toCsv(labelRows(report)))}>
              Download labels (CSV)
            </button>
          </>
        )}
      </Lead>
      <FitNotices dataset={dataset} />
      <RunControls dataset={dataset} analysis={analysis} stepping />
      {report?.notes.map((note) => (
        <p class="about model-note">{note}</p>
      ))}
      <Pictures dataset={dataset} analysis={analysis} result={result} />
      {report && !report.diagnostics.converged && <ChainPartitions dataset={dataset} report={report} />}
      <Settings dataset={dataset} />
      {report && (
        <OneByOne gradual={isLarge}>
          <div class="wide-narrow ruled">
            <Members report={report} />
            <Connections report={report} />
          </div>
          {report.predictions.length > 0 && <Predictions report={report} source={source} />}
          <Overview dataset={dataset} report={report} />
          <Ball dataset={dataset} report={report} />
          <Diagnostics report={report} />
        </OneByOne>
      )}
      {dataset.source.example && <p class="credit ruled">{dataset.source.example.credit}</p>}
    </>
  );
}
