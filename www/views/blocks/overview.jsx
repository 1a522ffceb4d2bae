/** The papers' two summary figures: the network of blocks, and the river to another partition. */

import { useState } from "preact/hooks";
import { BlockNetwork } from "../../plots/block-network.jsx";
import { CATEGORIES, INK, MISSING } from "../../plots/colours.js";
import { Swatches } from "../../plots/legends.jsx";
import { levelColour } from "../../plots/paint.js";
import { River } from "../../plots/river.jsx";
import { readyPartitions } from "../../state/tests.js";
import { weightName } from "../../text/findings.js";
import { brief } from "../../text/format.js";
import { useStrips } from "../parts/adjacency.jsx";
import { Field } from "../parts/fields.jsx";
import { Figure } from "../parts/layout.jsx";

/** @import { FitReport } from "../../engine/fit.js" */
/** @import { Dataset } from "../../state/dataset.js" */

/** Beyond this many groups, neither figure can be read. */
const MOST_GROUPS = 60;

/** @param {{ dataset: Dataset, report: FitReport }} props */
function Pies({ dataset, report: { estimate, blockPairs, network, settings } }) {
  const strips = useStrips(dataset);
  const others = dataset.groupings.filter(
    ({ name, levels }) => levels.length <= CATEGORIES.length && !strips.some((strip) => strip.name === name),
  );
  const columns = [...strips, ...others.map((column) => ({ ...column, firstColour: 0 }))];
  const [chosen, setChosen] = useState(columns.findLast((_, index) => index < strips.length)?.name ?? "");
  const column = columns.find(({ name }) => name === chosen);
  const levels = column?.levels ?? [];
  /** @type {[string, string][]} */
  const keys = column
    ? [
        ...levels.map((name, level) => /** @type {[string, string]} */ ([name, levelColour(column, level)])),
        ["no value", MISSING],
      ]
    : [["nodes", CATEGORIES[4]]];
  const slices = Array.from({ length: estimate.blocks }, () => keys.map(() => 0));
  estimate.labels.forEach((label, node) => slices[label - 1][column?.codes[node] ?? levels.length]++);
  const byProbability = blockPairs.some((pair) => pair.probability);
  const means = blockPairs.map((pair) => (byProbability ? pair.probability : pair.weight)?.mean ?? 0);
  const strongest = Math.max(...means.map(Math.abs)) || 1;
  const links = blockPairs.map((pair, index) => ({
    from: pair.first - 1,
    to: pair.second - 1,
    strength: pair.edges ? means[index] / strongest : 0,
  }));
  const quantity = (byProbability ? "Probability of an edge" : weightName(settings.likelihood)).toLowerCase();
  const signs = /** @type {[string, string][]} */ ([
    ["positive", INK],
    ["negative", "#b8601a"],
  ]);
  return (
    <div>
      <Figure
        title="Block network"
        about={`A pie's area is its block's size. A line's width is the ${quantity}, up to ${brief(strongest, 2)}${network.directed ? "; lines bend to the left of their direction" : ""}.`}
      >
        <BlockNetwork
          label={`The ${estimate.blocks} blocks as pies${column ? ` of ${column.name}` : ""}, joined by the ${quantity}`}
          slices={slices}
          colours={keys.map(([, colour]) => colour)}
          links={links.filter(({ strength }) => strength !== 0)}
          directed={network.directed}
        />
        <div class="legends">
          {column && (
            <Swatches
              title={column.name}
              items={keys.filter((_, level) => slices.some((counts) => counts[level]))}
            />
          )}
          {means.some((mean) => mean < 0) && <Swatches items={signs} />}
        </div>
      </Figure>
      {columns.length > 1 && (
        <div class="picker under">
          <Field
            label="Pies of"
            value={chosen}
            onChange={setChosen}
            choices={columns.map(({ name }) => [name, name])}
          />
        </div>
      )}
    </div>
  );
}

/** @param {{ dataset: Dataset, report: FitReport }} props */
function Flow({ dataset, report: { estimate, credibleBall } }) {
  const [chosen, setChosen] = useState("0");
  /** @type {{ name: string, labels: number[], levels?: string[] }[]} */
  const partitions = [
    { name: "Farthest bound", labels: credibleBall.horizontal.labels },
    { name: "Fewest blocks", labels: credibleBall.upper.labels },
    { name: "Most blocks", labels: credibleBall.lower.labels },
    ...dataset.groupings
      .filter(({ levels }) => levels.length <= MOST_GROUPS)
      .map(({ name, codes, levels }) => ({ name, levels, labels: codes.map((code) => code ?? -1) })),
    ...readyPartitions(dataset).flatMap((other) =>
      typeof other === "string" ? [] : { name: other.name, labels: Array.from(other.labels, Number) },
    ),
  ];
  const { name, labels, levels } = partitions[Number(chosen)] ?? partitions[0];
  return (
    <div>
      <Figure
        title="River"
        about="Where each block's nodes are in another partition. A stream's width is its number of nodes."
      >
        <River
          titles={["Estimate", name]}
          from={estimate.labels}
          to={labels}
          name={(group) => (levels ? (levels[group] ?? "no value") : String(group))}
        />
      </Figure>
      <div class="picker under">
        <Field
          label="River to"
          value={chosen}
          onChange={setChosen}
          choices={partitions.map((other, index) => [String(index), other.name])}
        />
      </div>
    </div>
  );
}

/** @param {{ dataset: Dataset, report: FitReport }} props */
export function Overview({ dataset, report }) {
  if (report.estimate.blocks < 2 || report.estimate.blocks > MOST_GROUPS) return null;
  return (
    <div class="overview ruled">
      <Pies dataset={dataset} report={report} />
      <Flow dataset={dataset} report={report} />
    </div>
  );
}
