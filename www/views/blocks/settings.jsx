/** The model's and the sampler's settings, folded away, with the prior's view of the number of blocks. */

import { useEffect, useState } from "preact/hooks";
import { USUAL_PRIORS } from "../../engine/compare.js";
import { asError } from "../../engine/errors.js";
import { FIT_OPTIONS, JOB_OPTIONS, PRIOR_OPTIONS, checkOptions } from "../../engine/options.js";
import { PAGE_WORKERS } from "../../engine/web-pool.js";
import { Bars } from "../../plots/bars.jsx";
import { pool } from "../../state/pool.js";
import { likelihoodName } from "../../text/findings.js";
import { fixed, percent } from "../../text/format.js";
import { Field, Form, useDraft } from "../parts/fields.jsx";
import { Figure } from "../parts/layout.jsx";
import { ErrorNotice, answering } from "../parts/notices.jsx";

/** @import { FitRequest, PriorBlocks } from "../../../dist/engine/blocklens.js" */
/** @import { Dataset } from "../../state/dataset.js" */

/** @type {Record<string, [name: string, parameters: string]>} */
const FAMILIES = {
  gn: ["Gnedin", "γ"],
  dp: ["Dirichlet process", "α"],
  py: ["Pitman–Yor", "α, σ"],
  dm: ["Dirichlet–multinomial", "β, H"],
};
/** @type {Record<string, [name: string, parameters?: string]>} */
const LIKELIHOODS = {
  "": ["By the data"],
  bernoulli: ["Bernoulli", "a, b"],
  "degree-corrected": ["Degree-corrected"],
  poisson: ["Poisson", "shape, rate"],
  gaussian: ["Gaussian", "μ, κ, a, b"],
  hurdle: ["Hurdle", "μ, κ, a, b"],
  "hurdle:log": ["Hurdle, log scale", "μ, κ, a, b"],
};
const DRAWN_COUNTS = 60;

/** @param {FitRequest & { nodes: number }} props */
function PriorPicture({ nodes, prior, expectBlocks }) {
  const [known, setKnown] = useState(/** @type {PriorBlocks | Error | undefined} */ (undefined));
  useEffect(() => {
    const ask = async () =>
      pool.lane().call("priorBlocks", nodes, checkOptions({ prior, expectBlocks }, PRIOR_OPTIONS));
    ask().then(setKnown, (thrown) => setKnown(asError(thrown)));
  }, [nodes, prior, expectBlocks]);
  if (!known || known instanceof Error) return <p class="placeholder">{known?.message}</p>;
  const drawn = known.probabilities.slice(0, Math.max(DRAWN_COUNTS, 2 * known.mean));
  const rest = 1 - drawn.reduce((sum, share) => sum + share);
  const tail = rest > 0.005 ? `, and more than ${drawn.length} with probability ${percent(rest)}` : "";
  return (
    <Figure
      title="Before the data"
      about={`${known.prior} expects ${fixed(known.mean)} blocks among ${nodes} nodes${tail}.`}
    >
      <Bars
        label="The prior distribution of the number of blocks"
        quantity="Blocks"
        shares={drawn.map((share, index) => [index + 1, share])}
      />
    </Figure>
  );
}

/** @param {{ dataset: Dataset }} props */
export function Settings({ dataset }) {
  const { options, field, change } = useDraft(
    { prior: USUAL_PRIORS[0], ...dataset.options },
    { ...FIT_OPTIONS, ...JOB_OPTIONS },
  );
  const [open, setOpen] = useState(false);
  const [family, parameters] = String(options.prior).split(/:(.*)/);
  const likelihood = likelihoodName(options.likelihood ?? "");
  /** @type {string[]} */
  const supervise = options.supervise ?? [];
  const { nodes, rows } = dataset.network;
  const refusal = dataset.refusal.value;
  /** @type {(names: string[]) => [string, string][]} */
  const plain = (names) => names.map((name) => [name, name]);
  return (
    <details class="ruled" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Settings</summary>
      <div class="wide-narrow">
        <Form
          label="Settings"
          onSubmit={() => dataset.start(options).then(() => dataset.refusal.value ?? scrollTo(0, 0))}
        >
          <div class="fields">
            <Field
              label="Prior"
              value={family}
              choices={Object.entries(FAMILIES).map(([key, [name]]) => [key, name])}
              onChange={(key) => change({ prior: USUAL_PRIORS.find((prior) => prior.startsWith(key)) })}
            />
            <Field
              label={`Its parameters (${FAMILIES[family][1]})`}
              value={parameters}
              onChange={(text) => change({ prior: `${family}:${text}`, expectBlocks: "" })}
            />
            <Field label="Or: I expect about" hint="… blocks" {...field("expectBlocks")} />
            {[...supervise, ""].slice(0, Math.max(1, dataset.covariates.length)).map((chosen, index) => (
              <Field
                label={index ? `Attribute ${index + 1}` : "Attribute"}
                value={chosen}
                help={FIT_OPTIONS.supervise.help}
                choices={[
                  ["", "None"],
                  ...plain(dataset.covariates.filter((name) => name === chosen || !supervise.includes(name))),
                ]}
                onChange={(name) =>
                  change({ supervise: supervise.toSpliced(index, 1, name).filter(Boolean) })
                }
              />
            ))}
            <Field label="Sweeps kept" hint={nodes > 1000 ? "by size" : "5000"} {...field("sweeps")} />
            <Field label="Burn-in" hint={nodes > 1000 ? "by size" : "1000"} {...field("burnIn")} />
            <Field label="Chains" hint="4" {...field("chains")} />
            <Field label="Seed" hint="drawn at random" {...field("seed")} />
            <Field
              label="Likelihood"
              value={likelihood}
              choices={Object.entries(LIKELIHOODS).map(([key, [name]]) => [key, name])}
              onChange={(key) => change({ likelihood: key })}
            />
            {LIKELIHOODS[likelihood][1] && (
              <Field
                label={`Its prior (${LIKELIHOODS[likelihood][1]})`}
                hint={likelihood === "bernoulli" ? "1,1" : "scaled to the data"}
                value={String(options.likelihood).slice(likelihood.length + 1)}
                onChange={(text) =>
                  change({ likelihood: likelihood + (text && (likelihood.includes(":") ? "," : ":") + text) })
                }
              />
            )}
            <Field
              label="Moves"
              choices={[
                ["", "With split–merge"],
                ["gibbs", "Gibbs only"],
              ]}
              {...field("moves")}
            />
            <Field label="Temperatures" hint="automatic" {...field("temperatures")} />
            <Field
              label="Workers"
              choices={[
                ["", "Automatic"],
                ...plain(Array.from({ length: PAGE_WORKERS }, (_, index) => String(index + 1))),
              ]}
              {...field("workers")}
            />
          </div>
          {refusal && (
            <ErrorNotice
              error={refusal}
              onChoose={(choice) => {
                if (choice.likelihood) change({ likelihood: choice.likelihood });
                answering(dataset, options)(choice);
                scrollTo(0, 0);
              }}
            />
          )}
          <button class="primary">Run with these settings</button>
        </Form>
        {open && (
          <PriorPicture
            nodes={Math.max(2, rows ?? 0, nodes - (rows ?? 0))}
            prior={options.prior}
            expectBlocks={options.expectBlocks}
          />
        )}
      </div>
    </details>
  );
}
