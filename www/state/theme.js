/** Light or dark: the system's choice until the person makes one. It is not stored. */

import { effect, signal } from "@preact/signals";

const system = matchMedia("(prefers-color-scheme: dark)");

export const isDark = signal(system.matches);

system.addEventListener("change", ({ matches }) => (isDark.value = matches));
effect(() => void (document.documentElement.dataset.theme = isDark.value ? "dark" : "light"));
