/** The affiliation fit in numbers: parameters, agreement with other partitions, members and ICL. */

import { classLimitNote, iclTable, parameterTable, randTable } from "../../text/affiliation.js";
import { rhatText, whole } from "../../text/format.js";
import { Members } from "../blocks/estimate.jsx";
import { Section, Table } from "../parts/layout.jsx";

/** @import { AffiliationReport } from "../../engine/affiliation.js" */

/** @param {{ report: AffiliationReport }} props */
export function Details({ report }) {
  const { tests, diagnostics, allowedClasses } = report;
  return (
    <>
      <div class="halves ruled">
        <Section
          title="Parameters"
          about="A pair is an edge with probability p, and its weight is then normal with mean μ and variance 1/τ."
        >
          <Table label="Parameters" rows={parameterTable(report)} />
        </Section>
        <Section
          title="Agreement with other partitions"
          about="The index is 1 for equal partitions, and 0 on average for unrelated ones."
        >
          {tests.length ? (
            <Table label="Agreement" rows={randTable(tests)} />
          ) : (
            <p class="about">
              Add a node table, or fit another network on the same nodes, to compare with it.
            </p>
          )}
        </Section>
      </div>
      <div class="halves ruled">
        <Members report={{ estimate: report, nodeNames: report.nodeNames }} noun="class" />
        <Section
          title="Choice by ICL"
          about="The best chain for each Q, and its agreement with the chosen one. Higher ICL is better."
        >
          <Table label="ICL" rows={iclTable(report)} />
          <p class="about">
            For Q = {allowedClasses}, R̂ is {rhatText(diagnostics.rhat)} and the effective sample size{" "}
            {whole(diagnostics.ess)}, at worst over the six parameters and the likelihood.{" "}
            {classLimitNote(report)}
          </p>
        </Section>
      </div>
    </>
  );
}
