/** An analysis of a loaded network or cohort, as its panel shows it: its form, its job and its last outcome. */

import { batch, effect, signal } from "@preact/signals";
import { runIllustrated } from "../analyses/description.js";
import { ALL_ANALYSES } from "../analyses/index.js";
import { asTyped, fromForm, offered } from "../engine/options.js";
import { formOf } from "./choices.js";
import { glanceOf, glancing } from "./glance.js";
import { Job } from "./job.js";
import { pool } from "./pool.js";
import { FOUND } from "./fit-test.js";
import { datasets, view } from "./workspace.js";

/** @import { Signal } from "@preact/signals" */
/** @import { Analysis, NamedPartition, Panel } from "../analyses/description.js" */
/** @import { NetworkData } from "../document/network-figures.js" */
/** @import { Network } from "../engine/reading.js" */
/** @import { Dataset } from "./dataset.js" */
/** @import { View } from "./workspace.js" */

/** @type {Signal<string>} the Blocks view's model; empty for the one that leads */
export const blocksModel = signal("");
/** @type {Signal<string>} the Cohort view's tab; likewise */
export const cohortTab = signal("");

/**
 * The analyses that a view has a panel for.
 * @param {Panel<unknown>["view"]} name
 * @param {Network} network
 */
export function panelsOf(name, network) {
  return ALL_ANALYSES.filter(({ panel }) => panel?.view === name && (panel.suits?.(network) ?? true));
}

/**
 * The analysis whose panel a view shows, unless it shows what was made for it.
 * @param {View} name
 * @param {Network} network
 */
export function panelInView(name, network) {
  if (name !== "blocks" && (name !== "cohort" || !network.cohort)) return undefined;
  const wanted = (name === "blocks" ? blocksModel : cohortTab).value;
  return panelsOf(name, network).find((analysis) =>
    wanted ? analysis.name === wanted : analysis.panel?.leads?.(network),
  );
}

/**
 * Puts an analysis's panel on the screen.
 * @param {Analysis} analysis
 */
export function showPanel({ name, panel }) {
  if (!panel) return;
  (panel.view === "blocks" ? blocksModel : cohortTab).value = name;
  view.value = panel.view;
}

/**
 * These analyses are of the whole cohort, whichever subject is in view.
 * @param {Network} network
 * @returns {Network}
 */
export function wholeCohort(network) {
  return { ...network, preparation: { ...network.preparation, subject: undefined } };
}

export class Run {
  /** @type {Job<void, { report: any }>} */
  job = new Job();
  /** @type {Signal<{ report: any } | undefined>} the last one, which outlives a run that fails */
  outcome = signal();
  /** @type {Signal<{ report: any } | undefined>} the same with its comparisons with other analyses, once they have come */
  compared = signal();
  /** @type {Signal<{ report: any } | undefined>} what stands in for the first outcome while it is worked out */
  glance = signal();
  #starts = 0;

  /**
   * @param {Dataset} dataset
   * @param {Analysis} analysis
   */
  constructor(dataset, analysis) {
    const { title, network, pairs } = dataset;
    this.analysis = analysis;
    this.form = formOf(dataset, analysis.name, analysis.panel?.propose);
    /** @type {NetworkData} */
    this.data = { title, network: analysis.input === "cohort" ? wholeCohort(network) : network, pairs };
  }

  /** @param {object} [changes] to the form's options */
  start(changes = {}) {
    const { analysis, data, form } = this;
    const turn = ++this.#starts;
    form.value = { ...form.value, ...asTyped(changes) };
    const options = fromForm(offered(form.value, analysis.options, data.network), analysis.options);
    return this.job.start(async (control, onPartial) => {
      this.glance.value = undefined;
      const short = !this.outcome.value && glanceOf(analysis.panel, data.network);
      if (short) {
        // Whatever is wrong, the real run says it.
        const glance = await runIllustrated(
          analysis,
          pool,
          data.network,
          { ...options, ...short },
          glancing(control),
        ).catch(() => undefined);
        if (turn === this.#starts) this.glance.value = glance;
      }
      const illustrated = await runIllustrated(analysis, pool, data.network, options, {
        ...control,
        onPartial,
      });
      if (turn !== this.#starts) return;
      batch(() => {
        this.outcome.value = illustrated;
        this.compared.value = undefined;
      });
    });
  }

  /** Starts the first run. */
  wake() {
    if (this.#starts === 0) this.start();
  }

  /** @param {NamedPartition[]} rivals */
  async compareWith(rivals) {
    const outcome = this.outcome.value;
    // The comparisons are an addition: without them the outcome is still whole.
    const compared =
      outcome &&
      (await this.analysis.panel?.against?.(pool, this.data.network, outcome, rivals).catch(() => undefined));
    if (outcome === this.outcome.value) this.compared.value = compared;
  }
}

/** @type {Map<object, Map<Analysis, Run>>} by data set; a cohort's by its networks, which stay as other subjects come into view */
const runs = new Map();

/**
 * @param {Dataset} dataset
 * @param {Analysis} analysis
 */
export function runOf(dataset, analysis) {
  const key = (analysis.input === "cohort" && dataset.network.cohort?.packed) || dataset;
  const own = runs.get(key) ?? new Map();
  /** @type {Run} */
  const run = own.get(analysis) ?? new Run(dataset, analysis);
  runs.set(key, own.set(analysis, run));
  return run;
}

/**
 * Those that a data set has been given.
 * @param {Dataset} dataset
 */
export function runsOf(dataset) {
  const own = [dataset, dataset.network.cohort?.packed ?? []].flatMap((key) => [
    ...(runs.get(key)?.values() ?? []),
  ]);
  return own.sort((a, b) => ALL_ANALYSES.indexOf(a.analysis) - ALL_ANALYSES.indexOf(b.analysis));
}

/**
 * The partitions that the panels have found in a data set.
 * @param {Dataset} dataset
 */
export function partitionsOf(dataset) {
  return runsOf(dataset).flatMap(
    ({ analysis, outcome }) => (outcome.value && analysis.panel?.partitions?.(outcome.value)) ?? [],
  );
}

/**
 * Opens the Model check view on one of them.
 * @param {Dataset} dataset
 * @param {string} name
 */
export function testFitOf(dataset, name) {
  dataset.fitTest.choose({ source: FOUND + name });
  view.value = "fit";
}

effect(() => {
  /** @type {unknown[]} */
  const loaded = datasets.value.flatMap((dataset) => [dataset, dataset.network.cohort?.packed]);
  for (const [key, own] of runs) {
    if (loaded.includes(key)) continue;
    own.forEach(({ job }) => job.clear());
    runs.delete(key);
  }
});

/**
 * The partitions that the block model, and the same analysis of other networks, have found on the same nodes.
 * @param {Dataset} dataset
 * @param {Analysis} analysis
 * @returns {NamedPartition[]}
 */
export function rivalsOf(dataset, analysis) {
  const labels = dataset.analysis.value?.result.value?.report.estimate.labels;
  const alike = datasets.value.filter(
    (other) => other !== dataset && String(other.network.names) === String(dataset.network.names),
  );
  const found = alike.flatMap((other) => {
    const outcome = runs.get(other)?.get(analysis)?.outcome.value;
    const partitions = (outcome && analysis.panel?.partitions?.(outcome)) ?? [];
    return partitions.map((partition) => ({ ...partition, name: `${partition.name} of ${other.title}` }));
  });
  return [...(labels ? [{ name: "Blocks of the extended model", labels }] : []), ...found];
}
