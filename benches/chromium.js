/** Watches the page in Chromium: its memory, and the longest task of its own thread. */

import { readFile } from "node:fs/promises";

/** @import { Browser, Page } from "playwright-core" */

/**
 * Samples the proportional set size of all the browser's processes together, which only Linux gives.
 * @param {Browser} browser
 */
export async function watchMemory(browser) {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  /** @param {{ id: number }} process */
  const kilobytes = async ({ id }) => {
    const text = await readFile(`/proc/${id}/smaps_rollup`, "utf8").catch(() => "");
    return Number(/^Pss:\s*(\d+)/m.exec(text)?.[1] ?? 0);
  };
  let peak = 0;
  const sample = async () => {
    const sizes = await Promise.all(processInfo.map(kilobytes));
    peak = Math.max(
      peak,
      sizes.reduce((a, b) => a + b),
    );
  };
  const timer = setInterval(sample, 1000);
  browser.on("disconnected", () => clearInterval(timer));
  return async () => {
    await sample();
    const megabytes = (peak * 1024) / 1e6;
    peak = 0;
    return megabytes ? `${Math.round(megabytes)} MB` : "not measured";
  };
}

/**
 * Starts timing the page's own thread, and gives a way to read its longest task.
 * @param {Page} page
 */
export async function watchTasks(page) {
  const record = await page.evaluateHandle(() => {
    const found = { longest: 0 };
    new PerformanceObserver((list) => {
      for (const { duration } of list.getEntries()) found.longest = Math.max(found.longest, duration);
    }).observe({ type: "longtask" });
    return found;
  });
  return async () => {
    const { longest } = await record.jsonValue();
    return longest ? `${Math.round(longest)} ms` : "under 50 ms";
  };
}
