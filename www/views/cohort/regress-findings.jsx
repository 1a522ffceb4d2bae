/** A regression's pictures and tables, one term at a time. */

import { useMemo, useState } from "preact/hooks";
import { Swatches } from "../../plots/legends.jsx";
import { RankedIntervals } from "../../plots/ranked.jsx";
import { openSubject } from "../../state/cohort.js";
import { attributeCells, parameterCells } from "../../text/each-tables.js";
import { fixed } from "../../text/format.js";
import * as words from "../../text/regress.js";
import { Figure, Section, Table } from "../parts/layout.jsx";
import { anatomyOf } from "./anatomy.js";
import { Circle, HeadViews, SIGN_COLOURS } from "./brain.jsx";
import { PairMatrix, signedRamp } from "./pair-matrix.jsx";
import { SubjectTable } from "./subject-table.jsx";

/** @import { RegressTerm } from "../../../dist/engine/blocklens.js" */
/** @import { RegressReport } from "../../engine/regress.js" */
/** @import { Dataset } from "../../state/dataset.js" */
/** @import { Anatomy } from "./anatomy.js" */
/** @import { Findings } from "./brain.jsx" */

const LISTED_DISCOVERIES = 200;

/** @type {[name: string, colour: string][]} */
const INTERVAL_KINDS = [
  ["includes 0", "#d5dae0"],
  ["excludes 0", "#8d97a3"],
  ["discovery, positive", SIGN_COLOURS[0]],
  ["discovery, negative", SIGN_COLOURS[1]],
];

/** @param {{ report: RegressReport, term: RegressTerm }} props */
function Intervals({ report, term }) {
  const found = new Set(term.discoveries);
  /** @param {number} pair */
  const kindOf = (pair) =>
    found.has(pair) ? 2 + Number(term.median[pair] < 0) : Number(term.low[pair] > 0 || term.high[pair] < 0);
  return (
    <Figure title="Ranked intervals" about={`Each pair's median and ${words.levelText(report)} interval`}>
      <RankedIntervals
        label="The coefficients' intervals, ranked"
        items="Pairs, ranked"
        quantity="Coefficient (probit)"
        intervals={term}
        colours={INTERVAL_KINDS.map(([, colour]) => colour)}
        kindOf={kindOf}
      />
      <div class="legends">
        <Swatches items={INTERVAL_KINDS} />
      </div>
    </Figure>
  );
}

/** @param {{ report: RegressReport, term: RegressTerm, anatomy: Anatomy }} props */
function Term({ report, term, anatomy }) {
  const ramp = useMemo(() => signedRamp(term.median), [term]);
  const where = term.level === null ? `with higher ${term.covariate}` : `in ${term.level}`;
  /** @type {Findings} */
  const findings = {
    pairs: term.discoveries,
    values: term.median,
    write: (value) => fixed(value, 2),
    signs: [`Likelier ${where}`, `Less likely ${where}`],
  };
  const matrix = (
    <PairMatrix
      title="Coefficients"
      about="Posterior medians"
      quantity="Probit"
      values={term.median}
      keyed={term.discoveries.length === 0}
      {...{ anatomy, ramp }}
    />
  );
  const finding =
    term.covariate === null
      ? "The probit of a connection at the reference levels and the mean of each number."
      : words.termFinding(report, term);
  return (
    <>
      <p class="finding">{finding}</p>
      {term.discoveries.length > 0 && (
        <div class="halves">
          <Circle title="Discoveries" about="At a false-sign rate of 5%." {...{ anatomy, findings }} />
          <div class="stack scrolling">
            <HeadViews anatomy={anatomy} findings={findings} />
            <Table label="Discoveries" rows={words.discoveryTable(report, term, LISTED_DISCOVERIES)} />
          </div>
        </div>
      )}
      <div class="narrow-wide spaced">
        {matrix}
        <Intervals report={report} term={term} />
      </div>
    </>
  );
}

/** @param {{ dataset: Dataset, report: RegressReport }} props */
export function RegressFindings({ dataset, report }) {
  const { names, attributes, cohort } = dataset.network;
  const anatomy = useMemo(() => anatomyOf(names, attributes), [dataset]);
  const [chosen, setChosen] = useState("");
  const [intercept, ...terms] = report.terms;
  const term =
    report.terms.find(({ name }) => name === chosen) ??
    terms.reduce((a, b) => (b.discoveries.length > a.discoveries.length ? b : a));
  const rows = useMemo(
    () =>
      report.subjectIds.map((subject, position) => ({
        subject,
        cells: [
          ...attributeCells(cohort?.columns ?? [], cohort?.ids.indexOf(subject) ?? 0),
          ...parameterCells(report.parameters[position]),
        ],
      })),
    [report],
  );
  return (
    <>
      <div class="picker" role="group" aria-label="Term">
        {[...terms, intercept].map((own) => (
          <label class="chip">
            <input type="radio" name="term" checked={own === term} onChange={() => setChosen(own.name)} />
            {words.termTitle(own)}
          </label>
        ))}
      </div>
      <Term {...{ report, term, anatomy }} />
      <div class="wide-narrow ruled">
        <Section title="Terms">
          <Table label="Terms" rows={words.termTable(report)} />
        </Section>
        <Section title="Diagnostics">
          <p class="about">{words.mixingFinding(report)}</p>
        </Section>
      </div>
      <SubjectTable
        rows={rows}
        about="Posterior medians of the chance of an edge (p), its mean weight (μ) and its precision (τ), in latent connections and out of them."
        onOpen={(subject) => openSubject(dataset, subject)}
      />
    </>
  );
}
