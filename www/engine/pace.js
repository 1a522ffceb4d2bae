/** Cuts long work into slices of about equal time. The slices never affect a result. */

export const SLICE_MILLISECONDS = 100;
const WARM_UP_SLICES = 5;

export class Pace {
  /** The steps to take in the next slice. */
  steps = 1;
  /** @type {number | undefined} smoothed over recent slices */
  secondsPerStep;
  #slices = 0;

  /**
   * Times one slice of `steps` steps, and sizes the next.
   * @template T
   * @param {number} steps
   * @param {() => Promise<T>} work
   */
  async time(steps, work) {
    const start = performance.now();
    const result = await work();
    const perStep = (performance.now() - start + 0.1) / steps;
    this.steps = Math.max(1, Math.min(4 * steps, Math.floor(SLICE_MILLISECONDS / perStep)));
    // The first slices include the compiler's warming up.
    if (++this.#slices > WARM_UP_SLICES)
      this.secondsPerStep = 0.8 * (this.secondsPerStep ?? perStep / 1000) + (0.2 * perStep) / 1000;
    return result;
  }
}
