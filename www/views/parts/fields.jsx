/** Form fields whose values the engine checks, so that the page and the command line refuse alike. */

import { useState } from "preact/hooks";
import { fromTyped } from "../../engine/options.js";

/** @import { Option } from "../../engine/options.js" */

/**
 * @typedef {object} FieldProps
 * @property {string} label
 * @property {string | number | null | undefined} value
 * @property {(value: string) => void} onChange
 * @property {string} [hint] shown while it is empty
 * @property {string} [help]
 * @property {boolean} [committed] reports typing only on Enter or on leaving the field
 * @property {[value: string, label: string][]} [choices]
 */

/** @param {FieldProps} props */
export function Field({ label, value, onChange, hint, help, choices, committed = false }) {
  const [typed, setTyped] = useState(/** @type {string | undefined} */ (undefined));
  return (
    <label class="field" title={help}>
      <span>{label}</span>
      {choices ? (
        <select
          aria-label={label}
          value={value ?? ""}
          onChange={(event) => onChange(event.currentTarget.value)}
        >
          {choices.map(([choice, text]) => (
            <option value={choice}>{text}</option>
          ))}
        </select>
      ) : (
        <input
          value={typed ?? value ?? ""}
          placeholder={hint}
          autocomplete="off"
          spellcheck={false}
          onInput={(event) => (committed ? setTyped : onChange)(event.currentTarget.value)}
          onChange={(event) => {
            if (committed) onChange(event.currentTarget.value);
            setTyped(undefined);
          }}
        />
      )}
    </label>
  );
}

/** @param {{ label: string, checked?: boolean, onChange: (checked: boolean) => void }} props */
export function Tick({ label, checked = false, onChange }) {
  return (
    <label class="tick">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

/** @param {{ label: string, onSubmit: () => unknown, children: import("preact").ComponentChildren }} props */
export function Form({ label, onSubmit, children }) {
  return (
    <form
      aria-label={label}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
    >
      {children}
    </form>
  );
}

/**
 * Options being edited. An empty field leaves its option unset.
 * @param {object} initial
 * @param {Record<string, Option>} known
 */
export function useDraft(initial, known) {
  const [draft, setDraft] = useState(
    /** @type {Record<string, string | string[] | number | boolean | undefined>} */ ({ ...initial }),
  );
  /** @param {typeof draft} changes */
  const change = (changes) => setDraft((before) => ({ ...before, ...changes }));
  return {
    options: fromTyped(Object.fromEntries(Object.entries(draft).filter(([, value]) => value !== "")), known),
    change,
    /** @param {string} name */
    field: (name) => ({
      value: String(draft[name] ?? ""),
      help: known[name].help,
      onChange: (/** @type {string} */ value) => change({ [name]: value }),
    }),
    /** @param {string} name */
    tick: (name) => ({
      checked: draft[name] === true,
      onChange: (/** @type {boolean} */ checked) => change({ [name]: checked }),
    }),
  };
}
