/** The Model check view: does a block model fit at all? */

import { useEffect, useMemo } from "preact/hooks";
import { gofDocument } from "../../analyses/gof/document.js";
import { fiberParts } from "../../analyses/gof/figures.js";
import { FOUND } from "../../state/fit-test.js";
import { partitionsOf } from "../../state/runs.js";
import { Chapter, ResultLead } from "../parts/document.jsx";
import { ErrorNotice, FitNotices, Warnings, answering } from "../parts/notices.jsx";
import { Provisional, provisional } from "../parts/provisional.jsx";
import { ProgressBar, RunControls } from "../parts/run-controls.jsx";
import { Choices } from "./choices.jsx";
import { Scan } from "./scan.jsx";
import { Walk } from "./walk-pictures.jsx";

/** @import { Dataset } from "../../state/dataset.js" */

const QUESTION = {
  headline: "Does a block model fit at all?",
  detail: "The network is compared with others that the model finds exactly as likely: its fiber.",
};

/** @param {{ dataset: Dataset }} props */
export function FitView({ dataset }) {
  const { fitTest, network } = dataset;
  const analysis = dataset.analysis.value;
  const choices = fitTest.choices.value;
  const usesFound = choices.source.startsWith(FOUND);
  const found = useMemo(() => partitionsOf(dataset), [dataset]);
  const estimate = usesFound
    ? found.find(({ name }) => FOUND + name === choices.source)?.labels
    : analysis?.result.value?.report.estimate.labels;
  useEffect(() => fitTest.update(estimate), [choices, estimate]);

  const { partial, error, progress } = fitTest.test;
  const glance = progress.value && fitTest.glance.value;
  const final = fitTest.test.result.value;
  const outcome = final ?? glance;
  const fibers = outcome?.report.fibers ?? partial.value ?? [];
  const result = useMemo(() => {
    const whole = outcome && gofDocument(outcome, dataset);
    return whole && !final ? provisional(whole) : whole;
  }, [outcome]);
  const parts = useMemo(() => result?.chapters.Fit ?? fiberParts(fibers), [result ?? partial.value]);
  const usesEstimate = choices.source === "estimate";
  return (
    <>
      <ResultLead
        result={result}
        waiting={QUESTION}
        report={final?.report}
        source={network.source}
        ending="fit.json"
      />
      {usesEstimate && <FitNotices dataset={dataset} needsEvidence={false} />}
      {progress.value && !final && fibers.length > 0 ? (
        <Provisional />
      ) : (
        <Warnings warnings={result?.warnings} />
      )}
      {error.value && <ErrorNotice error={error.value} onChoose={answering(dataset)} />}
      <Choices
        dataset={dataset}
        found={found.map(({ name }) => name)}
        onRepeat={() => fitTest.update(estimate, { again: true })}
      />
      {usesEstimate && analysis && !estimate && (
        <>
          <RunControls dataset={dataset} analysis={analysis} />
          <p class="placeholder">The test starts when the blocks have been estimated.</p>
        </>
      )}
      {usesFound && !estimate && (
        <p class="placeholder">Those blocks are not there yet: fit their model in the Blocks view.</p>
      )}
      {progress.value && fibers.length === 0 && (
        <p class="placeholder">
          <ProgressBar progress={progress.value} />
          The walk appears when its blocks are known.
        </p>
      )}
      {fibers.length > 0 && (
        <Walk dataset={dataset} fiber={fibers[0]} model={choices.model} progress={progress.value}>
          {(walk) => <Chapter parts={parts} origin={result} source={network.source} slots={{ walk }} />}
        </Walk>
      )}
      <Scan dataset={dataset} />
    </>
  );
}
