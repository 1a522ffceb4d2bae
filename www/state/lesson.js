/** Which lesson is open, with its settings, and where its player stands. */

import { batch, signal } from "@preact/signals";

/** @import { Signal } from "@preact/signals" */

export const SPEEDS = [0.25, 0.5, 1, 2, 4, 8];

/** Counted from 1. */
export const lessonNumber = signal(1);
/** @type {Signal<Record<string, string>>} those that differ from the lesson's own, the seed among them */
export const lessonSettings = signal({});
export const frame = signal(0);
export const playing = signal(false);
export const speed = signal(1);
export const presenting = signal(false);

/** @param {number} index */
export function goTo(index) {
  batch(() => {
    playing.value = false;
    frame.value = index;
  });
}

/**
 * @param {number} number
 * @param {Record<string, string>} [settings]
 */
export function openLesson(number, settings = {}) {
  batch(() => {
    lessonNumber.value = number;
    lessonSettings.value = settings;
    goTo(0);
  });
}

/** @param {Record<string, string | number>} changes */
export function adjust(changes) {
  const texts = Object.entries(changes).map(([name, value]) => [name, String(value)]);
  lessonSettings.value = { ...lessonSettings.value, ...Object.fromEntries(texts) };
}

/** @param {number} steps */
export function changeSpeed(steps) {
  speed.value = SPEEDS[SPEEDS.indexOf(speed.value) + steps] ?? speed.value;
}
