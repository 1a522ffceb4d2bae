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
  return { order: Array.from({ length: nodes }, (_, node) => node), groups: [] };
}

/**
 * Nodes by label, and within a label by each tie-break in turn.
 * @param {ArrayLike<number>} labels
 * @param {{ name?: (label: number) => string, tieBreaks?: ArrayLike<number | null | undefined>[] }} [how]
 * @returns {Arrangement}
 */
export function byLabel(labels, { name = String, tieBreaks = [] } = {}) {
  const keys = [labels, ...tieBreaks];
  const order = asListed(labels.length).order.sort((a, b) => {
    for (const key of keys) if (key[a] !== key[b]) return (key[a] ?? -1) - (key[b] ?? -1);
    return 0;
  });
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
