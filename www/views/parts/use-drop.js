/** Files dropped and cells pasted anywhere on the page. */

import { useEffect, useState } from "preact/hooks";
import { droppedFiles } from "../../state/dropped.js";

/**
 * @param {(files: File[] | Promise<File[]>) => unknown} onFiles
 * @returns {boolean} whether files are being dragged over the page
 */
export function useDrop(onFiles) {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    let pastes = 0;
    addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(true);
    });
    addEventListener("dragleave", (event) => event.relatedTarget ?? setDragging(false));
    addEventListener("drop", (event) => {
      setDragging(false);
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      onFiles(droppedFiles(event.dataTransfer));
    });
    addEventListener("paste", ({ clipboardData, target }) => {
      if (!clipboardData || (target instanceof HTMLInputElement && target.type === "text")) return;
      // Spreadsheets also put a picture of the cells on the clipboard, so text comes first.
      const text = clipboardData.getData("text/plain");
      if (/[\n\t]/.test(text.trim())) onFiles([new File([text], `Pasted cells ${++pastes}`)]);
      else if (clipboardData.files.length) onFiles([...clipboardData.files]);
    });
  }, []);
  return dragging;
}
