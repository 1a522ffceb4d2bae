/** The residuals: where the model misses, and what to try next. */

import { useEffect, useMemo, useState } from "preact/hooks";
import { asError } from "../../engine/errors.js";
import { asBlocks } from "../../engine/gof.js";
import { byLabel } from "../../plots/arrangement.js";
import { denseCells, sparseCells } from "../../plots/cells.js";
import { weightRamp } from "../../plots/colours.js";
import { RampLegend, StripLegends } from "../../plots/legends.jsx";
import { Matrix } from "../../plots/matrix.jsx";
import { pool } from "../../state/pool.js";
import { fitAdvice, misfitTable } from "../../text/fit-findings.js";
import { fixed } from "../../text/format.js";
import { describeNode, useStrips } from "../parts/adjacency.jsx";
import { Figure, Section, Table } from "../parts/layout.jsx";
import { ErrorNotice } from "../parts/notices.jsx";

/** @import { GofReport } from "../../engine/gof.js" */
/** @import { Dataset } from "../../state/dataset.js" */

/** @param {{ dataset: Dataset, report: GofReport }} props */
function ResidualMatrix({ dataset, report }) {
  const { network, pairs } = dataset;
  const [{ labels, blockNames }] = report.fibers;
  const strips = useStrips(dataset);
  const [fitted, setFitted] = useState(/** @type {Float64Array | Error | undefined} */ (undefined));
  useEffect(() => {
    const request = { model: report.settings.model, blocks: asBlocks(labels), seed: report.seed };
    pool
      .lane()
      .call("fittedMeans", network.packed, request)
      .then(setFitted, (thrown) => setFitted(asError(thrown)));
  }, [report]);
  const picture = useMemo(() => {
    if (!(fitted instanceof Float64Array)) return undefined;
    const gaps = fitted.map((mean) => -mean);
    sparseCells(network.nodes, pairs, true).forEach(
      (row, column, weight) => (gaps[row * network.nodes + column] += weight),
    );
    const reach = gaps.reduce((most, gap) => Math.max(most, Math.ceil(Math.abs(gap))), 1);
    return {
      cells: denseCells(gaps),
      ramp: weightRamp(-reach, reach),
      arrangement: byLabel(labels, {
        name: (label) => blockNames[label - 1],
        tieBreaks: [report.residuals.loading],
      }),
    };
  }, [fitted]);
  if (fitted instanceof Error) return <ErrorNotice error={fitted} />;
  if (!fitted || !picture) return <p class="placeholder square" />;
  /** @type {(row: number, column: number) => string[]} */
  const describe = (row, column) => [
    describeNode(dataset, row),
    describeNode(dataset, column),
    `Fitted ${fixed(fitted[row * network.nodes + column], 3)}, residual ${fixed(picture.cells.at(row, column), 3)}`,
  ];
  return (
    <>
      <Matrix
        label="The residuals, by block and by loading"
        {...picture}
        strips={strips}
        describe={describe}
      />
      <div class="legends">
        <RampLegend title="Observed less fitted" ramp={picture.ramp} />
        <StripLegends strips={strips} />
      </div>
    </>
  );
}

/** @param {{ dataset: Dataset, report: GofReport }} props */
export function Misfit({ dataset, report }) {
  const advice = fitAdvice(report);
  return (
    <div class="narrow-wide ruled">
      <Figure title="Residuals" about="By block, then by loading.">
        <ResidualMatrix dataset={dataset} report={report} />
      </Figure>
      <div>
        {advice && (
          <Section title={report.rejected === false ? "Bear in mind" : "What to try next"}>
            <p class="advice">{advice}</p>
          </Section>
        )}
        <Section
          title="The nodes that fit worst"
          about="A loading is a node's weight in the strongest pattern left in the residuals. Patches in the picture are groups that the blocks miss."
        >
          <Table label="The nodes that fit worst" rows={misfitTable(report)} />
        </Section>
      </div>
    </div>
  );
}
