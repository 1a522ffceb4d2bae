/**
 * Sets up, builds and tests. With the argument `reference` it runs the checks against the reference
 * data instead, which lie outside the repository.
 */

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { browserPath } from "./setup.js";
import { ROOT, run } from "./shell.js";

/** @param {string[]} folders */
function runNodeTests(folders) {
  const files = folders.flatMap((folder) =>
    readdirSync(join(ROOT, "tests", folder))
      .filter((name) => name.endsWith(".test.js"))
      .map((name) => join("tests", folder, name)),
  );
  run(process.execPath, ["--test", "--test-concurrency=1", "--test-reporter=spec", ...files]);
}

await import("./build.js");
if (process.argv[2] === "reference") {
  runNodeTests(["reference"]);
} else {
  browserPath();
  run("cargo", ["test", "--locked", "--test", "engine"]);
  runNodeTests(["node", "browser"]);
}
