/** Taking results away: the view's figures and tables one by one, everything at once, or the project. */

import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { fileText } from "../../document/files.js";
import { figuresIn, tablesIn } from "../../document/outline.js";
import { figureSvg } from "../../document/svg.js";
import { asError } from "../../engine/errors.js";
import { VERSION } from "../../engine/report.js";
import { everything, htmlReport, presentResults, presentSubject } from "../../export/bundle.js";
import { asPng } from "../../export/png.js";
import { saveProject } from "../../state/project.js";
import { shownPieces } from "../../state/shown.js";
import { view } from "../../state/workspace.js";
import { toCsv } from "../../text/csv.js";
import { download } from "../parts/files.jsx";
import { Section } from "../parts/layout.jsx";
import { ErrorNotice } from "../parts/notices.jsx";

/** @import { PageResult } from "../../state/results.js" */
/** @import { FigureOrigin } from "../../state/shown.js" */

/** @typedef {() => string | Uint8Array | Promise<string | Uint8Array>} Maker */

/** @param {{ onClose: () => void }} props */
export function ExportDialog({ onClose }) {
  const dialog = useRef(/** @type {HTMLDialogElement | null} */ (null));
  const [pieces] = useState(() => [...shownPieces.values()]);
  const [state, setState] = useState(/** @type {string | Error} */ (""));
  const [busy, setBusy] = useState(false);
  const [inView] = useState(view.value);
  const hasData = !["learn", "privacy"].includes(inView);
  // A figure can be saved before the results have been gathered, and needs the title for its name.
  const [known, setKnown] = useState(() => ({
    title: hasData ? presentSubject().title : "blocklens",
    results: /** @type {PageResult[]} */ ([]),
  }));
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
  const figures = figuresIn(pieces).map((value) => {
    const {
      title,
      name,
      origin = { about: `Blocklens ${VERSION}`, warnings: [] },
    } = /** @type {typeof value & { origin?: FigureOrigin }} */ (value);
    return row(title, [
      offer("SVG", `${name}.svg`, () => figureSvg(value, origin).svg.text, { label: title }),
      offer("PNG", `${name}.png`, () => asPng(figureSvg(value, origin)), { label: title }),
    ]);
  });
  const shown = tablesIn(pieces).map(({ title, name, rows }) =>
    row(title, [offer("CSV", `${name}.csv`, () => toCsv(rows), { label: title })]),
  );
  const files = useMemo(
    () =>
      known.results
        .filter(({ views }) => views.includes(inView))
        .flatMap(({ kind, document }) => document().files.map((file) => ({ kind, file }))),
    [known],
  );
  const exact = files.map(({ kind, file }) => {
    const [name] = file;
    return row(`${name}, all digits`, [
      offer(name.replace(/^.*\./, "").toUpperCase(), `${kind}-${name}`, () => fileText(file), {
        label: name,
      }),
    ]);
  });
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
