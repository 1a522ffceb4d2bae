#!/usr/bin/env node
/** The command line: arguments in, the same engine as the page, a report out. */

import { existsSync } from "node:fs";

if (!existsSync(new URL("../dist/engine/blocklens.js", import.meta.url))) {
  console.error("blocklens: The engine has not been built. Run `npm run build` first.");
  process.exit(1);
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error) => {
  if (error.code !== "EPIPE") throw error;
});

const { main } = await import("./program.js");
process.exitCode = await main(process.argv);
