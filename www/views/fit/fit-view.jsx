/** The Fit view: does a block model fit at all? */

import { useEffect } from "preact/hooks";
import { checkTable, fitFinding, fitWarning, mleFinding, walkFinding } from "../../text/fit-findings.js";
import { ReportButton } from "../parts/files.jsx";
import { Lead, Section, Table } from "../parts/layout.jsx";
import { ErrorNotice, FitNotices, Notice, answering } from "../parts/notices.jsx";
import { ProgressBar, RunControls } from "../parts/run-controls.jsx";
import { Choices } from "./choices.jsx";
import { LeadingFibers } from "./histograms.jsx";
import { Misfit } from "./misfit.jsx";
import { Scan } from "./scan.jsx";
import { WalkPictures } from "./walk-pictures.jsx";

/** @import { Dataset } from "../../state/dataset.js" */

const QUESTION = {
  headline: "Does a block model fit at all?",
  detail: "The network is compared with others that the model finds exactly as likely: its fiber.",
};

/** @param {{ dataset: Dataset }} props */
export function FitView({ dataset }) {
  const { fitTest, network } = dataset;
  const analysis = dataset.analysis.value;
  const estimate = analysis?.result.value?.report.estimate.labels;
  const choices = fitTest.choices.value;
  useEffect(() => fitTest.update(estimate), [choices, estimate]);

  const { result, partial, error, progress } = fitTest.test;
  const report = result.value;
  const fibers = report?.fibers ?? partial.value ?? [];
  const warning = report && fitWarning(report);
  const usesEstimate = choices.source === "estimate";
  return (
    <>
      <Lead {...(report ? fitFinding(report) : QUESTION)}>
        {report && <ReportButton source={network.source} ending="fit.json" report={report} />}
      </Lead>
      {usesEstimate && <FitNotices dataset={dataset} needsEvidence={false} />}
      {warning && <Notice tone="warning" title={warning.headline} text={warning.detail} />}
      {error.value && <ErrorNotice error={error.value} onChoose={answering(dataset)} />}
      <Choices dataset={dataset} onRepeat={() => fitTest.update(estimate, { again: true })} />
      {usesEstimate && analysis && !estimate && (
        <>
          <RunControls dataset={dataset} analysis={analysis} />
          <p class="placeholder">The test starts when the blocks have been estimated.</p>
        </>
      )}
      {progress.value && fibers.length === 0 && (
        <p class="placeholder">
          <ProgressBar progress={progress.value} />
          The walk appears when its blocks are known.
        </p>
      )}
      {fibers.length > 0 && (
        <WalkPictures
          dataset={dataset}
          fiber={fibers[0]}
          model={choices.model}
          testing={Boolean(progress.value)}
        >
          {progress.value && <ProgressBar progress={progress.value} />}
        </WalkPictures>
      )}
      {fibers.length > 1 && <LeadingFibers fibers={fibers} />}
      {report && (
        <>
          <Misfit dataset={dataset} report={report} />
          <div class="wide-narrow ruled">
            <Section
              title="Figures"
              about="The verdict rests on the first three. Lei's test is for comparison."
            >
              <Table label="Tests of fit" rows={checkTable(report)} />
            </Section>
            <Section title="Diagnostics">
              <p class="about">{walkFinding(report)}</p>
              <p class="about">{mleFinding(report.fibers[0], report.nodeNames)}</p>
            </Section>
          </div>
        </>
      )}
      <Scan dataset={dataset} />
    </>
  );
}
