// Menus, focus and unsaved input as people meet them: in Chromium with and without script, and in a text browser.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { runPortal } from "../admin/setup.js";
import { launch } from "../support/both-browsers.js";
import { describeWith } from "../support/needs.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";
import { PHONE, press, seriousViolations, shows, useChromium, windowOf } from "./chromium.js";
import { pagerHandlers } from "./pager.js";
import { place } from "./setup.js";

const SLOW = 300_000;
const WIDE = { viewport: { width: 1280, height: 800 } };
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1)).flat();
const page = (name, title, parent) => ({ name, title, parent, public: true });

/** 13 at the top, and 200 in all. */
const PAGES = [
  { ...page("home", "Home"), columns: [[place("a"), place("b"), place("plain")]] },
  ...times(12, (i) => page(`s${i}`, `Section ${i}`)),
  ...times(17, (i) => [
    page(`t${i}`, `Team ${i}`, "s1"),
    ...times(10, (k) => page(`t${i}-${k}`, `Topic ${i}.${k}`, `t${i}`)),
  ]),
];

let portal, cookies;
beforeAll(async () => {
  const portlets = ["a", "b", { portletHandle: "plain", modes: ["wsrp:view"] }];
  const { wsdl } = await scriptedProducer({ portlets, handlers: pagerHandlers });
  portal = await runPortal({ producers: [{ name: "p", wsdl, timeoutSeconds: 60 }], pages: PAGES });
  cookies = [...(await portal.as("designer")).cookies].map(([name, value]) => ({ name, value, url: portal.url }));
});

const focused = (tab) => tab.locator(":focus");
const isFocused = (control) =>
  eventually(async () => expect(await control.and(focused(control.page())).count()).toBe(1));

async function chooseByKeyboard(tab, control) {
  await tab.waitForLoadState();
  for (let presses = 0; presses < 40 && !(await control.and(focused(tab)).count()); presses++)
    await tab.keyboard.press("Tab");
  await isFocused(control);
  await tab.keyboard.press("Enter");
}

describeWith(["chromium"], "a site of 200 pages", () => {
  const open = useChromium();

  test.each([
    ["a wide screen", WIDE],
    ["a phone", PHONE],
  ])(
    "is walked by keyboard and without script, on %s",
    async (_, device) => {
      const tab = await open(`${portal.url}/pages/s2`, { ...device, javaScriptEnabled: false });
      const link = (scope, name) =>
        tab.getByRole("navigation", { name: scope }).getByRole("link", { name, exact: true });
      const openMenu = async (summary) => {
        expect((await tab.locator(".site-header").boundingBox()).height).toBeLessThan(70);
        if (device === PHONE) await chooseByKeyboard(tab, tab.getByRole("button", { name: "Menu" }));
        await chooseByKeyboard(tab, tab.locator("summary", { hasText: summary }));
      };
      const go = async (control, title) => {
        await chooseByKeyboard(tab, control);
        await shows(tab.locator("h1"), title);
      };
      await openMenu("Pages below Section 1");
      await go(link("Pages", "Team 2"), "Team 2");
      await go(link("In this section", "Topic 2.3"), "Topic 2.3");
      await go(link("You are here", "Section 1"), "Section 1");
      await go(link("In this section", "6 more…"), "All pages");
      expect(await tab.locator("main a").count()).toBe(200);
      await tab.goto(`${portal.url}/pages/s2`);
      await openMenu("More");
      await go(link("Pages", "Section 12"), "Section 12");
    },
    SLOW,
  );

  test.each([
    ["wide and light", WIDE],
    ["narrow and dark", { ...PHONE, colorScheme: "dark" }],
  ])(
    "has screens that axe passes and that fit, %s",
    async (_, device) => {
      const tab = await open(`${portal.url}/pages/t2-3`, { ...device, cookies });
      const check = async () => {
        const tooWide = await tab.evaluate(() => document.documentElement.scrollWidth > innerWidth);
        expect([tab.url(), tooWide, await seriousViolations(tab), tab.errors]).toEqual([tab.url(), false, [], []]);
      };
      if (device.userAgent) await press(tab, "Menu");
      await tab.locator(".site-nav summary").first().click();
      await check();
      await tab.keyboard.press("Escape");
      expect(await tab.locator(".site-nav [open]").count()).toBe(0);
      for (const path of [
        "/sitemap",
        "/admin/pages?below=s1",
        "/admin/pages/home/duplicate",
        "/admin/view-as/stranger/t2",
      ]) {
        await tab.goto(portal.url + path);
        await check();
      }
    },
    SLOW,
  );

  test(
    "is listed a level at a time, and searched as one types",
    async () => {
      const tab = await open(`${portal.url}/admin/pages`, { cookies });
      expect(await tab.locator("tbody tr").count()).toBe(13);
      await press(tab, "187 pages below");
      await shows(tab.locator("h1"), "Pages below Section 1");
      await tab.waitForLoadState();
      await tab.getByRole("searchbox").fill("topic 17.10");
      await shows(tab.locator(".count"), "Pages: 1");
      expect(await tab.locator("tbody").textContent()).toContain("Section 1 › Team 17");
    },
    SLOW,
  );

  test(
    "with script, the keyboard stays on the control that it used",
    async () => {
      const tab = await open(`${portal.url}/pages/home`);
      const window = windowOf(tab, "b");
      const named = (name) => window.getByRole("link", { name }).or(window.getByRole("button", { name }));
      for (const [name, output] of [
        ["Next", "1"],
        ["Get", "get"],
      ]) {
        await named(name).press("Enter");
        await shows(window.locator("output"), output);
        await isFocused(named(name));
      }
      await named("Minimise").press("Enter");
      await isFocused(named("Restore"));
      await tab.keyboard.press("Enter");
      await isFocused(named("Minimise"));
      await named("Maximise").press("Enter");
      await isFocused(window);
    },
    SLOW,
  );

  test(
    "without script, it comes back to the window, and only once",
    async () => {
      const tab = await open(`${portal.url}/pages/home`, { javaScriptEnabled: false });
      await windowOf(tab, "b").getByRole("link", { name: "Next" }).press("Enter");
      await isFocused(windowOf(tab, "b"));
      await windowOf(tab, "a").getByRole("button", { name: "Post" }).press("Enter");
      await isFocused(windowOf(tab, "a"));
      await tab.goto(tab.url());
      expect(await tab.locator("[autofocus]").count()).toBe(0);
    },
    SLOW,
  );

  test(
    "Edit defaults is offered where there are any, and leaving it does not drop what was typed",
    async () => {
      const tab = await open(`${portal.url}/admin/pages/home`, { cookies });
      expect(await tab.getByRole("link", { name: "Edit defaults" }).count()).toBe(2);
      await press(tab, "Edit defaults: a");
      await tab.getByLabel("Word").fill("typed");
      expect(await tab.locator(".primary").count()).toBe(0);
      await press(tab, "Back to the page editor");
      await isFocused(tab.getByRole("alert"));
      expect([await tab.getByLabel("Word").inputValue(), await seriousViolations(tab)]).toEqual(["typed", []]);
      await press(tab, "Post");
      await shows(tab.locator("output"), "typed post");
      await press(tab, "Back to the page editor");
      await shows(tab.locator("h1"), "Home");
    },
    SLOW,
  );
});

describeWith(["firefox"], "in Firefox", () => {
  test(
    "the menu is a row on a wide screen and opens on a phone, and the keyboard comes back to its window",
    async () => {
      const tab = await (await launch("firefox")).newPage();
      const isShown = () => tab.$eval("#site-menu a", (link) => link.checkVisibility());
      await tab.setViewport(WIDE.viewport);
      await tab.goto(`${portal.url}/pages/home`);
      expect(await isShown()).toBe(true);
      await tab.setViewport(PHONE.viewport);
      expect(await isShown()).toBe(false);
      await tab.click(".site-nav > button");
      expect(await isShown()).toBe(true);
      await tab.keyboard.press("Escape");
      await Promise.all([tab.waitForNavigation(), tab.click('[data-window="b"] .i-maximise')]);
      await eventually(async () => expect(await tab.evaluate(() => document.activeElement.dataset.window)).toBe("b"));
    },
    SLOW,
  );
});

describeWith(["w3m"], "in a text browser", () => {
  test("a title bar's controls and the menus are words", async () => {
    const args = ["-dump", "-no-proxy", "-no-cookie", "-cols", "200", `${portal.url}/pages/home`];
    const { stdout } = await promisify(execFile)("w3m", args);
    expect(stdout).toContain("Personalise Help Minimise Maximise More");
    expect(stdout).toContain("Print Show on its own Change title");
    expect(stdout).toMatch(/Section 1 Pages below Section 1\n.*Team 1\n/);
  });
});
