/** What a single-network view is about: which subject of a cohort, and any choice of the view's own. */

import { load, showSubject } from "../../state/workspace.js";
import { Field } from "./fields.jsx";

/** @import { Dataset } from "../../state/dataset.js" */

/** @param {{ dataset: Dataset, children?: import("preact").ComponentChildren }} props */
export function SubjectBar({ dataset, children }) {
  const { source, network } = dataset;
  const pooled = { ...source, options: { ...source.options, subject: undefined }, pooled: true };
  return (
    <div class="picker subject-bar">
      {children}
      {network.cohort && (
        <>
          <Field
            label="Subject"
            value={network.cohort.shown}
            choices={network.cohort.ids.map((id, subject) => [String(subject), id])}
            onChange={(subject) => showSubject(dataset, Number(subject))}
          />
          <button onClick={() => load(pooled)}>Fit one partition to all {network.subjects}</button>
        </>
      )}
    </div>
  );
}
