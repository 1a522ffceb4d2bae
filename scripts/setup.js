/** Installs what the build and the tests need, where it is not there yet. */

import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { ROOT, ask, fail, findProgram, run } from "./shell.js";

export const WASM_TARGET = "wasm32-unknown-unknown";

const DEBIAN_RUST = ["rustc-web", "cargo-web", "rust-web-src", "libjemalloc2"];
/** Debian's route can use an unstable hint, by which only the functions of these crates that are called get compiled. */
const MOSTLY_UNUSED = [
  "hdf5-pure",
  "js-sys",
  "typed-path",
  "rustfft",
  "zopfli",
  "statrs",
  "lzma-rust2",
  "libbz2-rs-sys",
  "zlib-rs",
];
/** The first is Chromium without its windows, which starts a page sooner. */
const BROWSERS = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
];
const BROWSER_APPS = [
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

/**
 * Installs Debian packages as root; anyone else is shown the command.
 * @param {string[]} packages
 * @param {string} need what they are for, and any other way to get it
 */
export function installSystemPackages(packages, need) {
  const install = ["install", "-y", "--no-install-recommends", ...packages];
  if (process.getuid?.() !== 0 || !findProgram(["apt-get"])) {
    fail(`${need}\nOn Debian: sudo apt-get update && sudo apt-get ${install.join(" ")}`);
  }
  run("apt-get", ["update", "-qq"]);
  run("apt-get", [...install, "-qq"], { DEBIAN_FRONTEND: "noninteractive" });
}

export function installNodePackages() {
  /** @param {string} path */
  const changed = (path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed("node_modules/.package-lock.json") < changed("package-lock.json") - 2000) {
    // The package's own prepare script would start this build again.
    run("npm", ["ci", "--include=dev", "--ignore-scripts"]);
  }
}

/**
 * A way to compile Rust to wasm: rustup's target, or else Debian's Rust building its own standard
 * library. BLOCKLENS_TOOLCHAIN=debian skips the first.
 * @returns {{ cargo: string, flags: string[], environment: Record<string, string> }}
 */
export function wasmToolchain() {
  const sysroot = ask("rustc", ["--print", "sysroot"]);
  if (!sysroot) fail("Blocklens is built with Rust 1.89 or later. Install it with rustup, then try again.");
  const hasTarget = () => existsSync(join(sysroot, "lib/rustlib", WASM_TARGET));
  if (process.env.BLOCKLENS_TOOLCHAIN !== "debian") {
    if (!hasTarget()) ask("rustup", ["target", "add", WASM_TARGET]);
    if (hasTarget()) return { cargo: "cargo", flags: [], environment: {} };
  }
  const states = ask("dpkg-query", ["-W", "-f=${db:Status-Status} ", ...DEBIAN_RUST])?.split(" ");
  if (!states?.every((state) => state === "installed")) {
    installSystemPackages(
      DEBIAN_RUST,
      `The build needs Rust's wasm target: rustup target add ${WASM_TARGET}`,
    );
  }
  const host = ask("rustc", ["--print", "host-tuple"]) ?? "";
  return {
    cargo: "/usr/bin/cargo",
    flags: [
      "-Zbuild-std=std,panic_abort",
      // wasm has neither backtraces nor unwinding.
      "-Zbuild-std-features=",
      "-Zprofile-hint-mostly-unused",
      ...MOSTLY_UNUSED.map((name) => `--config=profile.release.package.${name}.hint-mostly-unused=true`),
    ],
    environment: {
      RUSTC: "/usr/bin/rustc",
      RUSTC_BOOTSTRAP: "1",
      // rustup's compiler has this allocator built in. Debian's uses the C library's, and is slower for it.
      LD_PRELOAD: "libjemalloc.so.2",
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: join(sysroot, "lib/rustlib", host, "bin/rust-lld"),
    },
  };
}

/** @returns {string} the path of Chromium or Chrome; the variable CHROMIUM overrides the search */
export function browserPath() {
  const find = () => process.env.CHROMIUM ?? findProgram(BROWSERS) ?? BROWSER_APPS.find(existsSync);
  if (!find())
    installSystemPackages(
      [BROWSERS[0]],
      "The tests need Chromium or Chrome: install one, or set CHROMIUM to its path.",
    );
  return find() ?? fail("Chromium was installed but is not on the path.");
}

/** @returns {string} the path of Firefox; the variable FIREFOX overrides the search */
export function firefoxPath() {
  const find = () => process.env.FIREFOX ?? findProgram(["firefox-esr", "firefox"]);
  if (!find())
    installSystemPackages(
      ["firefox-esr"],
      "This test needs Firefox: install it, or set FIREFOX to its path.",
    );
  return find() ?? fail("Firefox was installed but is not on the path.");
}

/** @returns {string} the path of WebKitGTK's driver */
export function webkitDriverPath() {
  const find = () => findProgram(["xvfb-run"]) && findProgram(["WebKitWebDriver"]);
  if (!find())
    installSystemPackages(["webkit2gtk-driver", "xvfb", "xauth"], "This test needs WebKitGTK's driver.");
  return find() || fail("WebKitGTK's driver was installed but is not on the path.");
}
