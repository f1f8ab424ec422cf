// What the portal's browser tests share.
import { createRequire } from "node:module";
import { launchBrowser } from "../support/browser.js";
import { eventually } from "../support/waiting.js";

export const PHONE = {
  viewport: { width: 390, height: 800 },
  userAgent: "Mozilla/5.0 (iPhone; CPU iPhone OS 17_0 like Mac OS X) AppleWebKit/605.1.15 Mobile/15E148",
};

/** Gives a function that opens a URL in a new profile. The page's `errors` and `requests` are recorded. */
export function useChromium() {
  let browser;
  let contexts = [];
  beforeAll(async () => void (browser = await launchBrowser()));
  afterEach(() => Promise.all(contexts.splice(0).map((context) => context.close())));
  return async (url, { waitUntil, cookies = [], ...options } = {}) => {
    const context = await browser.newContext(options);
    contexts = [...contexts, context];
    await context.addCookies(cookies);
    const page = Object.assign(await context.newPage(), { errors: [], requested: [] });
    page.on("pageerror", (error) => page.errors.push(error.message));
    page.on("request", (request) => page.requested.push(request));
    await page.goto(url, { waitUntil });
    return page;
  };
}

export const windowOf = (page, id) => page.locator(`[data-window="${id}"]`);

export const press = (scope, name) =>
  scope
    .getByRole("link", { name, exact: true })
    .or(scope.getByRole("button", { name, exact: true }))
    .click();

export async function chooseFromMenu(window, name) {
  await window.getByLabel("More").click();
  await press(window, name);
}

export const shows = (locator, text) =>
  eventually(async () => expect(await locator.textContent({ timeout: 2000 })).toBe(text));

export const documentsLoaded = (page) =>
  page.requested.filter((request) => request.isNavigationRequest() && request.frame() === page.mainFrame()).length;

/** The serious and critical violations that axe finds. */
export async function seriousViolations(page) {
  await page.evaluate(createRequire(import.meta.url)("axe-core").source);
  const { violations } = await page.evaluate("axe.run({ iframes: false })");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(" ")}`);
}
