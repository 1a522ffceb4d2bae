/** The results of a job on every subject, as they come in or as they were saved, and their summary. */

import { signal } from "@preact/signals";
import { collect, groupings, isFailure } from "../engine/each-report.js";
import { planEach, runEach } from "../engine/each.js";
import { asError } from "../engine/errors.js";
import { Job } from "./job.js";
import { pool } from "./pool.js";

/** @import { Signal } from "@preact/signals" */
/** @import { Attribute } from "../../dist/engine/blocklens.js" */
/** @import { AnalysisName } from "../engine/each-analyses.js" */
/** @import { EachJob, EachReport, Outcome } from "../engine/each-report.js" */
/** @import { EachOptions } from "../engine/each.js" */
/** @import { Control } from "../engine/fit.js" */
/** @import { Network } from "../engine/service.js" */

/** Between summaries of a job that is under way. */
const REFRESH_MILLISECONDS = 2000;

/**
 * The column that is likeliest to be of interest: seldom sex or the site.
 * @param {Attribute[]} columns
 */
export function mainGrouping(columns) {
  const usable = groupings(columns);
  return (
    (usable.find(({ name }) => !/^(sex|gender|site|handedness)$/i.test(name)) ?? usable[0])?.name ?? null
  );
}

export class SubjectResults {
  /** @type {Job<void>} */
  job = new Job();
  /** @type {Signal<EachReport | undefined>} the last summary, which outlives a run that is refused */
  report = signal();
  /** @type {{ job: EachJob, outcomes: Outcome[] } | undefined} */
  #held;
  #summaries = 0;
  #starts = 0;

  /**
   * Shows results that were saved.
   * @param {EachJob} job
   * @param {Outcome[]} outcomes
   */
  show(job, outcomes) {
    this.#held = { job: { ...job, by: job.by ?? mainGrouping(job.subjectColumns) }, outcomes };
    return this.#summarise();
  }

  async #summarise() {
    if (!this.#held) return;
    const turn = ++this.#summaries;
    const report = await collect(pool.lane(), this.#held.job, this.#held.outcomes);
    if (turn === this.#summaries) this.report.value = report;
  }

  /** @param {string} by the column whose groups are compared */
  async regroup(by) {
    if (this.#held) this.#held.job = { ...this.#held.job, by };
    await this.#summarise().catch((thrown) => (this.job.error.value = asError(thrown)));
  }

  /**
   * @param {Network} network
   * @param {AnalysisName} analysis
   * @param {EachOptions} options
   */
  start(network, analysis, options) {
    const turn = ++this.#starts;
    return this.job.start(async (control) => {
      const job = await planEach(pool, network, analysis, options);
      if (turn !== this.#starts || control.signal?.aborted) return;
      await this.show({ ...job, by: this.#held?.job.by ?? null }, []);
      await this.#run(network, control);
    });
  }

  /**
   * Goes on with the subjects that have no result.
   * @param {Network} network
   */
  resume(network) {
    return this.job.start((control) => this.#run(network, control));
  }

  /**
   * @param {Network} network
   * @param {Control} control
   */
  async #run(network, control) {
    if (!this.#held) return;
    const { job, outcomes } = this.#held;
    let due = 0;
    /** @param {Outcome} outcome */
    const onSubject = async (outcome) => {
      outcomes.push(outcome);
      if (performance.now() < due) return;
      due = Infinity;
      const start = performance.now();
      await this.#summarise();
      // However large the cohort, summaries take a small part of the time.
      due = performance.now() + Math.max(REFRESH_MILLISECONDS, 10 * (performance.now() - start));
    };
    const done = outcomes.flatMap((outcome) => (isFailure(outcome) ? [] : [outcome]));
    await runEach(pool, network, job, { ...control, done, onSubject });
    await this.#summarise();
  }
}
