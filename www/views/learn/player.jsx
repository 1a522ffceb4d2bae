/** The controls that run a lesson, and their keys. */

import { useEffect } from "preact/hooks";
import { SPEEDS, changeSpeed, frame, goTo, playing, speed } from "../../state/lesson.js";
import { Field } from "../parts/fields.jsx";

/**
 * Runs an action for each key, unless the key is meant for the control that has the focus.
 * @param {Record<string, () => unknown>} actions by the key's name in lower case
 */
export function useKeys(actions) {
  useEffect(() => {
    /** @param {KeyboardEvent} event */
    const onKey = (event) => {
      const { key, target } = event;
      const isTaken =
        target instanceof Element &&
        (target.closest("dialog, select, input:not([type=range])") ||
          (target.matches("input") && key.startsWith("Arrow")) ||
          (target.matches("button, summary") && key === " "));
      if (
        isTaken ||
        event.ctrlKey ||
        event.metaKey ||
        event.altKey ||
        !Object.hasOwn(actions, key.toLowerCase())
      )
        return;
      event.preventDefault();
      actions[key.toLowerCase()]();
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  });
}

/** @param {{ lesson: import("./lesson.js").Lesson, frames: number }} props */
export function Player({ lesson, frames }) {
  const last = frames - 1;
  const at = Math.min(frame.value, last);
  const move = (/** @type {number} */ steps) =>
    goTo(Math.max(0, Math.min(last, Math.min(frame.value, last) + steps)));
  const toggle = () => {
    if (!playing.value && at === last) frame.value = 0;
    playing.value = !playing.value;
  };
  useEffect(() => {
    if (!playing.value) return undefined;
    const next = () => (at + 1 >= last ? goTo(last) : (frame.value = at + 1));
    const timer = setTimeout(next, (1000 * lesson.seconds(at)) / speed.value);
    return () => clearTimeout(timer);
  }, [playing.value, at, speed.value]);
  const [forth, back, faster] = [() => move(1), () => move(-1), () => changeSpeed(1)];
  useKeys({
    " ": toggle,
    k: toggle,
    arrowright: forth,
    pagedown: forth,
    arrowleft: back,
    pageup: back,
    r: () => goTo(0),
    "+": faster,
    "=": faster,
    "-": () => changeSpeed(-1),
  });
  return (
    <div class="run" role="group" aria-label="Player">
      <button class="primary steady" title="Space or K" onClick={toggle}>
        {playing.value ? "Pause" : "Play"}
      </button>
      <button title="Left arrow" onClick={back}>
        Back
      </button>
      <button title="Right arrow" onClick={forth}>
        Step
      </button>
      <button title="R" onClick={() => goTo(0)}>
        Reset
      </button>
      <div class="picker">
        <Field
          label="Speed"
          help="+ and −"
          value={speed.value}
          choices={SPEEDS.map((rate) => [String(rate), `${rate}×`])}
          onChange={(rate) => (speed.value = Number(rate))}
        />
      </div>
      <label class="slider spacer">
        <span>{lesson.scrubber}</span>
        <input
          type="range"
          max={last}
          value={at}
          onInput={({ currentTarget }) => goTo(currentTarget.valueAsNumber)}
        />
      </label>
    </div>
  );
}
