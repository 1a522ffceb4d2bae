/** One analysis of every subject: as it runs, or from a saved report. */

import { useComputed } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { closeReport, openSubject } from "../../state/cohort.js";
import { subjectCsv, subjectRows } from "../../text/each-tables.js";
import { eachFinding, eachWarnings } from "../../text/each.js";
import { toCsv } from "../../text/tables.js";
import { ReportButton, download } from "../parts/files.jsx";
import { Lead, Section, Table } from "../parts/layout.jsx";
import { Notice } from "../parts/notices.jsx";
import { anatomyOf } from "./anatomy.js";
import { EachControls, eachStatus } from "./each-controls.jsx";
import { GroupOverlap, OverallOverlap } from "./overlap.jsx";
import { SubjectTable } from "./subject-table.jsx";
import { BayesFactors, Rejections } from "./verdicts.jsx";

/** @import { ComponentChildren } from "preact" */
/** @import { EachReport } from "../../engine/each-report.js" */
/** @import { SubjectResults } from "../../state/cohort-subjects.js" */
/** @import { Dataset } from "../../state/dataset.js" */
/** @import { PanelProps } from "./controls.jsx" */

const QUESTION = {
  headline: "What does each subject's network hold?",
  detail: "One analysis runs on every subject alone, and the results are gathered here as they come.",
};

/** @param {{ report: EachReport, results: SubjectResults, onOpen?: (subject: string) => unknown }} props */
function Findings({ report, results, onOpen }) {
  const { nodeNames, nodeColumns, overlap, failures } = report;
  const anatomy = useMemo(() => anatomyOf(nodeNames, nodeColumns), [nodeNames]);
  const rows = useMemo(() => subjectRows(report), [report]);
  return (
    <>
      {report.rejections.length > 0 && <Rejections report={report} />}
      {overlap && <OverallOverlap {...{ report, overlap, anatomy }} />}
      {overlap && <GroupOverlap {...{ report, overlap, anatomy }} onRegroup={(by) => results.regroup(by)} />}
      <BayesFactors report={report} />
      <SubjectTable rows={rows} onOpen={onOpen} />
      {failures.length > 0 && (
        <div class="ruled scrolling">
          <Section title="Failures">
            <Table
              label="Failures"
              text
              rows={[["Subject", "Reason"], ...failures.map(({ subject, reason }) => [subject, reason])]}
            />
          </Section>
        </div>
      )}
    </>
  );
}

/** @param {{ source: string, results: SubjectResults, onOpen?: (subject: string) => unknown, children: ComponentChildren }} props */
function Results({ source, results, onOpen, children }) {
  const report = results.report.value;
  const isRunning = useComputed(() => results.job.progress.value !== undefined).value;
  const found = report?.results.length ? report : undefined;
  const { headline, detail } = found ? eachFinding(found) : QUESTION;
  // While it runs, the progress bar says that subjects are pending.
  const warnings = report ? eachWarnings(isRunning ? { ...report, pending: [] } : report) : [];
  return (
    <>
      <Lead headline={headline} detail={detail}>
        {found && (
          <>
            <button onClick={() => download(source, "subjects.csv", toCsv(subjectCsv(found)))}>
              Download table (CSV)
            </button>
            <ReportButton source={source} ending="subjects.json" report={found} />
          </>
        )}
      </Lead>
      {children}
      {warnings.map((warning) => (
        <Notice tone="warning" title={warning.headline} text={warning.detail} />
      ))}
      {report && <Findings {...{ report, results, onOpen }} />}
    </>
  );
}

/** @param {PanelProps} props */
export function EachPanel({ dataset, work }) {
  /** @param {string} subject */
  const onOpen = (subject) => openSubject(dataset, subject, work.each.report.value);
  return (
    <Results source={dataset.title} results={work.each} onOpen={onOpen}>
      <EachControls dataset={dataset} work={work} />
    </Results>
  );
}

/** @param {{ dataset: Dataset, name: string, results: SubjectResults }} props */
export function SavedPanel({ dataset, name, results }) {
  const report = results.report.value;
  const isLoaded = JSON.stringify(dataset.network.cohort?.ids) === JSON.stringify(report?.subjectIds);
  return (
    <Results
      source={name}
      results={results}
      onOpen={isLoaded ? (subject) => openSubject(dataset, subject) : undefined}
    >
      <div class="run">
        <button onClick={closeReport}>Close the report</button>
        <span class="progress" role="status">
          {report && eachStatus(report)}. {!isLoaded && "It holds no networks; load the cohort to see them."}
        </span>
      </div>
    </Results>
  );
}
