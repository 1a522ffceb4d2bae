/** What joins the blocks: each block pair's mean weight or probability, and the pairs that were not measured. */

import { useMemo, useState } from "preact/hooks";
import { byLabel, twoSided } from "../../plots/arrangement.js";
import { denseCells } from "../../plots/cells.js";
import { MISSING, UNIT_BLUES, weightRamp } from "../../plots/colours.js";
import { RampLegend, Swatches } from "../../plots/legends.jsx";
import { Matrix } from "../../plots/matrix.jsx";
import { weightName } from "../../text/findings.js";
import { brief, counted, fixed, percent, whole } from "../../text/format.js";
import { predictionRows, toCsv } from "../../text/tables.js";
import { Field } from "../parts/fields.jsx";
import { download } from "../parts/files.jsx";
import { Section, Table } from "../parts/layout.jsx";

/** @import { BlockPair } from "../../../dist/engine/blocklens.js" */
/** @import { FitReport } from "../../engine/fit.js" */

/** @typedef {"weight" | "probability"} Quantity */

const LISTED_PREDICTIONS = 200;

/**
 * @param {BlockPair} pair
 * @param {Quantity} quantity
 */
function intervalText(pair, quantity) {
  const interval = pair[quantity];
  if (!interval) return pair.pairs ? "no edges" : "no pairs";
  const [mean, low, high] = [interval.mean, interval.low, interval.high].map((value) =>
    quantity === "weight" || interval.mean < 0.01 ? brief(value, 3) : fixed(value, 3),
  );
  return `${mean} (${low} to ${high})`;
}

/**
 * Up to 1, unless the network is so sparse that every cell would look white.
 * @param {number} most
 */
function probabilityRamp(most) {
  return most < 0.2 ? { ...UNIT_BLUES, high: Number((1.05 * most).toPrecision(2)) } : UNIT_BLUES;
}

/**
 * @param {FitReport} report
 * @param {Quantity} quantity
 */
function picture(
  { estimate: { blocks, labels }, blockPairs, network: { directed, rows }, settings },
  quantity,
) {
  /** @type {(BlockPair | undefined)[]} */
  const grid = Array.from({ length: blocks * blocks });
  for (const pair of blockPairs) {
    if (!directed) grid[(pair.second - 1) * blocks + pair.first - 1] = pair;
    grid[(pair.first - 1) * blocks + pair.second - 1] = pair;
  }
  const means = blockPairs.flatMap((pair) => pair[quantity]?.mean ?? []).sort((a, b) => a - b);
  const arrangement = byLabel(Array.from({ length: blocks }, (_, block) => block + 1));
  const rowBlocks = new Set(labels.slice(0, rows ?? 0));
  return {
    grid,
    cells: denseCells(grid.map((pair) => pair?.[quantity]?.mean ?? (pair?.pairs ? 0 : NaN))),
    ramp:
      quantity === "weight"
        ? weightRamp(means[0], means[means.length - 1], /^(poisson|hurdle:log)/.test(settings.likelihood))
        : probabilityRamp(means[means.length - 1]),
    arrangement: rows === null ? arrangement : twoSided(arrangement, (block) => rowBlocks.has(block + 1)),
  };
}

/** @param {{ report: FitReport }} props */
export function Connections({ report }) {
  const { estimate, blockPairs, network, settings } = report;
  const names = { weight: weightName(settings.likelihood), probability: "Probability of an edge" };
  const known = /** @type {Quantity[]} */ (["weight", "probability"]).filter((quantity) =>
    blockPairs.some((pair) => pair[quantity]),
  );
  const [wanted, setWanted] = useState("");
  const quantity = known.find((other) => other === wanted) ?? known[0] ?? "probability";
  const [listing, setListing] = useState(false);
  const { grid, cells, ramp, arrangement } = useMemo(() => picture(report, quantity), [blockPairs, quantity]);
  const title = quantity === "weight" ? "Block means" : "Block probabilities";
  /** @type {(row: number, column: number) => string[]} */
  const describe = (row, column) => {
    const pair = grid[row * estimate.blocks + column];
    const blocks = network.directed
      ? `From block ${row + 1} to block ${column + 1}`
      : `Blocks ${row + 1} and ${column + 1}`;
    return pair
      ? [
          blocks,
          `${counted(pair.edges, "edge")} in ${counted(pair.pairs, "pair")}`,
          intervalText(pair, quantity),
        ]
      : [blocks];
  };
  return (
    <Section
      title={title}
      about={`${network.directed ? "From the row's block to the column's" : "Rows and columns are blocks"}. Point at a cell for its 95% interval.`}
    >
      <Matrix
        label={`${names[quantity]} for each pair of the ${estimate.blocks} blocks`}
        cells={cells}
        ramp={ramp}
        arrangement={arrangement}
        describe={describe}
        small
      />
      <div class="legends">
        <RampLegend title={names[quantity]} ramp={ramp} />
        {blockPairs.some((pair) => !pair.pairs) && <Swatches items={[["no pairs", MISSING]]} />}
      </div>
      {known.length > 1 && (
        <div class="picker">
          <Field
            label="Show"
            value={quantity}
            onChange={setWanted}
            choices={known.map((other) => [other, names[other]])}
          />
        </div>
      )}
      <details onToggle={(event) => setListing(event.currentTarget.open)}>
        <summary>As a table</summary>
        {listing && (
          <div class="scrolling">
            <Table
              label={title}
              rows={[
                ["Blocks", "Edges", "Pairs", "Mean (95% interval)"],
                ...blockPairs.map((pair) => [
                  `${pair.first}${network.directed ? " → " : "–"}${pair.second}`,
                  whole(pair.edges),
                  whole(pair.pairs),
                  intervalText(pair, quantity),
                ]),
              ]}
            />
          </div>
        )}
      </details>
    </Section>
  );
}

/** @param {{ report: FitReport, source: string }} props */
export function Predictions({ report, source }) {
  const { predictions, nodeNames, network, settings } = report;
  const [{ probability, weight }] = predictions;
  const size = (/** @type {(typeof predictions)[0]} */ pair) =>
    pair.probability ?? Math.abs(pair.weight ?? 0);
  const rows = predictions
    .toSorted((a, b) => size(b) - size(a))
    .slice(0, LISTED_PREDICTIONS)
    .map((pair) => [
      `${nodeNames[pair.from]} ${network.directed ? "→" : "–"} ${nodeNames[pair.to]}`,
      ...(pair.probability === null ? [] : [percent(pair.probability)]),
      ...(pair.weight === null ? [] : [brief(pair.weight, 3)]),
    ]);
  const header = [
    "Pair",
    ...(probability === null ? [] : ["Probability of an edge"]),
    ...(weight === null ? [] : [weightName(settings.likelihood)]),
  ];
  const shown = rows.length < network.missingPairs ? ` The ${rows.length} strongest are shown.` : "";
  return (
    <div class="wide-narrow ruled">
      <Section
        title="Missing pairs"
        about={`Left out of the likelihood, and then predicted from the blocks, over all their uncertainty.${shown}`}
      >
        <div class="scrolling">
          <Table label="Predictions" rows={[header, ...rows]} />
        </div>
        <button onClick={() => download(source, "predictions.csv", toCsv(predictionRows(report)))}>
          Download predictions (CSV)
        </button>
      </Section>
    </div>
  );
}
