/** Each loaded cohort's three analyses, a saved report, and the way from either to one subject. */

import { effect, signal } from "@preact/signals";
import { namesReportFormat, readPart } from "../engine/each-saved.js";
import { asError } from "../engine/errors.js";
import { runGroups } from "../engine/groups.js";
import { runRegress } from "../engine/regress.js";
import { affiliationOf } from "./affiliation.js";
import { eachOptions, firstChoices, groupsOptions, regressOptions } from "./cohort-choices.js";
import { SubjectResults } from "./cohort-subjects.js";
import { contents } from "./dropped.js";
import { Job } from "./job.js";
import { pool } from "./pool.js";
import { current, datasets, failures, showSubject, showsAffiliation, view } from "./workspace.js";

/** @import { Signal } from "@preact/signals" */
/** @import { EachReport } from "../engine/each-report.js" */
/** @import { Control } from "../engine/fit.js" */
/** @import { GroupsReport } from "../engine/groups.js" */
/** @import { RegressReport } from "../engine/regress.js" */
/** @import { Choices } from "./cohort-choices.js" */
/** @import { Dataset } from "./dataset.js" */

/** @typedef {"each" | "groups" | "regress"} CohortAnalysis */

/** @type {Signal<CohortAnalysis | "saved">} */
export const cohortTab = signal("each");
/** @type {Signal<{ name: string, results: SubjectResults } | undefined>} */
export const savedReport = signal();

/** A report names its format within this many bytes. */
const HEAD_BYTES = 200;

/** @template Report */
class Run {
  /** @type {Job<void>} */
  job = new Job();
  /** @type {Signal<Report | undefined>} the last result, which outlives a run that fails */
  report = signal();
  #starts = 0;

  /** @param {(control: Control) => Promise<Report>} work */
  start(work) {
    const turn = ++this.#starts;
    return this.job.start(async (control) => {
      const report = await work(control);
      if (turn === this.#starts) this.report.value = report;
    });
  }
}

/** @type {WeakMap<object, Signal<Choices>>} by a cohort's files, so that they outlast another preparation */
const choices = new WeakMap();

export class CohortWork {
  each = new SubjectResults();
  /** @type {Run<GroupsReport>} */
  groups = new Run();
  /** @type {Run<RegressReport>} */
  regress = new Run();
  /** @type {Set<CohortAnalysis>} */
  started = new Set();

  /** @param {Dataset} dataset */
  constructor(dataset) {
    const { network, source } = dataset;
    // These analyses are of the whole cohort, whichever subject is in view.
    this.network = { ...network, preparation: { ...network.preparation, subject: undefined } };
    this.choices = choices.get(source.files) ?? signal(firstChoices(dataset));
    choices.set(source.files, this.choices);
  }

  /** @param {CohortAnalysis} analysis */
  start(analysis) {
    const [network, chosen] = [this.network, this.choices.value];
    this.started.add(analysis);
    if (analysis === "each") return this.each.start(network, ...eachOptions(chosen));
    if (analysis === "groups")
      return this.groups.start((control) => runGroups(pool, network, groupsOptions(chosen), control));
    return this.regress.start((control) => runRegress(pool, network, regressOptions(chosen), control));
  }
}

/** @type {Map<unknown, CohortWork>} by a cohort's networks, which stay as other subjects come into view */
const works = new Map();

/** @param {Dataset} dataset */
export function workOn(dataset) {
  const key = dataset.network.cohort?.packed;
  const work = works.get(key) ?? new CohortWork(dataset);
  works.set(key, work);
  return work;
}

effect(() => {
  const loaded = datasets.value.map(({ network }) => network.cohort?.packed);
  for (const [key, work] of works) {
    if (loaded.some((packed) => packed === key)) continue;
    [work.each, work.groups, work.regress].forEach(({ job }) => job.clear());
    works.delete(key);
  }
});

/**
 * Sets a subject's own view going with the settings and the seed of its row, so that both agree.
 * @param {Dataset} dataset
 * @param {EachReport} report
 * @param {number} seed
 * @returns {import("./workspace.js").View}
 */
function repeat(dataset, { analysis, settings }, seed) {
  const { test = [], model = "er", blocks, spectral, latent, scan, samples = "", sweeps = "" } = settings;
  const options = { ...settings, preparation: undefined, test: undefined, seed };
  showsAffiliation.value = analysis === "affiliation";
  if (analysis === "affiliation") {
    affiliationOf(dataset).start(options);
    return "blocks";
  }
  if (analysis === "fit") {
    dataset.picks.value = [test].flat().filter((column) => typeof column === "string");
    dataset.start(options);
    return "blocks";
  }
  const count = spectral ?? scan ?? (latent === "auto" ? undefined : latent);
  const unknown = (spectral ?? scan) ? "spectral" : count ? "latent" : "auto";
  const source = typeof blocks === "string" ? `column:${blocks}` : unknown;
  dataset.fitTest.choose({
    model,
    source,
    count: String(count ?? 3),
    samples: String(samples),
    sweeps: String(sweeps),
    seed: String(seed),
  });
  if (scan) dataset.fitTest.startScan(String(scan));
  return "fit";
}

/**
 * @param {Dataset} dataset
 * @param {string} id
 * @param {EachReport} [report] whose analysis to show; without it, the subject's network is shown
 */
export async function openSubject(dataset, id, report) {
  await showSubject(dataset, dataset.network.cohort?.ids.indexOf(id) ?? 0);
  const seed = report?.results.find(({ subject }) => subject === id)?.seed;
  view.value = report && seed !== undefined && current.value ? repeat(current.value, report, seed) : "data";
}

/**
 * Whether a file says that it is a report on every subject, as `--each` and `merge` write it.
 * @param {File} file
 */
export async function isReport(file) {
  return file
    .slice(0, HEAD_BYTES)
    .text()
    .then(namesReportFormat, () => false);
}

/**
 * Shows a saved report in the Cohort view. A failure changes nothing that is loaded.
 * @param {File} file
 */
export async function openReport(file) {
  try {
    const [{ name, bytes }] = await contents([file]);
    const { job, outcomes } = readPart(name, new TextDecoder().decode(bytes));
    const results = new SubjectResults();
    await results.show(job, outcomes);
    savedReport.value = { name, results };
    cohortTab.value = "saved";
    view.value = "cohort";
  } catch (thrown) {
    failures.value = [...failures.value, { error: asError(thrown) }];
  }
}

export function closeReport() {
  cohortTab.value = "each";
  savedReport.value = undefined;
}
