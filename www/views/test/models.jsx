/** Models of the network side by side, and how each verdict moves with the prior. */

import { useEffect, useState } from "preact/hooks";
import { modelRow } from "../../engine/compare.js";
import { asError } from "../../engine/errors.js";
import { withTests } from "../../engine/fit.js";
import { comparePriors } from "../../state/comparison.js";
import { pool } from "../../state/pool.js";
import { listed } from "../../text/format.js";
import { modelTable } from "../../text/tables.js";
import { sensitivityFindings } from "../../text/verdicts.js";
import { Field } from "../parts/fields.jsx";
import { Section, Table } from "../parts/layout.jsx";
import { ErrorNotice } from "../parts/notices.jsx";
import { ProgressBar } from "../parts/run-controls.jsx";

/** @import { ModelRow } from "../../engine/compare.js" */
/** @import { FitReport, Outside } from "../../engine/fit.js" */
/** @import { Dataset } from "../../state/dataset.js" */

/** @param {{ dataset: Dataset, fitted: FitReport, partitions: Outside[] }} props */
export function Models({ dataset, fitted, partitions }) {
  const { comparison } = dataset;
  const [attribute, setAttribute] = useState(fitted.settings.supervise.length ? "0" : "");
  const own = fitted.settings.supervise;
  const sets = [
    ...(own.length ? [own] : []),
    ...dataset.covariates.filter((name) => name !== own.join()).map((name) => [name]),
  ];
  const [models, setModels] = useState(/** @type {ModelRow[]} */ ([]));
  const [results, progress, error] = [
    comparison.partial.value,
    comparison.progress.value,
    comparison.error.value,
  ];
  useEffect(() => {
    let wanted = true;
    Promise.all((results ?? []).map((result) => withTests(pool, dataset.network, result, partitions))).then(
      (tested) => wanted && setModels(tested.map(modelRow)),
      (thrown) => (comparison.error.value = asError(thrown)),
    );
    return () => (wanted = false);
  }, [results, JSON.stringify(partitions)]);
  return (
    <div class="ruled">
      <Section
        title="Does the prior matter?"
        about="Fits the network under each family of prior. Higher evidence and lower WAIC are better; a positive 2 ln B speaks against a partition."
      >
        <div class="picker">
          {progress ? (
            <>
              <button onClick={() => comparison.stop()}>Stop comparing</button>
              <ProgressBar progress={progress} />
            </>
          ) : (
            <>
              <button
                class="primary"
                onClick={() => comparePriors(dataset, fitted, attribute ? sets[Number(attribute)] : [])}
              >
                Compare priors
              </button>
              {sets.length > 0 && (
                <Field
                  label="Also with the attribute"
                  value={attribute}
                  onChange={setAttribute}
                  choices={[
                    ["", "None"],
                    ...sets.map(
                      (names, index) => /** @type {[string, string]} */ ([String(index), listed(names)]),
                    ),
                  ]}
                />
              )}
            </>
          )}
        </div>
        {error && <ErrorNotice error={error} />}
        {!progress && sensitivityFindings(models).map((finding) => <p class="finding">{finding}</p>)}
        {models.length > 0 && <Table label="Models" rows={modelTable(models)} />}
      </Section>
    </div>
  );
}
