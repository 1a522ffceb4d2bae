/** The three analyses of the 200 ADHD subjects in Chromium: time, Stop, responsiveness and memory. */

import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { csvFormat, csvParse } from "d3-dsv";
import { randomLcg } from "d3-random";
import { launchBrowser } from "../scripts/browser.js";
import { watchMemory, watchTasks } from "./chromium.js";
import { SHARED, printTable } from "./data.js";
import { duration, seconds } from "./measure.js";

/** @import { Page } from "playwright-core" */

const FOLDER = join(SHARED, "data", "adhd");
const PATIENCE_MILLISECONDS = 3_600_000;

/**
 * Short runs, so that the study takes minutes.
 * @type {{ tab: string, analysis?: string, fields: Record<string, string>, untick?: string, tick?: string }[]}
 */
const RUNS = [
  { tab: "Every subject", analysis: "fit", fields: { Chains: "2", "Sweeps kept": "40", "Burn-in": "20" } },
  { tab: "Latent groups", fields: { "Sweeps kept": "30", "Burn-in": "20" } },
  { tab: "Regression", fields: { "Sweeps kept": "300", "Burn-in": "150" } },
  { tab: "Regression", fields: {}, untick: "DX", tick: "Shuffled" },
];

/**
 * The data's paths, with a column that holds the diagnoses in a random order.
 * @param {string} scratch a folder
 */
function files(scratch) {
  const subjects = csvParse(readFileSync(join(FOLDER, "subjects.csv"), "utf8"));
  const [random, left] = [randomLcg(1), subjects.map(({ DX }) => DX)];
  const table = subjects.map((row) => ({ ...row, Shuffled: left.splice(random() * left.length, 1)[0] }));
  writeFileSync(join(scratch, "subjects.csv"), csvFormat(table));
  return [join(FOLDER, "stack.npy"), join(FOLDER, "nodes.csv"), join(scratch, "subjects.csv")];
}

/**
 * Runs in the page, so that the time is the page's own and not that of driving it.
 * @param {HTMLElement} button
 * @returns {Promise<number>} the milliseconds until its label changes
 */
function pressAndWait(button) {
  const start = performance.now();
  return new Promise((resolve) => {
    const watched = { characterData: true, childList: true, subtree: true };
    new globalThis.MutationObserver(() => resolve(performance.now() - start)).observe(button, watched);
    button.click();
  });
}

/**
 * Starts a run and stops it once it shows progress, and then runs it to its end.
 * @param {Page} page
 * @param {(typeof RUNS)[0]} run
 */
async function perform(page, { tab, analysis, fields, untick, tick }) {
  /** @param {string} label */
  const field = (label) => page.getByLabel(label, { exact: true });
  const job = page.getByRole("group", { name: "Job" });
  const [start, stop] = [/^Run/, /^Stop/].map((name) => job.getByRole("button", { name }));
  await page.getByRole("button", { name: tab }).click();
  if (analysis) await field("Analysis").selectOption(analysis);
  if (!(await field("Seed").isVisible())) await page.getByText("Settings", { exact: true }).click();
  for (const [label, value] of Object.entries({ ...fields, Seed: "1" })) await field(label).fill(value);
  if (untick) await field(untick).uncheck();
  if (tick) await field(tick).check();
  const longestTask = await watchTasks(page);

  await start.click();
  await job.getByText(/(?<!first look): ([2-9]|\d\d)%/).waitFor();
  const stopping = `${Math.round(await stop.evaluate(pressAndWait))} ms`;
  const whole = await seconds(async () => {
    await start.click();
    await stop.waitFor();
    await start.waitFor();
  });
  const [error] = await page.locator(".notice.error").allTextContents();
  if (error) throw new Error(error);
  const terms = await page.getByRole("table", { name: "Terms" }).locator("tbody tr").allInnerTexts();
  const discoveries = terms.map((row) => row.split("\t").slice(0, 2).join(": ")).join("; ");
  return [
    duration(whole),
    stopping,
    await longestTask(),
    discoveries || (await page.locator("h1").innerText()),
  ];
}

export async function cohortPageStudy() {
  if (!existsSync(FOLDER)) return console.error(`Skipping the cohort in Chromium: ${FOLDER} is not there.`);
  const browser = await launchBrowser();
  const scratch = mkdtempSync(join(tmpdir(), "blocklens-"));
  try {
    const page = await browser.newPage({ viewport: { width: 1360, height: 800 } });
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    await page.goto(new URL("../dist/index.html", import.meta.url).href);
    const peakMemory = await watchMemory(browser);
    await page.locator("header input[type=file]").setInputFiles(files(scratch));
    await page.getByRole("button", { name: "sub-044" }).waitFor();
    await page.getByRole("button", { name: "Cohort", exact: true }).click();
    await page.getByRole("button", { name: "Latent groups" }).click();
    const prepare = page.getByRole("button", { name: /^Prepare with Fisher/ });
    await prepare.click();
    await prepare.waitFor({ state: "detached" });
    const rows = [["Reading and preparing", "", "", "", "", await peakMemory()]];
    for (const run of RUNS) {
      rows.push([
        run.tab + (run.tick ? ", shuffled" : ""),
        ...(await perform(page, run)),
        await peakMemory(),
      ]);
      console.error(rows.at(-1)?.join(" | "));
    }
    printTable([["Analysis", "Whole run", "Stop takes", "Longest task", "Finding", "Peak memory"], ...rows]);
  } finally {
    await browser.close();
    rmSync(scratch, { recursive: true });
  }
}
