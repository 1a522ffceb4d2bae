/** Where networks come from: a person's own files, the examples, and those already loaded. */

import { EXAMPLES } from "../../examples/index.js";
import { current, datasets, openExample, openFiles, remove, select } from "../../state/workspace.js";
import { counted } from "../../text/format.js";
import { FileButton } from "../parts/files.jsx";
import { Section } from "../parts/layout.jsx";

export function Sources() {
  const loaded = datasets.value;
  return (
    <div class="data-columns ruled">
      <Section title="Your own network">
        <div class="drop-zone">
          <p>
            Drop a CSV or TSV matrix or edge list anywhere on this page, with a node table if you have one.
            Nothing is uploaded.
          </p>
          <FileButton onFiles={openFiles} multiple primary>
            Choose files…
          </FileButton>
        </div>
        <p class="about">
          A node table has a header, the nodes' names in its first column, and an attribute in each other
          column.
        </p>
      </Section>
      <Section title="Examples">
        <ul class="choices">
          {EXAMPLES.map((example) => (
            <li>
              <button class="link" onClick={() => openExample(example).then(() => scrollTo(0, 0))}>
                {example.title}
              </button>
              <p class="about">{example.kind}</p>
            </li>
          ))}
        </ul>
      </Section>
      <Section
        title="Loaded networks"
        about="The blocks of one can be tested on another that has the same nodes."
      >
        <ul class="choices">
          {loaded.map((dataset) => (
            <li class="row">
              <button class="link" aria-current={dataset === current.value} onClick={() => select(dataset)}>
                {dataset.title}
              </button>
              <span class="quiet spacer">{counted(dataset.network.nodes, "node")}</span>
              {loaded.length > 1 && (
                <button class="plain" aria-label={`Close ${dataset.title}`} onClick={() => remove(dataset)}>
                  Close
                </button>
              )}
            </li>
          ))}
        </ul>
      </Section>
    </div>
  );
}
