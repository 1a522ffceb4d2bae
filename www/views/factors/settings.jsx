/** The model's and the sampler's settings, folded away. Only those of the chosen method are shown. */

import { FACTOR_OPTIONS } from "../../engine/factor-options.js";
import { JOB_OPTIONS } from "../../engine/options.js";
import { rerun } from "../../state/factors.js";
import { Field, Form, useDraft } from "../parts/fields.jsx";

/** @import { FactorSettings } from "../../../dist/engine/blocklens.js" */
/** @import { FactorOptions } from "../../engine/factors.js" */

/** @type {[name: keyof FactorSettings, label: string, hint: string][]} */
const NUMBERS = [
  ["alpha", "Factors expected (α)", "5"],
  ["spike", "Spike (θ∞)", "0.05"],
  ["maxFactors", "Most factors", "automatic"],
  ["sweeps", "Sweeps kept", "10000"],
  ["burnIn", "Burn-in", "5000"],
  ["chains", "Chains", "4"],
  ["starts", "Starts", "20"],
  ["seed", "Seed", "drawn at random"],
];

/** @param {{ options: FactorOptions, settings: FactorSettings }} props */
function Fields({ options, settings }) {
  const draft = useDraft(options, { ...FACTOR_OPTIONS, ...JOB_OPTIONS });
  const samples = settings.method === "gibbs";
  const numbers = NUMBERS.filter(([name]) => settings[name] !== null && (samples || name !== "spike"));
  // A field that was emptied must unset its option.
  const unset = Object.fromEntries(Object.keys(options).map((name) => [name, undefined]));
  return (
    <Form label="Factor settings" onSubmit={() => rerun({ ...unset, ...draft.options })}>
      <div class="fields">
        {numbers.map(([name, label, hint]) => (
          <Field label={label} hint={hint} {...draft.field(name)} />
        ))}
        <Field
          label="Scale"
          choices={[
            ["", "Automatic"],
            ["none", "Centre only"],
            ["equal", "Standard deviation 3"],
          ]}
          {...draft.field("scale")}
        />
        {samples && (
          <Field
            label="Truncation"
            choices={[
              ["", "Adaptive"],
              ["fixed", "Fixed at the most factors"],
            ]}
            {...draft.field("truncation")}
          />
        )}
      </div>
      <button class="primary">Run with these settings</button>
    </Form>
  );
}

/** @param {{ options: FactorOptions, settings: FactorSettings }} props */
export function Settings({ options, settings }) {
  return (
    <details class="ruled">
      <summary>Settings</summary>
      <Fields key={options} options={options} settings={settings} />
    </details>
  );
}
