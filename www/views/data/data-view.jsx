/** The Data view: what was read, how it was prepared, and where to get other networks. */

import { useMemo } from "preact/hooks";
import { asListed } from "../../plots/arrangement.js";
import { openFiles, view } from "../../state/workspace.js";
import { counted, percent, whole } from "../../text/format.js";
import { Adjacency, AdjacencyLegend } from "../parts/adjacency.jsx";
import { FileButton } from "../parts/files.jsx";
import { Figure, Lead, Section, Table } from "../parts/layout.jsx";
import { Question } from "../parts/notices.jsx";
import { Preparation } from "./preparation.jsx";
import { Sources } from "./sources.jsx";

/** @import { Dataset } from "../../state/dataset.js" */

const PREVIEWED_NODES = 500;

/** @param {{ dataset: Dataset }} props */
function NodeTable({ dataset }) {
  const { names, attributes } = dataset.network;
  const rows = names
    .slice(0, PREVIEWED_NODES)
    .map((name, node) => [name, ...attributes.map(({ levels, codes }) => levels[codes[node] ?? -1] ?? "–")]);
  const about = attributes.length
    ? "Check that each node has its own values."
    : "A node table adds columns, such as lobe, that can be tested as partitions.";
  return (
    <Section
      title="Nodes"
      about={about + (names.length > rows.length ? ` The first ${rows.length} are shown.` : "")}
    >
      <div class="scrolling">
        <Table label="Nodes" text rows={[["Name", ...attributes.map(({ name }) => name)], ...rows]} />
      </div>
      <FileButton onFiles={(files) => openFiles(files, "table")}>
        {dataset.source.table ? "Replace the node table…" : "Add a node table…"}
      </FileButton>
    </Section>
  );
}

/** @param {{ dataset: Dataset }} props */
export function DataView({ dataset }) {
  const { network, title, source } = dataset;
  const arrangement = useMemo(() => asListed(network.nodes), [network]);
  const kind = `${network.directed ? "Directed" : "Undirected"} and ${network.weighted ? "weighted" : "binary"}`;
  const missing = network.missingPairs ? `, and ${whole(network.missingPairs)} are missing` : "";
  return (
    <>
      <Lead
        headline={`${title} has ${counted(network.nodes, "node")} and ${counted(network.edges, "edge")}.`}
        detail={`${kind}; ${percent(network.density, 1)} of the pairs are connected${missing}.`}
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
        <Figure title="Network" about="Rows and columns are nodes, in the file's order.">
          <Adjacency dataset={dataset} arrangement={arrangement} label={`The adjacency matrix of ${title}`} />
          <AdjacencyLegend dataset={dataset} />
        </Figure>
        <div>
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
        <NodeTable dataset={dataset} />
      </div>
      <Sources />
    </>
  );
}
