/** Latent groups: do the subjects fall into kinds, and do the kinds follow a diagnosis? */

import { useEffect, useMemo, useState } from "preact/hooks";
import { GROUPS_DEFAULTS } from "../../engine/weighted-options.js";
import { openSubject } from "../../state/cohort.js";
import { pool } from "../../state/pool.js";
import { attributeCells, cell } from "../../text/each-tables.js";
import { counted, percent } from "../../text/format.js";
import * as words from "../../text/groups.js";
import { Field, Tick } from "../parts/fields.jsx";
import { ReportButton } from "../parts/files.jsx";
import { Lead, Section, Table } from "../parts/layout.jsx";
import { Notice } from "../parts/notices.jsx";
import { anatomyOf } from "./anatomy.js";
import { Controls, SamplerFields, fieldsOf, runStatus } from "./controls.jsx";
import { OverlapMatrix } from "./overlap.jsx";
import { SubjectTable } from "./subject-table.jsx";

/** @import { GroupsReport } from "../../engine/groups.js" */
/** @import { Dataset } from "../../state/dataset.js" */
/** @import { PanelProps } from "./controls.jsx" */

const QUESTION = {
  headline: "Do the subjects fall into groups?",
  detail: "Groups are found from the networks alone, and then set against the subject table.",
};

/**
 * How often two nodes share a class, in each group.
 * @param {GroupsReport} report
 */
function useOverlaps(report) {
  const [found, setFound] = useState(
    /** @type {{ of?: GroupsReport, shares: Float64Array[] }} */ ({ shares: [] }),
  );
  useEffect(() => {
    const { groupSizes, subjectLabels, nodeLabels, nodeNames } = report;
    const calls = groupSizes.map((_, group) => {
      const labels = nodeLabels.filter((_, subject) => subjectLabels[subject] === group + 1).flat();
      return pool.lane().call("overlapShares", Uint32Array.from(labels), nodeNames.length);
    });
    // If the worker fails, the figures below the pictures still stand.
    Promise.all(calls).then(
      (shares) => setFound({ of: report, shares }),
      () => {},
    );
  }, [report]);
  return found.of === report ? found.shares : [];
}

/** @param {{ dataset: Dataset, report: GroupsReport }} props */
function Findings({ dataset, report }) {
  const { names, attributes, cohort } = dataset.network;
  const anatomy = useMemo(() => anatomyOf(names, attributes), [dataset]);
  const rows = useMemo(
    () =>
      report.subjectIds.map((subject, index) => ({
        subject,
        cells: [
          ...attributeCells(cohort?.columns ?? [], index),
          cell("group", "Group", report.subjectLabels[index]),
          cell("certainty", "Certainty", report.certainty[index], percent),
          cell("classes", "Classes", new Set(report.nodeLabels[index]).size),
        ],
      })),
    [report],
  );
  const parameters = (
    <Section title="Each group's parameters">
      <Table label="Each group's parameters" rows={words.groupTable(report)} />
    </Section>
  );
  const choice = (
    <Section title="Choice of model" about="W groups and Q classes are allowed. Higher ICL is better.">
      <Table label="ICL" rows={words.groupsIclTable(report)} />
    </Section>
  );
  return (
    <>
      <div class={report.groups === 4 ? "thumbnails" : "group-pictures"}>
        {useOverlaps(report).map((values, group) => (
          <OverlapMatrix
            title={`Group ${group + 1}`}
            about={counted(report.groupSizes[group], "subject")}
            {...{ anatomy, values }}
            keyed={group === 0}
          />
        ))}
        {report.groups === 1 && parameters}
        {report.groups <= 2 && choice}
      </div>
      <p class="about spaced">
        Each picture shows how often two nodes share a class among that group's subjects.
      </p>
      {report.groups > 1 && report.tests.length > 0 && (
        <div class="ruled">
          <Section
            title="Groups against the subject table"
            about="Each column is a test of its own, not corrected for the others."
          >
            <div class="halves">
              {report.tests.map((test) => (
                <div>
                  <p class="finding">{words.associationFinding(test)}</p>
                  <Table label={`Groups against ${test.name}`} rows={words.associationTable(test)} />
                </div>
              ))}
            </div>
          </Section>
        </div>
      )}
      {report.groups > 1 && <div class="ruled">{parameters}</div>}
      {report.groups > 2 && <div class="halves ruled">{choice}</div>}
      <SubjectTable rows={rows} onOpen={(subject) => openSubject(dataset, subject)} />
    </>
  );
}

/** @param {PanelProps} props */
export function GroupsPanel({ dataset, work }) {
  const report = work.groups.report.value;
  const field = fieldsOf(work, "groups");
  const warning = report && words.groupsWarning(report);
  const pooled = field("pooled");
  return (
    <>
      <Lead {...(report ? words.groupsFinding(report) : QUESTION)}>
        {report && <ReportButton source={dataset.title} ending="groups.json" report={report} />}
      </Lead>
      <Controls
        {...{ dataset, work }}
        analysis="groups"
        weighted
        status={report && runStatus(report)}
        settings={<SamplerFields field={field} defaults={GROUPS_DEFAULTS} />}
      >
        <Field label="Groups allowed" hint={GROUPS_DEFAULTS.groups.join(",")} {...field("groups")} />
        <Field label="Classes allowed" hint={GROUPS_DEFAULTS.classes.join(",")} {...field("classes")} />
        <Tick
          label="Pooled: the same class probabilities for all nodes"
          checked={pooled.value !== ""}
          onChange={(checked) => pooled.onChange(checked ? "yes" : "")}
        />
      </Controls>
      {warning && <Notice tone="warning" title={warning.headline} text={warning.detail} />}
      {report && <Findings dataset={dataset} report={report} />}
    </>
  );
}
