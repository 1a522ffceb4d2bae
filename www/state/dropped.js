/** The files that a person drops, picks or pastes, with those inside folders. */

import { InputError } from "../engine/errors.js";
import { isHidden, isIncidental, naturally } from "../engine/file-names.js";
import { checkFileSizes } from "../engine/file-sizes.js";

/** @import { NamedBytes } from "../engine/reading.js" */

/**
 * @param {FileSystemDirectoryHandle} folder
 * @param {string} path
 * @returns {Promise<File[]>}
 */
async function inHandle(folder, path) {
  const files = [];
  for await (const handle of folder.values()) {
    const name = `${path}/${handle.name}`;
    if (handle.kind === "file") files.push(new File([await handle.getFile()], name));
    else files.push(...(await inHandle(handle, name)));
  }
  return files;
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<File[]>}
 */
async function inEntry(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) =>
      /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject),
    );
    return [new File([file], entry.fullPath.slice(1))];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  // A folder is listed a hundred entries at a time.
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const entries = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files;
    for (const inner of entries) files.push(...(await inEntry(inner)));
  }
}

/**
 * It must be called during the drop's event. Chromium lists a folder's entries only in a page that is
 * served, but its handles from disk too; other browsers have entries only.
 * @param {DataTransfer} transfer
 */
export async function droppedFiles(transfer) {
  const items = [...transfer.items].filter(({ kind }) => kind === "file");
  const lists = items.map(async (item) => {
    const entry = item.webkitGetAsEntry();
    if (!entry?.isDirectory) return [/** @type {File} */ (item.getAsFile())];
    const handle = await item.getAsFileSystemHandle?.();
    return inFolder(await (handle ? inHandle(handle, entry.name) : inEntry(entry)));
  });
  return (await Promise.all(lists)).flat();
}

/**
 * A folder's files, named by their paths, in order and without the hidden ones.
 * @param {File[]} files
 */
export function inFolder(files) {
  const named = files.map((file) => new File([file], file.webkitRelativePath || file.name));
  return named.filter(({ name }) => !isHidden(name)).sort(naturally);
}

/**
 * @param {File[]} files
 * @returns {Promise<NamedBytes[]>}
 */
export async function contents(files) {
  const isWanted = (/** @type {File} */ { name }) => files.length === 1 || !isIncidental(name);
  checkFileSizes(files.filter(isWanted));
  const all = [];
  for (const file of files) {
    const buffer = await (isWanted(file) ? file : new Blob()).arrayBuffer().catch(() => {
      throw new InputError({
        place: file.name,
        fault: "It could not be read.",
        mend: "Check that it is still there, and open it again.",
      });
    });
    all.push({ name: file.name, bytes: new Uint8Array(buffer) });
  }
  return all;
}
