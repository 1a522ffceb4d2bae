/** The affiliation model's panel in the Blocks view: classes with one law inside and one between. */

import { useEffect, useState } from "preact/hooks";
import { affiliationOf } from "../../state/affiliation.js";
import { affiliationFinding, affiliationWarning, classRows } from "../../text/affiliation.js";
import { whole } from "../../text/format.js";
import { toCsv } from "../../text/tables.js";
import { ReportButton, download } from "../parts/files.jsx";
import { Lead } from "../parts/layout.jsx";
import { ErrorNotice, Notice, answering } from "../parts/notices.jsx";
import { Controls, Settings } from "./controls.jsx";
import { Details } from "./details.jsx";
import { Pictures } from "./pictures.jsx";

/** @import { AffiliationReport } from "../../engine/affiliation.js" */
/** @import { AffiliationFit } from "../../state/affiliation.js" */
/** @import { Dataset } from "../../state/dataset.js" */

const ABOUT = "Weights follow one law inside classes, and another between them.";

/**
 * The report, with tests against what other analyses have found on the same nodes.
 * @param {AffiliationFit} fit
 */
function useReport(fit) {
  const report = fit.report.value;
  const [extra, setExtra] = useState({ report, tests: /** @type {AffiliationReport["tests"]} */ ([]) });
  useEffect(() => {
    // These tests are an addition: without them the report is still whole.
    if (report)
      fit.testRivals(report).then(
        (tests) => setExtra({ report, tests }),
        () => {},
      );
  }, [report, JSON.stringify(fit.rivals)]);
  return report && extra.report === report ? { ...report, tests: [...report.tests, ...extra.tests] } : report;
}

/** @param {{ dataset: Dataset }} props */
export function AffiliationView({ dataset }) {
  const fit = affiliationOf(dataset);
  useEffect(() => fit.wake(), [fit]);
  const report = useReport(fit);
  const [running, error] = [Boolean(fit.job.progress.value), fit.job.error.value];
  const { source, nodes } = dataset.network;
  const headline = error
    ? "The affiliation model has no result."
    : `Sorting ${whole(nodes)} nodes into classes…`;
  const warning = report && affiliationWarning(report);
  return (
    <>
      <Lead {...(report ? affiliationFinding(report) : { headline, detail: ABOUT })}>
        {report && (
          <>
            <ReportButton source={source} ending="affiliation.json" report={report} />
            <button class="primary" onClick={() => download(source, "classes.csv", toCsv(classRows(report)))}>
              Download labels (CSV)
            </button>
          </>
        )}
      </Lead>
      {error && <ErrorNotice error={error} onChoose={answering(dataset)} />}
      {warning && (
        <Notice tone="warning" title={warning.headline} text={warning.detail}>
          <button
            class="primary"
            disabled={running}
            onClick={() => {
              const { classes, chains, sweeps, burnIn, seed } = report.settings;
              fit.start({ classes, chains, seed, sweeps: 4 * sweeps, burnIn: 4 * burnIn });
            }}
          >
            Run longer
          </button>
        </Notice>
      )}
      <Controls dataset={dataset} fit={fit} />
      <Pictures dataset={dataset} report={report} />
      <Settings fit={fit} />
      {report && <Details report={report} />}
      {dataset.source.example && <p class="credit ruled">{dataset.source.example.credit}</p>}
    </>
  );
}
