/** The Cohort view: how do subjects differ, and with what? */

import { useEffect } from "preact/hooks";
import { COHORT_EXAMPLES } from "../../examples/cohorts.js";
import { cohortTab, savedReport, workOn } from "../../state/cohort.js";
import { openExample } from "../../state/workspace.js";
import { Lead } from "../parts/layout.jsx";
import { EachPanel, SavedPanel } from "./each-panel.jsx";
import { GroupsPanel } from "./groups-panel.jsx";
import { RegressPanel } from "./regress-panel.jsx";

/** @import { CohortAnalysis } from "../../state/cohort.js" */
/** @import { Dataset } from "../../state/dataset.js" */

const PANELS = { each: EachPanel, groups: GroupsPanel, regress: RegressPanel };

/** @param {{ dataset: Dataset }} props */
function NoCohort({ dataset }) {
  return (
    <>
      <Lead
        headline="How do subjects differ, and with what?"
        detail={`${dataset.title} is one network, and this view needs one for each subject.`}
      />
      <div class="placeholder">
        Drop a folder, a zip or a stack of matrices, with a table of the subjects. A report from blocklens
        merge opens here too.
        <div class="actions">
          {COHORT_EXAMPLES.map((example) => (
            <button title={example.kind} onClick={() => openExample(example)}>
              Open the example “{example.title}”
            </button>
          ))}
        </div>
      </div>
    </>
  );
}

/** @param {{ dataset: Dataset, analysis: CohortAnalysis }} props */
function Analysis({ dataset, analysis }) {
  const work = workOn(dataset);
  // A person's own cohort may take many minutes, so it waits to be asked.
  useEffect(() => {
    if (dataset.source.example && !work.started.has(analysis)) work.start(analysis);
  }, [work, analysis]);
  const Panel = PANELS[analysis];
  return <Panel dataset={dataset} work={work} />;
}

/** @param {{ dataset: Dataset }} props */
export function CohortView({ dataset }) {
  const [tab, saved, { cohort }] = [cohortTab.value, savedReport.value, dataset.network];
  /** @type {[typeof tab, string | undefined][]} */
  const tabs = [
    ["each", "Every subject"],
    ["groups", "Latent groups"],
    ["regress", "Regression"],
    ["saved", saved && `Saved: ${saved.name}`],
  ];
  return (
    <>
      {(cohort || saved) && (
        <div class="cohort-tabs" role="group" aria-label="Cohort analyses">
          {tabs.map(
            ([name, title]) =>
              title && (
                <button aria-pressed={tab === name} onClick={() => (cohortTab.value = name)}>
                  {title}
                </button>
              ),
          )}
        </div>
      )}
      {tab === "saved" ? (
        saved && <SavedPanel dataset={dataset} {...saved} />
      ) : cohort ? (
        <Analysis dataset={dataset} analysis={tab} />
      ) : (
        <NoCohort dataset={dataset} />
      )}
    </>
  );
}
