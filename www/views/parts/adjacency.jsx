/** A dataset's network as a matrix, in any order. */

import { useMemo } from "preact/hooks";
import { byLabel, twoSided } from "../../plots/arrangement.js";
import { sparseCells } from "../../plots/cells.js";
import { CATEGORIES, INK, MISSING, weightRamp } from "../../plots/colours.js";
import { RampLegend, StripLegends, Swatches } from "../../plots/legends.jsx";
import { Matrix } from "../../plots/matrix.jsx";
import { brief } from "../../text/format.js";

/** @import { Arrangement } from "../../plots/arrangement.js" */
/** @import { Cells } from "../../plots/cells.js" */
/** @import { Ramp } from "../../plots/colours.js" */
/** @import { Strip } from "../../plots/paint.js" */
/** @import { Dataset } from "../../state/dataset.js" */

const MOST_STRIPS = 4;
/** About the pixels across a matrix. */
const CROWDED_NODES = 500;

/**
 * The columns with few enough categories to have a colour each.
 * @param {Dataset} dataset
 * @returns {Strip[]}
 */
export function useStrips(dataset) {
  return useMemo(() => {
    let used = 0;
    const columns = dataset.groupings
      .filter(({ levels }) => levels.length <= CATEGORIES.length)
      .slice(0, MOST_STRIPS);
    const grey = columns.length > 1 ? columns.find(({ levels }) => levels.length === 2) : undefined;
    return columns.map((column) => ({
      ...column,
      firstColour: column === grey ? null : (used += column.levels.length) - column.levels.length,
    }));
  }, [dataset]);
}

/**
 * A node's name with its attributes.
 * @param {Dataset} dataset
 * @param {number} node
 */
export function describeNode({ network, groupings }, node) {
  const values = groupings
    .slice(0, MOST_STRIPS)
    .flatMap(({ levels, codes }) => levels[codes[node] ?? -1] ?? []);
  return network.names[node] + (values.length ? ` (${values.join(", ")})` : "");
}

/**
 * The arrangement with the two sides of a two-mode network as rows and as columns.
 * @param {Dataset} dataset
 * @param {Arrangement} arrangement
 */
export function bySide({ network: { rows } }, arrangement) {
  return rows === null ? arrangement : twoSided(arrangement, (node) => node < rows);
}

/** @type {WeakMap<Dataset, { cells: Cells, ramp: Ramp }>} shared by all pictures of a network */
const weights = new WeakMap();

/** @param {Dataset} dataset */
function weightsOf(dataset) {
  const { network, pairs } = dataset;
  let known = weights.get(dataset);
  if (!known) {
    let [least, most] = [Infinity, 0];
    for (let edge = 0; edge < network.edges; edge++) {
      least = Math.min(least, pairs[3 * edge + 2]);
      most = Math.max(most, pairs[3 * edge + 2]);
    }
    const ramp = weightRamp(least, most, network.spread?.logarithmic);
    weights.set(dataset, (known = { cells: sparseCells(network.nodes, pairs, !network.directed), ramp }));
  }
  return known;
}

/** @param {{ dataset: Dataset, arrangement: Arrangement, label: string, small?: boolean }} props */
export function Adjacency({ dataset, arrangement, label, small = false }) {
  const { cells, ramp } = weightsOf(dataset);
  const strips = useStrips(dataset);
  const sided = useMemo(() => bySide(dataset, arrangement), [arrangement]);
  /** @type {(row: number, column: number) => string[]} */
  const describe = (row, column) => {
    if (row === column) return [describeNode(dataset, row)];
    const weight = cells.at(row, column);
    const present = dataset.network.weighted ? `Weight ${brief(weight)}` : "Edge";
    return [
      describeNode(dataset, row),
      describeNode(dataset, column),
      Number.isNaN(weight) ? "Missing" : weight ? present : "No edge",
    ];
  };
  return (
    <Matrix
      label={label}
      cells={cells}
      ramp={ramp}
      arrangement={sided}
      strips={small ? undefined : strips}
      describe={describe}
      small={small}
    />
  );
}

/**
 * A small picture of the network in the order of some partition.
 * @param {{ dataset: Dataset, labels: number[], names?: string[], label: string }} props
 */
export function Thumbnail({ dataset, labels, names, label }) {
  const tieBreaks = useStrips(dataset).map(({ codes }) => codes);
  const arrangement = useMemo(
    () => byLabel(labels, { name: (group) => names?.[group] ?? String(group), tieBreaks }),
    [labels],
  );
  return <Adjacency dataset={dataset} arrangement={arrangement} label={label} small />;
}

/** @param {{ dataset: Dataset }} props */
export function AdjacencyLegend({ dataset }) {
  const { weighted, missingPairs, density, nodes } = dataset.network;
  const { ramp } = weightsOf(dataset);
  /** @type {[name: string, colour: string, shown: boolean][]} */
  const keys = [
    ["edge", INK, !weighted],
    ["no edge", "#fff", density < 1],
    ["missing", MISSING, missingPairs > 0],
  ];
  return (
    <div class="legends">
      {weighted && <RampLegend title="Weight" ramp={ramp} />}
      <Swatches items={keys.filter(([, , shown]) => shown).map(([name, colour]) => [name, colour])} />
      <StripLegends strips={useStrips(dataset)} />
      {nodes > CROWDED_NODES && (
        <p class="about">Where a pixel covers several pairs, a stronger colour means more edges.</p>
      )}
    </div>
  );
}
