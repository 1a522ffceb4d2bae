/** The frame around the views: navigation, the choice of network, dropping files, and failures. */

import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { VERSION } from "../engine/report.js";
import {
  attachWaitingTable,
  current,
  datasets,
  failures,
  openFiles,
  reading,
  select,
  view,
  waitingTable,
} from "../state/workspace.js";
import { BlocksView } from "./blocks/blocks-view.jsx";
import { DataView } from "./data/data-view.jsx";
import { FitView } from "./fit/fit-view.jsx";
import { FileButton } from "./parts/files.jsx";
import { ErrorNotice, Notice } from "./parts/notices.jsx";
import { TestView } from "./test/test-view.jsx";

/** @import { View } from "../state/workspace.js" */

/** @type {[View, string, typeof DataView][]} */
const VIEWS = [
  ["data", "Data", DataView],
  ["blocks", "Blocks", BlocksView],
  ["test", "Test", TestView],
  ["fit", "Fit", FitView],
];

/** @type {WeakMap<object, number>} */
const keys = new WeakMap();
let lastKey = 0;

/** @param {object} owner */
function keyOf(owner) {
  if (!keys.has(owner)) keys.set(owner, ++lastKey);
  return keys.get(owner);
}

/** Takes files dropped anywhere, and says whether some are being dragged over the page. */
function useDrop() {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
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
      openFiles([...event.dataTransfer.files]);
    });
  }, []);
  return dragging;
}

function Header() {
  const loaded = datasets.value;
  return (
    <header>
      <div class="page bar">
        <span class="wordmark">
          <svg viewBox="0 0 16 16" aria-hidden="true">
            <path d="M0 0h7v7H0zM7 7h5v5H7zM12 12h4v4h-4z" />
          </svg>
          Blocklens
        </span>
        <nav aria-label="Views">
          {VIEWS.map(([name, title]) => (
            <button
              aria-current={view.value === name ? "page" : undefined}
              onClick={() => (view.value = name)}
            >
              {title}
            </button>
          ))}
        </nav>
        <span class="spacer" />
        {reading.value && (
          <span role="status" class="quiet">
            Reading {reading.value}…
          </span>
        )}
        {current.value && (
          <select
            aria-label="Network"
            value={loaded.indexOf(current.value)}
            onChange={(event) => select(loaded[Number(event.currentTarget.value)])}
          >
            {loaded.map((dataset, index) => (
              <option value={index}>{dataset.title}</option>
            ))}
          </select>
        )}
        <FileButton onFiles={openFiles} multiple>
          Open files…
        </FileButton>
      </div>
    </header>
  );
}

/** A fault in one view leaves the others, and the loaded networks, usable. */
function CurrentView() {
  const [fault] = useErrorBoundary();
  const dataset = current.value;
  const [, , Component] = VIEWS.find(([name]) => name === view.value) ?? VIEWS[0];
  if (fault) return <ErrorNotice error={new Error(`This view could not be drawn: ${fault}`)} />;
  return dataset ? <Component dataset={dataset} /> : null;
}

export function App() {
  const dragging = useDrop();
  useEffect(() => scrollTo(0, 0), [view.value, failures.value.at(-1), waitingTable.value]);
  return (
    <>
      <Header />
      <main class="page">
        {failures.value.map((failure) => (
          <ErrorNotice
            error={failure.error}
            onChoose={failure.answer}
            onDismiss={() => (failures.value = failures.value.filter((other) => other !== failure))}
          />
        ))}
        {waitingTable.value && (
          <Notice
            tone="question"
            title={`${waitingTable.value.name} looks like a node table.`}
            text="Open its network next, and the two will be joined. If it is an edge list, give it the header source,target."
          >
            <button onClick={attachWaitingTable}>Use it for {current.value?.title}</button>
            <button class="plain" onClick={() => (waitingTable.value = undefined)}>
              Dismiss
            </button>
          </Notice>
        )}
        <CurrentView key={`${view.value} ${current.value && keyOf(current.value)}`} />
      </main>
      <footer class="page">
        Blocklens {VERSION} runs entirely in this browser tab. Its security policy forbids all connections, so
        your data cannot leave this machine.
      </footer>
      {dragging && <div class="drop-cover">Drop a network, a node table, or both</div>}
    </>
  );
}
