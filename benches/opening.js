/** How soon the page answers: against the command line, and against the second that a first result may take. */

/* global document, MutationObserver */

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchBrowser } from "../scripts/browser.js";
import { ROOT } from "../scripts/shell.js";
import { MANY_ROUNDS, duration, row, seconds } from "./measure.js";
import { OPENING } from "./released.js";

const CONNECTOME = "example=connectome&atlas=aal94&test=hemisphere&seed=1";

/** @type {[view: string, link: string, selector: string][]} */
const VIEWS = [
  ["Blocks", `${CONNECTOME}&view=blocks`, "[data-phase]"],
  ["My partition", `${CONNECTOME}&view=test`, ".provisional"],
  ["Model check", `${CONNECTOME}&view=fit`, ".provisional"],
  ["Cohort", "example=mice&view=cohort", ".provisional"],
];

/**
 * Runs in the page. Playwright's own waiting polls, and would add up to half a second.
 * @param {string} selector
 */
function appearance(selector) {
  return new Promise((resolve) => {
    const look = () => document.querySelector(selector) && resolve(undefined);
    new MutationObserver(look).observe(document, { subtree: true, childList: true, attributes: true });
    look();
  });
}

/** The browser itself is already open. */
export async function pageRows() {
  const browser = await launchBrowser();
  /** @type {(link: string, selector: string) => Promise<{ loading: number, waiting: number }>} */
  const visit = async (link, selector) => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    const loading = await seconds(() => page.goto(`${pathToFileURL(join(ROOT, "dist/index.html"))}#${link}`));
    const waiting = await seconds(() => page.evaluate(appearance, selector));
    await page.close();
    return { loading, waiting };
  };
  const command = [join(ROOT, "bin/blocklens.js"), "fit", OPENING, "--seed", "1", "--json"];
  const race = async () => {
    const terminal = await seconds(() => execFileSync(process.execPath, command, { stdio: "ignore" }));
    const { loading, waiting } = await visit("", "[data-phase=done]");
    const time = loading + waiting;
    return { ratio: time / terminal, detail: `${duration(time)}; the command ${duration(terminal)}` };
  };
  try {
    const rows = [
      await row(
        "Time of the opening example in the page, against the command line",
        "1.15× at most",
        race,
        MANY_ROUNDS,
      ),
    ];
    for (const [view, link, selector] of VIEWS) {
      const round = async () => {
        const { loading, waiting } = await visit(link, selector);
        return { ratio: waiting, detail: `${duration(waiting)}, after ${duration(loading)} of loading` };
      };
      rows.push(await row(`Time to the first result in ${view}, against a second`, "1× at most", round));
    }
    return rows;
  } finally {
    await browser.close();
  }
}
