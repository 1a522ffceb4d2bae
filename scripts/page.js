/** Bundles the page into one file, under a policy that forbids requests, and the library into one module. */

import { createHash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { ROOT } from "./shell.js";

/**
 * A classic script unless told otherwise, since a module worker does not start from file://.
 * @param {string} entry
 * @param {Record<string, string>} [define] constants of www/globals.d.ts
 * @param {"iife" | "es"} [format]
 * @returns {Promise<{ script: string, style: string }>}
 */
async function bundle(entry, define = {}, format = "iife") {
  const result = await build({
    root: ROOT,
    configFile: false,
    logLevel: "warn",
    oxc: { jsx: { importSource: "preact" } },
    define: Object.fromEntries(Object.entries(define).map(([name, text]) => [name, JSON.stringify(text)])),
    build: { write: false, lib: { entry, formats: [format], name: "blocklens", cssFileName: "style" } },
  });
  const files = [result].flat().flatMap((built) => ("output" in built ? built.output : []));
  return {
    script: files.map((file) => (file.type === "chunk" ? file.code : "")).join(""),
    style: files.map((file) => (file.type === "asset" ? String(file.source) : "")).join(""),
  };
}

/** @param {string} text */
function hashOf(text) {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/** The engine as the page and the library hold it. */
export async function packEngine() {
  return gzipSync(await readFile(join(ROOT, "dist/engine/blocklens_bg.wasm"))).toString("base64");
}

/** @param {string} engine from `packEngine` */
export async function buildPage(engine) {
  const worker = await bundle("www/engine/web-worker.js");
  const page = await bundle("www/main.jsx", { WORKER_SOURCE: worker.script });
  // Inside a script element, these would end it or change how it is parsed.
  const escaped = page.script.replace(/<(?=\/script|!--)/gi, "\\x3C");
  // www/too-old.js takes that element away from a browser that cannot run the rest.
  const script = `if (document.getElementById("app")) {${escaped}\n}`;
  const check = await readFile(join(ROOT, "www/too-old.js"), "utf8").then((text) =>
    text.replaceAll("\r", ""),
  );
  const policy = [
    "default-src 'none'",
    "connect-src 'none'",
    `script-src ${hashOf(check)} ${hashOf(script)} 'wasm-unsafe-eval'`,
    `style-src ${hashOf(page.style)}`,
    "worker-src blob:",
    "img-src data:",
    "font-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
  /** @type {Record<string, string>} */
  const parts = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy}" />`,
    style: `<style>${page.style}</style>`,
    // As data, the engine is neither hashed nor parsed as JavaScript.
    engine: `<script id="engine" type="application/octet-stream">${engine}</script>`,
    script: `<script>${check}</script><script>${script}</script>`,
  };
  const template = await readFile(join(ROOT, "index.html"), "utf8");
  const html = template.replace(/<!-- build: (\w+) -->/g, (_, name) => parts[name]);
  await writeFile(join(ROOT, "dist/index.html"), html);
}

/** @param {string} engine from `packEngine` */
export async function buildBrowserLibrary(engine) {
  const worker = await bundle("www/library/browser-worker.js");
  const define = { WORKER_SOURCE: worker.script, WASM_BASE64: engine };
  await writeFile(
    join(ROOT, "dist/blocklens.js"),
    (await bundle("www/library/browser.js", define, "es")).script,
  );
}
