/** Files in and out of the page. */

import { useRef } from "preact/hooks";
import { inFolder } from "../../state/dropped.js";

/** @param {{ onFiles: (files: File[]) => unknown, multiple?: boolean, folder?: boolean, primary?: boolean, children: import("preact").ComponentChildren }} props */
export function FileButton({ onFiles, multiple = false, folder = false, primary = false, children }) {
  const input = useRef(/** @type {HTMLInputElement | null} */ (null));
  return (
    <>
      <button class={primary ? "primary" : undefined} onClick={() => input.current?.click()}>
        {children}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        multiple={multiple}
        {...(folder && { webkitdirectory: true })}
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          // Otherwise the same file, once mended, could not be chosen again.
          currentTarget.value = "";
          if (files.length) onFiles(folder ? inFolder(files) : files);
        }}
      />
    </>
  );
}

/**
 * Saves a file under the network's name, such as brain-labels.csv.
 * @param {string} source
 * @param {string} ending
 * @param {string | Uint8Array} contents
 */
export function download(source, ending, contents) {
  const link = document.createElement("a");
  // Without a type of its own, a browser goes by the name and never opens the file in its place.
  link.href = URL.createObjectURL(
    new Blob([/** @type {BlobPart} */ (contents)], { type: "application/octet-stream" }),
  );
  link.download = `${source.replace(/^.*\//, "").replace(/\.[^.]*$/, "")}-${ending}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {{ source: string, report: object, ending?: string }} props */
export function ReportButton({ source, report, ending = "report.json" }) {
  return (
    <button onClick={() => download(source, ending, `${JSON.stringify(report, null, 2)}\n`)}>
      Download report (JSON)
    </button>
  );
}
