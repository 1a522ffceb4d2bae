/** The frame around the views: navigation, the choice of network, dropping files, and failures. */

import { useEffect, useErrorBoundary } from "preact/hooks";
import { VERSION } from "../engine/report.js";
import { openFiles, waitingTables } from "../state/opening.js";
import { current, datasets, failures, reading, select, view } from "../state/workspace.js";
import { BlocksView } from "./blocks/blocks-view.jsx";
import { DataView } from "./data/data-view.jsx";
import { Pending } from "./data/pending.jsx";
import { FitView } from "./fit/fit-view.jsx";
import { FileButton } from "./parts/files.jsx";
import { ErrorNotice } from "./parts/notices.jsx";
import { SubjectBar } from "./parts/subject-bar.jsx";
import { useDrop } from "./parts/use-drop.js";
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
  if (!dataset) return null;
  const { cohort } = dataset.network;
  return (
    <>
      {cohort && ["blocks", "test", "fit"].includes(view.value) && (
        <SubjectBar dataset={dataset} cohort={cohort} />
      )}
      <Component dataset={dataset} />
    </>
  );
}

export function App() {
  const dragging = useDrop(openFiles);
  useEffect(() => scrollTo(0, 0), [view.value, failures.value.at(-1), waitingTables.value[0]]);
  return (
    <>
      <Header />
      <main class="page">
        <Pending />
        <CurrentView key={`${view.value} ${current.value && keyOf(current.value)}`} />
      </main>
      <footer class="page">
        Blocklens {VERSION} runs entirely in this browser tab. Its security policy forbids all connections, so
        your data cannot leave this machine.
      </footer>
      {dragging && <div class="drop-cover">Drop networks, tables, a folder or a zip</div>}
    </>
  );
}
