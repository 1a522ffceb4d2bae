/** One partition's verdict: its picture, and the three questions with their answers. */

import { useMemo } from "preact/hooks";
import { counted, fixed } from "../../text/format.js";
import { verdict } from "../../text/verdicts.js";
import { Thumbnail } from "../parts/adjacency.jsx";

/** @import { PartitionTest } from "../../../dist/engine/blocklens.js" */
/** @import { FitReport, Outside } from "../../engine/fit.js" */
/** @import { Dataset } from "../../state/dataset.js" */

/** @param {{ dataset: Dataset, report: FitReport, test: PartitionTest, partition: Outside }} props */
export function Verdict({ dataset, report, test, partition }) {
  const { headline, answers, notes } = verdict(test, report);
  const { labels, names } = useMemo(() => {
    if (typeof partition !== "string") return { labels: Array.from(partition.labels, Number) };
    const column = dataset.network.attributes.find(({ name }) => name === partition);
    return { labels: column?.codes.map(Number) ?? [], names: column?.levels };
  }, [partition]);
  return (
    <article class="verdict" aria-label={test.name}>
      <figure>
        <Thumbnail
          dataset={dataset}
          labels={labels}
          names={names}
          label={`The network sorted by ${test.name}`}
        />
        <figcaption>
          Sorted into its {counted(test.groups, "group")}; ln likelihood {fixed(test.logLikelihood)}
        </figcaption>
      </figure>
      <div>
        <h2>{headline}</h2>
        <dl>
          {answers.map(({ question, reply, detail }) => (
            <div>
              <dt>{question}</dt>
              <dd class="reply" data-reply={reply}>
                {reply}
              </dd>
              <dd>{detail}</dd>
            </div>
          ))}
        </dl>
        {notes.map((note) => (
          <p class="about">{note}</p>
        ))}
      </div>
    </article>
  );
}
