/** Each subject's verdicts: Bayes factors of partitions, and tests of fit with the false discovery rate held. */

import { useState } from "preact/hooks";
import { partitionTests } from "../../engine/each-analyses.js";
import { FIBER_MODELS } from "../../engine/gof.js";
import { CATEGORIES, INK, MISSING } from "../../plots/colours.js";
import { Swatches } from "../../plots/legends.jsx";
import { RankedDots } from "../../plots/ranked-dots.jsx";
import { VerdictMap } from "../../plots/verdict-map.jsx";
import { rejectionTable } from "../../text/each-tables.js";
import { bayesFactorFindings } from "../../text/each.js";
import { SHORT_MODEL_NAMES, pValueText } from "../../text/fit-findings.js";
import { counted, signed } from "../../text/format.js";
import { Tick } from "../parts/fields.jsx";
import { Figure, Section, Table } from "../parts/layout.jsx";

/** @import { EachReport } from "../../engine/each-report.js" */

/** @type {Record<string, [name: string, colour: string]>} */
const VERDICTS = {
  true: ["rejected", "#f0c39b"],
  false: ["not rejected", INK],
  null: ["no test", MISSING],
};

/** @param {{ report: EachReport }} props */
export function BayesFactors({ report }) {
  const { results, subjectIds, subjectColumns, by } = report;
  const findings = bayesFactorFindings(report);
  if (findings.length === 0) return null;
  const column = subjectColumns.find(({ name }) => name === by);
  const codes = new Map(subjectIds.map((id, index) => [id, column?.codes[index]]));
  /** @param {number} test */
  const dots = (test) =>
    results.flatMap((result) => {
      const value = partitionTests(result)[test].twoLogBayesFactor;
      const colour = CATEGORIES[codes.get(result.subject) ?? -1] ?? (column ? MISSING : INK);
      return value === null ? [] : [{ value, colour, text: `${result.subject}: ${signed(value)}` }];
    });
  return (
    <div class="ruled">
      <Section
        title="Bayes factors by subject"
        about="A positive 2 ln B speaks against the partition. Only reliable ones are drawn."
      >
        <div class="halves">
          {partitionTests(results[0]).map(({ name }, test) => (
            <div>
              <p class="finding">{findings[test]}</p>
              {dots(test).length > 0 && (
                <RankedDots label={`Bayes factors of ${name}`} quantity="2 ln B" dots={dots(test)} />
              )}
            </div>
          ))}
        </div>
        {column && (
          <Swatches
            title={column.name}
            items={column.levels.map((level, code) => [level, CATEGORIES[code]])}
          />
        )}
      </Section>
    </div>
  );
}

/** @param {{ report: EachReport }} props */
export function Rejections({ report }) {
  const { rejections, results, analysis } = report;
  const [alone, setAlone] = useState(false);
  const isScan = analysis === "scan";
  const maps = FIBER_MODELS.map((model) => {
    const families = rejections.filter((family) => family.model === model);
    const verdicts = families.map((family) => (alone ? family.chiSquareRejected : family.rejected));
    /** @type {(row: number, subject: number) => string} */
    const describe = (row, subject) => {
      const q = (alone ? families[row].chiSquareQValues : families[row].qValues)[subject];
      const blocks = isScan ? `, ${counted(row + 1, "block")}` : "";
      return `${results[subject].subject}${blocks}: ${VERDICTS[String(verdicts[row][subject])][0]} (q ${pValueText(q)})`;
    };
    const title = `${SHORT_MODEL_NAMES[model]} model`;
    return (
      families.length > 0 && (
        <Figure
          title={title}
          about={isScan ? "A row for each number of spectral blocks" : "A cell for each subject"}
        >
          <VerdictMap
            label={`${title}: verdicts by subject`}
            colours={verdicts.map((row) => row.map((verdict) => VERDICTS[String(verdict)][1]))}
            numbered={isScan}
            describe={describe}
          />
        </Figure>
      )
    );
  });
  return (
    <div class={isScan ? "wide-narrow" : "verdict-strip"}>
      <div class="stack">
        {maps}
        <div class="actions">
          <Swatches title="At a false discovery rate of 5%" items={Object.values(VERDICTS)} />
          <span class="spacer" />
          <Tick label="By the paper's χ² alone" checked={alone} onChange={setAlone} />
        </div>
      </div>
      {isScan && (
        <Section
          title="Subjects rejected"
          about="By the three statistics together, and by the paper's χ² alone."
        >
          <Table label="Subjects rejected" rows={rejectionTable(report)} />
        </Section>
      )}
    </div>
  );
}
