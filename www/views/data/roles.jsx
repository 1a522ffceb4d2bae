/** What each file is taken for, which the person can correct. */

import { useState } from "preact/hooks";
import { counted } from "../../text/format.js";
import { Table } from "../parts/layout.jsx";

/** @import { SortedFile } from "../../engine/reading.js" */

/** @type {[SortedFile["role"], string][]} */
const ROLES = [
  ["network", "Network"],
  ["nodes", "Node table"],
  ["subjects", "Subject table"],
  ["unused", "Not used"],
];
const FIRST_SHOWN = 8;

/**
 * A table that is displaced takes the role that its successor had, which is right when the two were confused.
 * @param {SortedFile[]} files
 * @param {SortedFile} changed
 * @param {SortedFile["role"]} role
 */
function withRole(files, changed, role) {
  const isSingle = role === "nodes" || role === "subjects";
  return files.map((file) => {
    if (file === changed) return { ...file, role };
    return isSingle && file.role === role ? { ...file, role: changed.role } : file;
  });
}

/** @param {{ files: SortedFile[], onChange: (files: SortedFile[]) => unknown }} props */
export function Roles({ files, onChange }) {
  const [showsAll, setShowsAll] = useState(false);
  const tablesFirst = files.toSorted(
    (a, b) => Number(["nodes", "subjects"].includes(b.role)) - Number(["nodes", "subjects"].includes(a.role)),
  );
  const shown = showsAll ? tablesFirst : tablesFirst.slice(0, FIRST_SHOWN);
  const rows = shown.map((file) => [
    file.name,
    <select
      aria-label={`Role of ${file.name}`}
      value={file.role}
      onChange={({ currentTarget }) => onChange(withRole(files, file, ROLES[currentTarget.selectedIndex][0]))}
    >
      {ROLES.map(([role, label]) => (
        <option value={role}>{label}</option>
      ))}
    </select>,
  ]);
  return (
    <div class="roles">
      <div class="scrolling">
        <Table label="Files" text rows={[["File", "Taken as"], ...rows]} />
      </div>
      {shown.length < files.length && (
        <button class="link" onClick={() => setShowsAll(true)}>
          Show {counted(files.length - shown.length, "more file")}
        </button>
      )}
    </div>
  );
}
