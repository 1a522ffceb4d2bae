/** Running programs from the project's scripts. Uses only Node itself, as it runs before `npm ci`. */

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/**
 * Ends the script with a message.
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * Runs a program in the project's folder, and ends the script if it fails.
 * @param {string} program
 * @param {string[]} parameters
 * @param {Record<string, string>} [environment] added to the present one
 */
export function run(program, parameters, environment = {}) {
  const { status, error } = spawnSync(program, parameters, {
    cwd: ROOT,
    env: { ...process.env, ...environment },
    stdio: "inherit",
    // On Windows these two are batch files.
    shell: process.platform === "win32" && ["npm", "npx"].includes(program),
  });
  if (status !== 0) fail(`Failed: ${program} ${parameters.join(" ")}\n${error?.message ?? ""}`);
}

/**
 * Like `run`, but beside whatever the script does next.
 * @param {string} program
 * @param {string[]} parameters
 */
export async function start(program, parameters) {
  const child = spawn(program, parameters, { cwd: ROOT, stdio: "inherit" });
  process.on("exit", () => child.kill());
  const [status] = await once(child, "exit").catch((error) => [error.message]);
  if (status !== 0) fail(`Failed: ${program} ${parameters.join(" ")} (${status})`);
}

/**
 * @param {string} program
 * @param {string[]} parameters
 * @returns {string | undefined} what it printed, if it succeeded
 */
export function ask(program, parameters) {
  const { status, stdout } = spawnSync(program, parameters, {
    cwd: ROOT,
    encoding: "utf8",
    timeout: 180_000,
  });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * @param {string[]} names
 * @returns {string | undefined} the first of them on the path
 */
export function findProgram(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return paths.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}
