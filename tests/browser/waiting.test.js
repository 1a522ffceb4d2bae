// What the page shows before a run ends, and what it keeps afterwards.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, drop, finished, press, runWith, sees, visit } from "./support.js";

test("a partition gets a provisional verdict while the fit runs, and the real one afterwards", () =>
  visit(async (page) => {
    await press(page, "My partition");
    await page.locator(".provisional").waitFor();
    await sees(page, /better than chance/i);
    assert.equal(await button(page, "Download report (JSON)").count(), 0);
    await press(page, "Run");
    await button(page, "Download report (JSON)").waitFor();
    assert.equal(await page.locator(".provisional").count(), 0);
  }));

test("a network of a thousand nodes gets provisional verdicts too", () =>
  visit(async (page) => {
    const nodes = [...Array(1000).keys()];
    const edges = nodes.flatMap((node) => [2, 14, 106].map((step) => `n${node},n${(node + step) % 1000}`));
    await drop(page, {
      "ring.csv": ["source,target", ...edges].join("\n"),
      "nodes.csv": ["name,parity", ...nodes.map((node) => `n${node},${node % 2 ? "odd" : "even"}`)].join(
        "\n",
      ),
    });
    await sees(page, "1,000 nodes");
    await press(page, "My partition");
    await page.getByLabel("parity").check();
    await page.locator(".provisional").waitFor();
    await press(page, "Model check");
    await page.getByLabel("Sweeps", { exact: true }).fill("1000000");
    await page.keyboard.press("Tab");
    await page.locator("h1", { hasText: /[^?]$/ }).waitFor();
    assert.equal(await page.locator(".provisional").count(), 1);
  }));

test("the model check shows a provisional verdict during a long run", () =>
  visit(async (page) => {
    await press(page, "Model check");
    await page.getByLabel("Sweeps", { exact: true }).fill("1000000");
    await page.keyboard.press("Tab");
    await page.locator("h1", { hasText: /[^?]$/ }).waitFor();
    assert.equal(await page.locator(".provisional").count(), 1);
    assert.equal(await button(page, "Download report (JSON)").count(), 0);
  }));

test("preparing the data again asks before it erases a result, and can keep both", () =>
  visit(async (page) => {
    const networks = () =>
      page.getByLabel("Network", { exact: true }).locator("option", { hasText: "Human connectome" }).count();
    const prepare = async () => {
      await press(page, "Data");
      await page
        .getByRole("form", { name: "Preparation", includeHidden: true })
        .evaluate((form) => form.requestSubmit());
      await sees(page, "This would erase 1 result for Human connectome");
    };
    await runWith(page, { "Sweeps kept": 40, "Burn-in": 20 });
    await finished(page);
    const before = await networks();
    await prepare();
    await press(page, "Cancel");
    await press(page, "Blocks");
    await sees(page, "Done: 4 chains of 40 sweeps");
    await prepare();
    await press(page, "Keep both");
    await sees(page, "Human connectome (2) has");
    assert.equal(await networks(), before + 1);
    await page.getByLabel("Network", { exact: true }).selectOption({ label: "Human connectome" });
    await press(page, "Blocks");
    await sees(page, "Done: 4 chains of 40 sweeps");
    await prepare();
    await press(page, "Erase and go on");
    await page.getByText("This would erase").waitFor({ state: "detached" });
    await page
      .getByText(/^Reading /)
      .and(page.getByRole("status"))
      .waitFor({ state: "detached" });
    assert.equal(await networks(), before + 1);
  }));

test("a panel's result is asked about too", () =>
  visit(async (page) => {
    await page.getByLabel("Network", { exact: true }).selectOption({ label: "Mouse connectomes" });
    await press(page, "Cohort");
    await finished(page);
    await press(page, "Data");
    await page
      .getByRole("form", { name: "Preparation", includeHidden: true })
      .evaluate((form) => form.requestSubmit());
    await sees(page, /This would erase \d results? for .*Differences/);
  }));
