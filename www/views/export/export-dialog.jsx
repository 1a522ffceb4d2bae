/** Taking results away: the view's figures and tables one by one, everything at once, or the project. */

import { useEffect, useRef, useState } from "preact/hooks";
import { asError } from "../../engine/errors.js";
import { everything, htmlReport, presentResults, slug } from "../../export/bundle.js";
import { asPng } from "../../export/figure.js";
import { readScreen } from "../../export/screen.js";
import { saveProject } from "../../state/project.js";
import { view } from "../../state/workspace.js";
import { toCsv } from "../../text/tables.js";
import { download } from "../parts/files.jsx";
import { Section } from "../parts/layout.jsx";
import { ErrorNotice } from "../parts/notices.jsx";

/** @import { Piece } from "../../export/screen.js" */
/** @import { Result } from "../../export/results.js" */

/** @typedef {() => string | Uint8Array | Promise<string | Uint8Array>} Maker */

/** @param {{ onClose: () => void }} props */
export function ExportDialog({ onClose }) {
  const dialog = useRef(/** @type {HTMLDialogElement | null} */ (null));
  const [pieces, setPieces] = useState(readScreen);
  const [known, setKnown] = useState({ title: "blocklens", results: /** @type {Result[]} */ ([]) });
  const [state, setState] = useState(/** @type {string | Error} */ (""));
  const [busy, setBusy] = useState(false);
  const [inView] = useState(view.value);
  const hasData = !["learn", "privacy"].includes(inView);
  useEffect(() => {
    dialog.current?.showModal();
    if (hasData) presentResults().then(setKnown, (thrown) => setState(asError(thrown)));
  }, []);

  /** @type {(text: string, ending: string, make: Maker, how?: { label?: string, primary?: boolean }) => import("preact").VNode} */
  const offer = (text, ending, make, { label, primary } = {}) => {
    const save = async () => {
      if (busy) return;
      setBusy(true);
      setState("Working…");
      try {
        download(known.title, ending, await make());
        setState(`Saved ${ending}.`);
      } catch (thrown) {
        setState(asError(thrown));
      }
      setBusy(false);
    };
    return (
      <button
        class={primary ? "primary" : undefined}
        aria-label={label && `${label} as ${text}`}
        aria-disabled={busy}
        onClick={save}
      >
        {text}
      </button>
    );
  };
  /** @type {(title: string, buttons: import("preact").VNode[]) => import("preact").VNode} */
  const row = (title, buttons) => (
    <li class="row">
      <span class="spacer">{title}</span>
      {buttons}
    </li>
  );
  // Gathering the other views draws this one anew, so a figure is looked up again when it is saved.
  /** @param {number} index */
  const drawing = (index) => {
    const fresh = readScreen();
    setPieces(fresh);
    const figures = fresh.filter((piece) => piece.kind === "figure");
    return figures[Math.min(index, figures.length - 1)].drawing();
  };
  const figures = pieces
    .filter((piece) => piece.kind === "figure")
    .map(({ title }, index) =>
      row(title, [
        offer("SVG", `${slug(title)}.svg`, () => drawing(index).svg.text, { label: title }),
        offer("PNG", `${slug(title)}.png`, () => asPng(drawing(index)), { label: title }),
      ]),
    );
  const shown = pieces
    .filter((piece) => piece.kind === "table")
    .map(({ title, rows }) =>
      row(title, [offer("CSV", `${slug(title)}.csv`, () => toCsv(rows), { label: title })]),
    );
  const exact = known.results
    .filter(({ scenes }) => scenes.some((scene) => scene.view === inView))
    .flatMap(({ kind, tables }) =>
      tables().map(([name, rows]) =>
        row(`${name}, all digits`, [offer("CSV", `${kind}-${name}`, () => toCsv(rows), { label: name })]),
      ),
    );
  return (
    <dialog ref={dialog} aria-label="Export" onClose={onClose}>
      <div class="lead">
        <div>
          <h2>Take it with you</h2>
          <p role="status">
            {state instanceof Error ? "" : state || "Files are made in this tab, and saved on this machine."}
          </p>
        </div>
        <button onClick={() => dialog.current?.close()}>Close</button>
      </div>
      {state instanceof Error && <ErrorNotice error={state} />}
      <div class="halves">
        {hasData && (
          <Section
            title={`All results for ${known.title}`}
            about="With the preparation, a methods paragraph and the command that repeats each. The zip adds every figure and table."
          >
            <div class="actions">
              {offer("Report (HTML)", "report.html", htmlReport, { primary: true })}
              {offer("Everything (zip)", "results.zip", everything)}
            </div>
          </Section>
        )}
        <Section
          title="The project"
          about="All that is loaded, to open here again. Without data it still holds the results, with the names of files, nodes and subjects."
        >
          <div class="actions">
            {offer("Save with data", "project.blocklens", () => saveProject(true))}
            {offer("Save without data", "project.blocklens", () => saveProject(false))}
          </div>
        </Section>
      </div>
      <div class="halves ruled">
        <Section title="Figures in this view" about={figures.length ? undefined : "None."}>
          <ul class="choices">{figures}</ul>
        </Section>
        <Section title="Tables in this view" about={shown.length + exact.length ? undefined : "None."}>
          <ul class="choices">{[...shown, ...exact]}</ul>
        </Section>
      </div>
    </dialog>
  );
}
