// A real Chromium, used as a person would use the page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after } from "node:test";
import { launchBrowser } from "../../scripts/browser.js";

export const FROM_DISK = new URL("../../dist/index.html", import.meta.url).href;

const browser = await launchBrowser();
after(() => browser.close());

/** Runs `steps` on a fresh page, and fails on any error, dialog or request after the load. */
export async function visit(
  steps,
  { url = FROM_DISK, motion = "reduce", prepare, expected = /^$/, ready = "Start over" } = {},
) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, reducedMotion: motion });
  context.setDefaultTimeout(Number(process.env.BLOCKLENS_PATIENCE ?? 90) * 1000);
  const page = await context.newPage();
  const surprises = [];
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on("console", (message) => message.type() === "error" && surprises.push(message.text()));
  page.on("dialog", (dialog) => surprises.push(`dialog: ${dialog.message()}`));
  try {
    if (prepare) await page.addInitScript(prepare);
    await page.goto(url);
    // A worker's own script is a blob in the page's memory, and Playwright reports it late.
    context.on(
      "request",
      (request) => request.url().startsWith("blob:") || surprises.push(`request: ${request.url()}`),
    );
    await button(page, ready).waitFor();
    // The opening fit would take the processor from the test.
    if (url === FROM_DISK && motion === "reduce") await press(page, ready);
    await steps(page);
    assert.deepEqual(
      surprises.filter((surprise) => !expected.test(surprise)),
      [],
    );
  } finally {
    await context.close();
  }
}

export const button = (page, name) => page.getByRole("button", { name, exact: typeof name === "string" });
export const press = (page, name) => button(page, name).first().click();
export const sees = (page, text) => page.getByText(text).first().waitFor();
export const finished = (page) => page.locator("[data-phase=done]").waitFor();

export async function drop(page, files) {
  const encoded = Object.entries(files).map(([name, contents]) => [
    name,
    Buffer.from(contents).toString("base64"),
  ]);
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries)
      transfer.items.add(new File([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))], name));
    return transfer;
  }, encoded);
  await page.dispatchEvent("main", "dragover", { dataTransfer });
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

export async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  const bytes = readFileSync(await download.path());
  return { name: download.suggestedFilename(), bytes, text: String(bytes) };
}

/** Fills in the Blocks view's settings, by their labels, and runs. */
export async function runWith(page, settings) {
  await press(page, "Blocks");
  const form = page.getByRole("form", { name: "Settings" });
  if (!(await form.isVisible())) await page.getByText("Settings", { exact: true }).click();
  for (const [label, value] of Object.entries(settings)) {
    const field = form.getByLabel(label, { exact: true });
    const isChoice = await field.evaluate((element) => element.tagName === "SELECT");
    await (isChoice ? field.selectOption({ label: value }) : field.fill(String(value)));
  }
  await press(page, "Run with these settings");
}
