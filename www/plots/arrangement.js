/** The order in which a matrix shows its nodes. */

/**
 * @typedef {object} Arrangement
 * @property {number[]} order the node at each position
 * @property {{ name: string, start: number, end: number }[]} groups runs of positions
 * @property {number} [rows] where given, this many positions are the rows, and the rest the columns
 */

/**
 * @param {number} nodes
 * @returns {Arrangement}
 */
export function asListed(nodes) {
  return {
    order: Array(nodes)
      .fill(0)
      .map((_, node) => node),
    groups: [],
  };
}

/**
 * A stable sort by buckets, as keys have few values and a comparison sort of 50,000 nodes would stall the page.
 * @param {number[]} order
 * @param {ArrayLike<number | null | undefined>} key
 */
function sortedBy(order, key) {
  /** @type {Map<number, number[]>} */
  const buckets = new Map();
  for (const node of order) {
    const value = key[node] ?? -1;
    if (!buckets.get(value)?.push(node)) buckets.set(value, [node]);
  }
  /** @type {number[]} */
  const sorted = [];
  for (const [, nodes] of [...buckets].sort((a, b) => a[0] - b[0]))
    for (const node of nodes) sorted.push(node);
  return sorted;
}

/**
 * Nodes by label, and within a label by each tie-break in turn.
 * @param {ArrayLike<number>} labels
 * @param {{ name?: (label: number) => string, tieBreaks?: ArrayLike<number | null | undefined>[] }} [how]
 * @returns {Arrangement}
 */
export function byLabel(labels, { name = String, tieBreaks = [] } = {}) {
  const order = [labels, ...tieBreaks].reduceRight(sortedBy, asListed(labels.length).order);
  /** @type {Arrangement["groups"]} */
  const groups = [];
  order.forEach((node, position) => {
    if (position > 0 && labels[node] === labels[order[position - 1]]) groups[groups.length - 1].end++;
    else groups.push({ name: name(labels[node]), start: position, end: position + 1 });
  });
  return { order, groups };
}

/**
 * The same blocks numbered from 1, largest first, as reports number them.
 * @param {number[]} labels
 */
export function largestFirst(labels) {
  /** @type {Map<number, number>} */
  const sizes = new Map();
  for (const label of labels) sizes.set(label, (sizes.get(label) ?? 0) + 1);
  const numbers = new Map([...sizes].sort((a, b) => b[1] - a[1]).map(([label], rank) => [label, rank + 1]));
  return labels.map((label) => Number(numbers.get(label)));
}

/**
 * Puts the rows' nodes first. A group that spans both sides becomes one on each.
 * @param {Arrangement} arrangement
 * @param {(node: number) => boolean} isRow
 * @returns {Arrangement}
 */
export function twoSided({ order, groups }, isRow) {
  /** @type {Arrangement} */
  const sided = { order: [], groups: [], rows: order.filter(isRow).length };
  for (const side of [true, false]) {
    for (const { name, start, end } of groups.length ? groups : [{ name: "", start: 0, end: order.length }]) {
      const first = sided.order.length;
      for (const node of order.slice(start, end)) if (isRow(node) === side) sided.order.push(node);
      if (groups.length && sided.order.length > first)
        sided.groups.push({ name, start: first, end: sided.order.length });
    }
  }
  return sided;
}
