// Blocklens as a dependency of another project. The git URL installs what is committed, and builds it from nothing.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { ROOT } from "../../scripts/shell.js";
import { brain, folder } from "../support.js";

const TYPED = `import { load } from "blocklens";
const engine = await load();
const { report } = await engine.fit(engine.readNetwork("a,b\\nb,c"), { seed: 1, sweeps: 50 });
/** @type {number[]} */
const labels = report.estimate.labels;
// @ts-expect-error: without real types this line would pass.
void report.estimate.nothing;
console.log(labels.length);
`;

const sources = {
  tarball: () =>
    join(
      folder,
      execFileSync("npm", ["pack", "--silent", "--pack-destination", folder], { cwd: ROOT, encoding: "utf8" })
        .trim()
        .split("\n")
        .at(-1),
    ),
  git: () => `git+${pathToFileURL(ROOT)}`,
};

for (const [name, source] of Object.entries(sources)) {
  test(`installed from ${name}, it serves the page, fits, and imports with its types`, async () => {
    const cwd = join(folder, name);
    const run = (program, ...words) => execFileSync(program, words, { cwd, encoding: "utf8" });
    mkdirSync(cwd);
    const files = { "package.json": '{ "type": "module" }', "edges.csv": brain().edges, "use.js": TYPED };
    for (const [file, text] of Object.entries(files)) writeFileSync(join(cwd, file), text);
    run("npm", "install", source());

    assert.equal(
      JSON.parse(run("npx", "blocklens", "fit", "edges.csv", "--sweeps", "300", "--seed", "1", "--json"))
        .estimate.blocks,
      3,
    );
    assert.equal(run("node", "use.js").trim(), "3");
    const checks = [
      "--noEmit",
      "--strict",
      "--allowJs",
      "--checkJs",
      "--module",
      "nodenext",
      "--target",
      "esnext",
    ];
    run(join(ROOT, "node_modules/.bin/tsc"), ...checks, "use.js");

    const server = spawn("npx", ["blocklens", "--port", "0"], { cwd, detached: true });
    try {
      const [line] = await once(server.stdout, "data");
      const page = await fetch(String(line).match(/http:\/\/127\.0\.0\.1:\d+\//)[0]);
      assert.match(await page.text(), /connect-src 'none'/);
    } finally {
      process.kill(-server.pid);
    }
  });
}
