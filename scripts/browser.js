/** Starts the system's Chromium for tests and screenshots. */

import { chromium } from "playwright-core";
import { browserPath } from "./setup.js";

export function launchBrowser() {
  return chromium.launch({ executablePath: browserPath(), args: ["--disable-gpu", "--disable-quic"] });
}
