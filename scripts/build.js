/** Sets up, then builds the engine into dist/engine, the page into dist/index.html and the library for web pages into dist/blocklens.js. */

import { homedir } from "node:os";
import { join } from "node:path";
import { WASM_TARGET, installNodePackages, wasmToolchain } from "./setup.js";
import { ROOT, run } from "./shell.js";

installNodePackages();

/**
 * Most of the engine's functions are small generic wrappers. LLVM's usual pipeline simplifies each of them in full,
 * and again in every caller that it is inlined into. Inlining them first, with only a light tidying, leaves it far less to do.
 */
const INLINE_FIRST = [
  "-Cno-prepopulate-passes",
  "-Cpasses=function(lower-expect,simplifycfg,sroa,early-cse)",
  "-Cpasses=cgscc(inline,function(sroa,instcombine<no-verify-fixpoint>,simplifycfg)),globaldce",
  "-Cpasses=default<O3>",
  // Otherwise each inlined copy takes along a record of which references cannot alias, and those records multiply.
  "-Cllvm-args=-enable-noalias-to-md-conversion=false",
];

function buildEngine() {
  const { cargo, flags, environment } = wasmToolchain();
  const folder = join(ROOT, "target", "wasm");
  const profile = process.env.BLOCKLENS_QUICK ? "quick" : "release";
  // As a cdylib alone, it compiles nothing that only the tests call.
  const compile = ["rustc", "--locked", "--lib", "--crate-type", "cdylib", "--profile", profile];
  const own = profile === "release" ? ["--", ...INLINE_FIRST] : [];
  run(cargo, [...compile, "--target", WASM_TARGET, "--target-dir", folder, ...flags, ...own], {
    ...environment,
    CARGO_ENCODED_RUSTFLAGS: [
      // Panic messages hold source paths, which must not tell where the page was built.
      `--remap-path-prefix=${process.env.CARGO_HOME ?? join(homedir(), ".cargo")}=cargo`,
      "-Ctarget-feature=+simd128",
      // Unrolling loops of unknown length lengthens the build and the page, and gains nothing.
      "-Cllvm-args=-unroll-runtime=false",
      "-Cllvm-args=-unroll-allow-partial=false",
    ].join("\x1f"),
  });
  const wasm = join(folder, WASM_TARGET, profile, "blocklens.wasm");
  run("cargo", ["run", "--locked", "--quiet", "--package", "bindgen", "--", wasm, "dist/engine"]);
}

if (!process.argv.includes("--no-engine")) buildEngine();

// Imported only now, as they need the packages and the engine from above.
const { writeDefaults } = await import("./defaults.js");
await writeDefaults();
const { buildBrowserLibrary, buildPage, packEngine } = await import("./page.js");
const engine = await packEngine();
await buildPage(engine);
await buildBrowserLibrary(engine);
