/** Which subject of a cohort the single-network views are about. */

import { load, showSubject } from "../../state/workspace.js";
import { Field } from "./fields.jsx";

/** @import { Cohort } from "../../engine/reading.js" */
/** @import { Dataset } from "../../state/dataset.js" */

/** @param {{ dataset: Dataset, cohort: Cohort }} props */
export function SubjectBar({ dataset, cohort: { ids, shown } }) {
  const pooled = {
    ...dataset.source,
    options: { ...dataset.source.options, subject: undefined },
    pooled: true,
  };
  return (
    <div class="picker subject-bar">
      <Field
        label="Subject"
        value={shown}
        choices={ids.map((id, subject) => [String(subject), id])}
        onChange={(subject) => showSubject(dataset, Number(subject))}
      />
      <button onClick={() => load(pooled)}>Fit one partition to all {ids.length}</button>
    </div>
  );
}
