import assert from "node:assert/strict";
import { test } from "node:test";
import { brain } from "../support.js";
import { drop, finished, press, runWith, sees, visit } from "./support.js";

const { edges, table } = brain();
const alert = (page) => page.getByRole("alert").first().innerText();

async function withBrain(page) {
  await drop(page, { "edges.csv": edges });
  await sees(page, "edges.csv has 36 nodes");
  await runWith(page, { Seed: 1, "Sweeps kept": 500, "Burn-in": 100 });
  await sees(page, "4 chains of 500 sweeps");
}

test("bad files and settings are explained, and what was loaded stays", () =>
  visit(async (page) => {
    await withBrain(page);
    await drop(page, { "broken.csv": "0,1,0,1\n1,0,x,0\n0,1,0,1\n1,0,1,0\n" });
    assert.match(await alert(page), /broken\.csv, line 2, column 3: "x" is not a number\.\s+Write a number/);
    await drop(page, { "short.csv": "name,lobe\nregion2,a\nregion3,b\n" });
    await sees(page, "short.csv: The table has no row for 34 of the 36 nodes");
    await press(page, "Dismiss");
    await runWith(page, { Chains: "many" });
    assert.match(await alert(page), /chains: "many" is not a valid value/);
    assert.equal(
      await page.getByRole("heading", { level: 1 }).innerText(),
      "The 36 nodes are best summarised by 3 blocks.",
    );
  }));

test("a question is asked in place, and a node table may come before its network", () =>
  visit(async (page) => {
    await drop(page, { "twice.csv": "a,b,0.5\nb,a,0.3\nb,c,1\n" });
    assert.match(await alert(page), /twice\.csv, line 2/);
    await press(page, "Take the mean");
    await sees(page, "twice.csv has 3 nodes and 2 edges");
    await page.getByLabel("Threshold").fill("0.5");
    await press(page, "Apply");
    await sees(page, "twice.csv has 3 nodes and 1 edge.");

    await press(page, "Karate club");
    await sees(page, "Karate club has 34 nodes");
    await drop(page, { "nodes.csv": table });
    await sees(page, "nodes.csv looks like a node table");
    await drop(page, { "edges.csv": edges });
    await sees(page, "nodes.csv was joined by name");

    await drop(page, { "edges.csv": edges, "short.csv": "name,lobe\nregion2,a\nregion3,b\n" });
    await sees(page, "edges.csv (2) has 36 nodes");
    assert.match(await alert(page), /short\.csv: The table has no row/);
  }));

test("a panic reaches the screen, and the next run works", () =>
  visit(
    async (page) => {
      await withBrain(page);
      await page.evaluate(() => (window.damageRecords = true));
      const logged = page.waitForEvent("console", (message) => /^panicked at src\/wasm/.test(message.text()));
      await press(page, "Run longer");
      await logged;
      assert.match(await alert(page), /The engine stopped unexpectedly: panicked at src\/wasm/);
      await page.evaluate(() => (window.damageRecords = false));
      await press(page, "Try again");
      await finished(page);
    },
    {
      expected: /^panicked at/,
      prepare: () => {
        const post = Worker.prototype.postMessage;
        Worker.prototype.postMessage = function (message, transfer) {
          const [name, parameters] = message.argumentList?.map(({ value }) => value) ?? [];
          if (window.damageRecords && name === "open" && parameters[1] === "Findings")
            parameters[2][2] = [new Uint8Array(1)];
          post.call(this, message, transfer);
        };
      },
    },
  ));

test("a worker that dies in silence reaches the screen, and the next run works", () =>
  visit(async (page) => {
    await withBrain(page);
    for (const worker of page.workers()) await worker.evaluate(() => void setTimeout(() => self.close()));
    await press(page, "Run longer");
    assert.match(await alert(page), /a worker no longer answers/);
    await press(page, "Try again");
    await finished(page);
  }));
