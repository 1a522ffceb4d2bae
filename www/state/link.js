/** The address's fragment: a lesson or an example, with its settings and seed. A person's own data never goes there. */

import { effect } from "@preact/signals";
import { InputError } from "../engine/errors.js";
import { FIT_OPTIONS, JOB_OPTIONS, READ_OPTIONS, fromTyped } from "../engine/options.js";
import { EXAMPLES } from "../examples/index.js";
import { lessonNumber, lessonSettings, openLesson } from "./lesson.js";
import { VIEW_NAMES, current, failures, load, openExample, view } from "./workspace.js";

/** @import { Option } from "../engine/options.js" */

/** @type {Record<string, Option>} */
const FIT_SETTINGS = { ...FIT_OPTIONS, seed: JOB_OPTIONS.seed };
/** What the page opens on needs no fragment. */
const OPENING = `example=${EXAMPLES[0].id}&view=blocks&test=hemisphere&seed=1`;

function fragment() {
  if (view.value === "learn")
    return String(new URLSearchParams({ lesson: String(lessonNumber.value), ...lessonSettings.value }));
  const dataset = current.value;
  if (!dataset?.isExample || view.value === "factors" || view.value === "privacy") return "";
  // The options change with each new analysis.
  const options = dataset.analysis.value && {
    ...dataset.options,
    seed: dataset.analysis.value.settings.seed,
    workers: undefined,
  };
  const test = dataset.picks.value.filter((pick) => typeof pick === "string");
  const entries = Object.entries({
    example: dataset.source.example?.id,
    view: view.value,
    ...dataset.network.preparation,
    test,
    ...(options ?? dataset.options),
  });
  const given = entries.flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => [name, String(value)]),
  );
  const text = String(new URLSearchParams(given));
  return text === OPENING ? "" : text;
}

/**
 * @param {URLSearchParams} link
 * @param {Record<string, Option>} known
 */
function optionsIn(link, known) {
  /** @param {string} name */
  const value = (name) =>
    ({ list: link.getAll(name), flag: link.get(name) === "true" })[String(known[name].type)] ??
    link.get(name);
  return fromTyped(
    Object.fromEntries(
      Object.keys(known)
        .filter((name) => link.has(name))
        .map((name) => [name, value(name)]),
    ),
    known,
  );
}

/** @param {URLSearchParams} link */
async function follow(link) {
  if (link.has("lesson")) {
    const { lesson, ...settings } = Object.fromEntries(link);
    openLesson(Number(lesson), settings);
    view.value = "learn";
    return;
  }
  if (!link.has("example")) return;
  const example = EXAMPLES.find(({ id }) => id === link.get("example"));
  if (!example) {
    const error = new InputError({
      place: "The link",
      fault: "It names an example that is not here.",
      mend: "Choose one in the Data view.",
    });
    failures.value = [{ error }];
    return;
  }
  const { test = [], ...options } = optionsIn(link, FIT_SETTINGS);
  const source = {
    files: example.files(),
    options: { ...example.options, ...optionsIn(link, READ_OPTIONS) },
    example,
  };
  const isLoaded = await load(source, undefined, (dataset) => {
    dataset.options = { ...dataset.options, ...options };
    dataset.picks.value = test;
  });
  if (isLoaded) view.value = VIEW_NAMES.find((name) => name === link.get("view")) ?? "blocks";
}

/** Opens what the address names, or else the first example, and from then on keeps the address up to date. */
export async function startFromLink() {
  const followAddress = () => follow(new URLSearchParams(location.hash.slice(1)));
  await followAddress();
  if (!current.value) {
    const earlier = failures.value;
    await openExample(EXAMPLES[0]);
    failures.value = [...earlier, ...failures.value];
  }
  addEventListener("hashchange", followAddress);
  effect(() => {
    const text = fragment();
    if (text !== location.hash.slice(1))
      history.replaceState(null, "", text ? `#${text}` : location.href.split("#")[0]);
  });
}
