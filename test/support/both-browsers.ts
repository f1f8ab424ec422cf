// Chromium and Firefox behind one interface. Playwright drives only its own build of Firefox, so this is Puppeteer.
import puppeteer from "puppeteer-core";
import { onCleanup } from "./cleanup.js";
import { findChromium, findFirefox } from "./needs.js";

const OPTIONS = {
  chromium: () => ({
    executablePath: findChromium(),
    args: [
      "--no-sandbox",
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
    ],
  }),
  firefox: () => ({
    browser: "firefox",
    executablePath: findFirefox(),
    // Tests name their servers by address, so with no look-ups Firefox's own services reach nothing.
    extraPrefsFirefox: {
      "network.dns.disabled": true,
      "network.trr.mode": 5,
      "network.proxy.type": 0,
      "network.captive-portal-service.enabled": false,
      "network.connectivity-service.enabled": false,
      "dom.push.connection.enabled": false,
      "browser.region.network.url": "",
    },
  }),
};

export const BROWSERS = ["chromium", "firefox"] as const;

/** The system's browser of that name, closed when the test file ends. */
export async function launch(name) {
  const browser = await puppeteer.launch({ ...OPTIONS[name](), timeout: 120_000 });
  onCleanup(() => browser.close());
  return browser;
}
