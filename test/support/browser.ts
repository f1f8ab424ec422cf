import { chromium } from "playwright-core";
import { onCleanup } from "./cleanup.js";
import { findChromium } from "./needs.js";

/** The system's Chromium, closed when the test file ends. */
export async function launchBrowser() {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  });
  onCleanup(() => browser.close());
  return browser;
}
