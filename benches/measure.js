/** Rounds of a ratio, and their row in the benchmark's table. */

/** @typedef {(round: number) => Promise<{ ratio: number, detail: string }>} Round both sides, timed in turn */

const ROUNDS = 3;
/** For a ratio whose rounds are short, or lie on both sides of its target. */
export const MANY_ROUNDS = 9;

/** @param {() => unknown} work */
export async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/**
 * The seconds of processor time on all threads, and what the work gave.
 * @template T
 * @param {() => Promise<T>} work
 */
export async function processorTime(work) {
  const start = process.cpuUsage();
  const value = await work();
  const { user, system } = process.cpuUsage(start);
  return { seconds: (user + system) / 1e6, value };
}

/** @param {number} ratio */
const times = (ratio) =>
  `${ratio.toLocaleString("en-US", { minimumSignificantDigits: 3, maximumSignificantDigits: 3 })}×`;

/** @param {number} time in seconds */
export function duration(time) {
  const [scale, unit] = time < 0.001 ? [1e6, "µs"] : time < 1 ? [1e3, "ms"] : [1, "s"];
  return `${Number((time * scale).toPrecision(3))} ${unit}`;
}

/**
 * The work, its target, the median ratio, the range, and the median round in detail.
 * @param {string} work
 * @param {string} target
 * @param {Round} measure
 * @param {number} [count] of rounds
 */
export async function row(work, target, measure, count = ROUNDS) {
  /** @type {Awaited<ReturnType<Round>>[]} */
  const rounds = [];
  for (let round = 1; round <= count; round++) rounds.push(await measure(round));
  rounds.sort((a, b) => a.ratio - b.ratio);
  const [low, middle, high] = [0, Math.floor(count / 2), count - 1].map((rank) => rounds[rank]);
  const cells = [
    work,
    target,
    times(middle.ratio),
    `${times(low.ratio)} to ${times(high.ratio)}`,
    middle.detail,
  ];
  console.error(cells.join(" | "));
  return cells;
}
