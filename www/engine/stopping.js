/** Chains whose length was not given: they end their burn-in when they agree, and stop when the answer is known. */

import { Lockstep } from "./runner.js";

/** @import { Standing } from "../../dist/engine/blocklens.js" */
/** @import { Progress } from "./runner.js" */

/**
 * @typedef {object} Plan
 * @property {number} burnIn the most, if it adapts
 * @property {number} sweeps kept; if they adapt, the length that checks and budget are scaled to
 * @property {{ sweeps?: number, burnIn?: number }} asked a length that was given is kept to, and given sweeps fix the burn-in too
 * @property {number} [longest] the budget, as a multiple of `sweeps`
 * @property {number} [start] the steps before the first sweep
 * @property {number} [earliest] the share of `sweeps` after which the kept sweeps are first checked
 * @property {number} [round] checks fall on multiples of this many sweeps, from the second multiple on
 */

/**
 * @typedef {object} Judge
 * @property {() => Promise<boolean>} isBurntIn
 * @property {() => Promise<unknown>} endBurnIn
 * @property {(lengths: { sweeps: number, burnIn: number }) => Promise<Standing>} standing
 */

const LONGEST = 4;
/** One slow excursion can understate a chain's effective sample size about this many times. */
const HOPE = 4;
/** Each phase's first check comes after this share of its usual length. Each later one comes after so many times as long. */
const BURN_IN = { share: 1 / 5, growth: 1.5 };
const KEPT = { share: 1 / 10, growth: 1.3 };
const ROUND = 50;

/**
 * Checks fall at fixed counts of sweeps and see only the draws, so data, settings and seed fix where a run ends, and
 * it equals the run that is given its final lengths.
 */
export class SelfStopping extends Lockstep {
  #judge;
  #usual;
  #start;
  #longest;
  #round;
  /** @type {"burn-in" | "kept" | undefined} the phase whose end is open */
  #open;
  /** Whether the last check held. */
  #held = false;
  /** The share of the bar and the steps at the last check, and the steps at which the run may now end. */
  #outlook = { share: 0, steps: 0, end: 0 };

  /**
   * @param {Plan} plan
   * @param {(steps: number, done: number) => Promise<unknown>} step
   * @param {Judge} judge
   */
  constructor(plan, step, judge) {
    super(0, step);
    const {
      burnIn,
      sweeps,
      asked,
      longest = LONGEST,
      start = 0,
      earliest = KEPT.share,
      round = ROUND,
    } = plan;
    this.#judge = judge;
    this.#usual = { burnIn, sweeps };
    this.#start = start;
    this.#longest = longest;
    this.#round = round;
    /** Whether it chooses its own length. */
    this.adapts = asked.sweeps === undefined;
    const isOpen =
      this.adapts && asked.burnIn === undefined && this.#firstCheck(BURN_IN.share, burnIn) < burnIn;
    this.#open = isOpen ? "burn-in" : this.adapts ? "kept" : undefined;
    /** As planned so far. */
    this.lengths = {
      burnIn: isOpen ? this.#firstCheck(BURN_IN.share, burnIn) : burnIn,
      sweeps: this.adapts ? this.#firstCheck(earliest, sweeps) : sweeps,
    };
    this.#plan(this.adapts ? sweeps / 4 : sweeps);
  }

  /** The sweeps kept so far; negative in the burn-in. */
  get kept() {
    return this.done - this.#start - this.lengths.burnIn;
  }

  /** Whether it was stopped short of its end. */
  get isCut() {
    return this.done < this.planned;
  }

  /** @override */
  get expected() {
    return this.#outlook.end;
  }

  /**
   * The bar never runs backwards: after each check, what is left of it stands for what is thought to be left of the run.
   * @override
   * @returns {Progress}
   */
  get progress() {
    return { ...super.progress, done: this.isCut ? this.#share() : 1 };
  }

  /**
   * @param {number} share
   * @param {number} usual
   */
  #firstCheck(share, usual) {
    return Math.min(usual, this.#round * Math.max(2, Math.round((share * usual) / this.#round)));
  }

  /**
   * @param {number} growth
   * @param {number} sweeps
   */
  #nextCheck(growth, sweeps) {
    return Math.max(sweeps + this.#round, this.#round * Math.round((growth * sweeps) / this.#round));
  }

  /** @param {number} likely the sweeps that it is thought to need */
  #plan(likely) {
    const { burnIn, sweeps } = this.lengths;
    const share = this.done && this.done < this.#outlook.end ? this.#share() : 0;
    this.planned = this.#start + burnIn + (this.#open === "burn-in" ? 0 : sweeps);
    // While the end is open, one more check may follow.
    const most = this.#open ? Math.max(likely, this.#nextCheck(KEPT.growth, sweeps)) : sweeps;
    this.#outlook = { share, steps: share && this.done, end: this.#start + burnIn + most };
  }

  #share() {
    const { share, steps, end } = this.#outlook;
    return share + ((1 - share) * (this.done - steps)) / (end - steps);
  }

  /**
   * Plans a fixed number of kept sweeps. The chains go on from where they are.
   * @param {number} sweeps
   */
  keep(sweeps) {
    [this.#open, this.adapts, this.#outlook.end] = [undefined, false, 0];
    this.lengths = { ...this.lengths, sweeps };
    this.#plan(sweeps);
  }

  /**
   * @override
   * @param {number} [wanted]
   */
  async advance(wanted) {
    await super.advance(wanted);
    if (this.done < this.planned) return;
    if (this.#open === "burn-in") await this.#checkBurnIn();
    else if (this.#open === "kept") await this.#checkKept();
  }

  /** @param {boolean} holds */
  #holdsTwice(holds) {
    const twice = holds && this.#held;
    this.#held = holds && !twice;
    return twice;
  }

  async #checkBurnIn() {
    const [{ burnIn }, most] = [this.lengths, this.#usual.burnIn];
    if (burnIn === most || this.#holdsTwice(await this.#judge.isBurntIn())) {
      await this.#judge.endBurnIn();
      [this.#open, this.#held] = ["kept", false];
    } else
      this.lengths = { ...this.lengths, burnIn: Math.min(most, this.#nextCheck(BURN_IN.growth, burnIn)) };
    this.#plan(this.#usual.sweeps / 4);
  }

  async #checkKept() {
    const [{ sweeps }, usual] = [this.lengths, this.#usual.sweeps];
    const budget = Math.round(this.#longest * usual);
    const { isKnown, shortfall } =
      sweeps < budget ? await this.#judge.standing(this.lengths) : { isKnown: false, shortfall: Infinity };
    // Past the usual length, it goes on only while the budget could be enough.
    if (this.#holdsTwice(isKnown) || (sweeps >= usual && shortfall * sweeps > HOPE * budget)) {
      this.#open = undefined;
      return;
    }
    this.lengths = {
      ...this.lengths,
      sweeps: Math.min(sweeps < usual ? usual : budget, this.#nextCheck(KEPT.growth, sweeps)),
    };
    // Chains need about twice the least effective sample size to pass on R̂ as well.
    this.#plan(isKnown ? 0 : Math.min(usual, 2 * shortfall * sweeps));
  }
}
