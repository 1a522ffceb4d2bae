/** The Data view: what was read, how it was prepared, and where to get other networks. */

import { useMemo } from "preact/hooks";
import { asListed } from "../../plots/arrangement.js";
import { openSeparately } from "../../state/opening.js";
import { reload, view } from "../../state/workspace.js";
import { networkKind } from "../../text/findings.js";
import { counted, percent, whole } from "../../text/format.js";
import { Adjacency, AdjacencyLegend } from "../parts/adjacency.jsx";
import { Figure, Lead, Section } from "../parts/layout.jsx";
import { Question } from "../parts/notices.jsx";
import { Preparation } from "./preparation.jsx";
import { Roles } from "./roles.jsx";
import { Sources } from "./sources.jsx";
import { NodeTable, SubjectTable } from "./tables.jsx";
import { Weights } from "./weights.jsx";

/** @import { Dataset } from "../../state/dataset.js" */

/** Each loaded network has a fit of its own in the workers. */
const SEPARATE_NETWORKS = 12;

/** @param {{ dataset: Dataset }} props */
export function DataView({ dataset }) {
  const { network, title, source } = dataset;
  const arrangement = useMemo(() => asListed(network.nodes), [network]);
  const { cohort } = network;
  const kind = networkKind(network).replace(/^./, (letter) => letter.toUpperCase());
  const [nodes, edges] = [counted(network.nodes, "node"), counted(network.edges, "edge")];
  const subject = cohort ? `Subject ${cohort.ids[cohort.shown]} is shown, with ${edges}. ` : "";
  const networkFiles = source.files.filter(({ role }) => role === "network").length;
  const missing = network.missingPairs ? `, and ${whole(network.missingPairs)} are missing` : "";
  return (
    <>
      <Lead
        headline={`${title} has ${cohort ? `${counted(network.subjects, "subject")} on ${nodes}` : `${nodes} and ${edges}`}.`}
        detail={`${subject}${kind}; ${percent(network.density, 1)} of the pairs are connected${missing}.`}
      >
        <button disabled={Boolean(network.refusal)} onClick={() => (view.value = "test")}>
          Test a partition
        </button>
        <button class="primary" disabled={Boolean(network.refusal)} onClick={() => (view.value = "blocks")}>
          See the blocks
        </button>
      </Lead>
      <Question dataset={dataset} />
      <div class="data-columns">
        <div>
          <Figure title="Network" about="Rows and columns are nodes, in the file's order.">
            <Adjacency
              dataset={dataset}
              arrangement={arrangement}
              label={`The adjacency matrix of ${title}`}
            />
            <AdjacencyLegend dataset={dataset} />
          </Figure>
          {!source.example && (
            <Section title="Files">
              <Roles
                files={source.files}
                onChange={(files) =>
                  reload(dataset, { files, options: { ...source.options, subject: undefined } })
                }
              />
              {networkFiles > 1 && networkFiles <= SEPARATE_NETWORKS && (
                <button onClick={() => openSeparately(source)}>Open them as separate networks</button>
              )}
            </Section>
          )}
        </div>
        <div>
          {network.spread && <Weights dataset={dataset} spread={network.spread} />}
          {source.example && (
            <Section title="About this example">
              <p>{source.example.about}</p>
              <p class="credit">{source.example.credit}</p>
            </Section>
          )}
          <Section
            title="Notes"
            about={
              network.notes.length
                ? undefined
                : "The file was read as it stands; nothing was assumed or changed."
            }
          >
            <ul class="notes">
              {network.notes.map((note) => (
                <li>{note}</li>
              ))}
            </ul>
          </Section>
          <Preparation dataset={dataset} />
        </div>
        <div>
          {cohort && <SubjectTable dataset={dataset} cohort={cohort} />}
          <NodeTable dataset={dataset} />
        </div>
      </div>
      <Sources />
    </>
  );
}
