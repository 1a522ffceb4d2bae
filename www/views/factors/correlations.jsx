/** The correlation matrix between its 95% bounds, and its way into the other views. */

import { useMemo } from "preact/hooks";
import { denseCells } from "../../plots/cells.js";
import { weightRamp } from "../../plots/colours.js";
import { RampLegend } from "../../plots/legends.jsx";
import { Matrix } from "../../plots/matrix.jsx";
import { analysis, handOver } from "../../state/factors.js";
import { crediblePairs } from "../../text/factor-tables.js";
import { fixed } from "../../text/format.js";
import { Tick } from "../parts/fields.jsx";
import { Figure } from "../parts/layout.jsx";

/** @import { FactorReport } from "../../engine/factors.js" */
/** @import { Arrangement } from "../../plots/arrangement.js" */

const RAMP = weightRamp(-1, 1);

/** @type {["low" | "mean" | "high", string][]} */
const PANELS = [
  ["low", "2.5% quantile"],
  ["mean", "Mean correlation"],
  ["high", "97.5% quantile"],
];

/** @param {{ report: FactorReport }} props */
function HandOver({ report }) {
  const credible = useMemo(() => crediblePairs(report), [report]);
  return (
    <div class="actions" role="group" aria-label="Use as network">
      <strong>Use as network</strong>
      <button onClick={() => handOver(report, false)}>All mean correlations</button>
      <button onClick={() => handOver(report, true)}>Only those whose interval excludes zero</button>
      <span class="quiet">{credible} pairs</span>
    </div>
  );
}

/** @param {{ names: string[], arrangement: Arrangement, grouped: boolean, onGroup: (grouped: boolean) => void }} props */
export function Correlations({ names, arrangement, grouped, onGroup }) {
  const report = analysis.result.value;
  const draw = report ? undefined : analysis.partial.value?.correlations;
  const cells = useMemo(
    () =>
      PANELS.map(([part]) => {
        const values = report?.correlations[part].flat() ?? (part === "mean" ? draw : undefined);
        return values && denseCells(values);
      }),
    [report, draw],
  );
  /** @type {(row: number, column: number) => string[]} */
  const describe = (row, column) => {
    const [low, mean, high] = cells.map((matrix) => matrix && fixed(matrix.at(row, column), 2));
    return [`${names[row]} and ${names[column]}`, low ? `${mean} (95%: ${low} to ${high})` : String(mean)];
  };
  return (
    <div class="correlations">
      {PANELS.map(([part, name], panel) => {
        const [shown, title] = [cells[panel], draw && part === "mean" ? "The present draw" : name];
        return (
          <Figure title={title}>
            {shown ? (
              <Matrix
                label={`${title} for each pair of variables`}
                cells={shown}
                ramp={RAMP}
                arrangement={arrangement}
                describe={describe}
              />
            ) : (
              <p class="placeholder square">Appears at the end.</p>
            )}
          </Figure>
        );
      })}
      <div class="key">
        <RampLegend title="Correlation" ramp={RAMP} />
        {Boolean(report?.loadings.factors) && (
          <Tick label="Group the variables by their strongest factor" checked={grouped} onChange={onGroup} />
        )}
      </div>
      {report && <HandOver report={report} />}
    </div>
  );
}
