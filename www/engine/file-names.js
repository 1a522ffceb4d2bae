/** What a file's name says before it is opened. */

const INCIDENTAL =
  /(^|\/)(readme|licen[cs]e|changes)[^/]*$|\.(json|md|pdf|docx?|png|jpe?g|svg|html?|log|py|m|r|sh|ipynb|[ng]ii(\.gz)?|tck|trk)$/i;
const ORDER = new Intl.Collator("en", { numeric: true });

/**
 * What operating systems and spreadsheets leave in folders.
 * @param {string} path within the folder or the zip
 */
export function isHidden(path) {
  return /(^|\/)(\.|__MACOSX|~\$|Thumbs\.db$|desktop\.ini$)/.test(path);
}

/**
 * Documents, scripts and images, which lie beside the matrices and may be very large.
 * @param {string} name
 */
export function isIncidental(name) {
  return INCIDENTAL.test(name);
}

/**
 * Puts subject 2 before subject 10.
 * @param {{ name: string }} first
 * @param {{ name: string }} second
 */
export function naturally(first, second) {
  return ORDER.compare(first.name, second.name);
}
