import assert from "node:assert/strict";
import { test } from "node:test";
import { csvParse } from "d3-dsv";
import { brain } from "../support.js";
import { downloaded, drop, press, runWith, sees, visit } from "./support.js";

const short = { Seed: 1, "Sweeps kept": 300, "Burn-in": 100 };

test("weights are fitted as they are, and a likelihood that cannot hold them offers others", () =>
  visit(async (page) => {
    const { matrix, table } = brain();
    const rows = matrix
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    rows[3][4] = rows[4][3] = "NA";
    await drop(page, { "brain.csv": rows.join("\n"), "nodes.csv": table });
    await sees(page, "Undirected and weighted");
    await runWith(page, {
      ...short,
      Prior: "Dirichlet–multinomial",
      "Its parameters (β, H)": "1,3",
      Attribute: "lobe",
      "Attribute 2": "hemisphere",
    });
    await sees(page, "300 sweeps, hurdle likelihood, prior dm:1,3 with lobe and hemisphere");
    await sees(page, "modelled as zero or normal");
    await sees(page, "Mean weight of an edge");
    const [prediction] = csvParse((await downloaded(page, "Download predictions (CSV)")).text);
    assert.deepEqual(
      [prediction.from, prediction.to, prediction.probability > 0.7],
      ["region2", "region3", true],
    );

    await runWith(page, { Likelihood: "Poisson" });
    await sees(page, "poisson needs whole counts");
    await press(page, "Normal weights");
    await sees(page, "300 sweeps, gaussian likelihood");
  }));

test("a two-mode network is drawn oblong, with a partition for each side", () =>
  visit(async (page) => {
    await press(page, "Data");
    await press(page, "Southern women");
    await sees(page, "Two-mode (18 × 14) and binary");
    await page.locator(".surface").hover({ position: { x: 3, y: 3 } });
    assert.deepEqual((await page.getByRole("tooltip").innerText()).split("\n"), [
      "Evelyn Jefferson",
      "E1",
      "Edge",
    ]);
    await press(page, "Blocks");
    await sees(page, /^The 18 rows are best summarised by 2 blocks, and the 14 columns by \d\./);
  }));
