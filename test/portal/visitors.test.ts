import { describeWith } from "../support/needs.js";
import { fault, hang, scriptedProducer } from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";
import { chooseFromMenu, PHONE, press, seriousViolations, shows, useChromium, windowOf } from "./chromium.js";
import { pager, pagerHandlers } from "./pager.js";
import { byPortlet, callsFor, homePage, place, testPortal } from "./setup.js";

const CUSTOM = "urn:javax:portlet:mode:custom:";
const portlets = [
  {
    portletHandle: "a",
    title: "A long title",
    shortTitle: { value: "Short", lang: "en" },
    modes: ["wsrp:view", "wsrp:edit", "wsrp:help", `${CUSTOM}about`, `${CUSTOM}print`],
  },
  { portletHandle: "b", modes: ["wsrp:view"], windowStates: ["wsrp:normal"] },
  "c",
];

describeWith(["chromium"], "what a visitor can do", () => {
  const open = useChromium();

  async function start(options, pageSettings = {}, handlers = pagerHandlers) {
    const producer = await scriptedProducer({ portlets, handlers });
    const portal = await testPortal(producer, {
      pages: [homePage([], { columns: [[place("a")], [place("b")]], ...pageSettings })],
    });
    await portal.portal.engine.producers.get("p").client.ready();
    const page = await open(`${portal.url}/pages/home`, options);
    return { producer, portal, page, a: windowOf(page, "a"), b: windowOf(page, "b") };
  }

  describe.each([true, false])("with script %s", (javaScriptEnabled) => {
    test("modes and window states", async () => {
      const { page, a, b } = await start({ javaScriptEnabled });
      await press(a, "Personalise");
      await shows(a.locator("i"), "wsrp:edit");
      await press(a, "Help");
      await shows(a.locator("i"), "wsrp:help");
      await chooseFromMenu(a, "About");
      await shows(a.locator("i"), `${CUSTOM}about`);
      await press(a, "Back to view");
      await shows(a.locator("i"), "wsrp:view");

      await press(a, "Minimise");
      await a.locator(".window-body").waitFor({ state: "hidden" });
      await press(a, "Restore");
      await press(a, "Maximise");
      await b.waitFor({ state: "detached" });
      await press(a, "Restore");
      await chooseFromMenu(b, "Show on its own");
      await page.getByRole("banner").waitFor({ state: "detached" });
      await press(b, "Next");
      await shows(b.locator("output"), "1");
      expect(await a.count()).toBe(0);
      await press(b, "Restore");
      await a.waitFor();
    });

    test("a personal title, which no one else sees, and reset to defaults", async () => {
      const { portal, page, a } = await start({ javaScriptEnabled });
      await press(a, "Next");
      await shows(a.locator("output"), "1");
      await chooseFromMenu(a, "Change title");
      await page.getByLabel("Title", { exact: true }).fill("<i>Mine</i>");
      await press(page, "Save");
      await shows(a.locator("h2"), "<i>Mine</i>");
      await shows(a.locator("output"), "1");
      expect(await portal.html()).not.toContain("Mine");

      await chooseFromMenu(a, "Reset to defaults");
      await page.getByRole("button", { name: "Reset to defaults" }).click();
      await shows(a.locator("h2"), "A long title");
    });

    test("light and dark", async () => {
      const { page } = await start({ javaScriptEnabled, colorScheme: "dark" });
      const isDark = () => page.evaluate(() => parseInt(getComputedStyle(document.body).backgroundColor.slice(4)) < 50);
      expect(await isDark()).toBe(true);
      await page.getByLabel("Appearance").click();
      await press(page, "Light");
      await eventually(async () => expect(await isDark()).toBe(false));
    });
  });

  test("print opens the portlet alone, in its print mode if it has one", async () => {
    const { page, a } = await start();
    await page.context().addInitScript("window.print = () => (document.title = 'printed')");
    const [sheet] = await Promise.all([page.context().waitForEvent("page"), chooseFromMenu(a, "Print")]);
    await shows(sheet.locator("i"), `${CUSTOM}print`);
    await eventually(async () => expect(await sheet.title()).toBe("printed"));
  });

  test.each([
    ["even", [1, 1, 1]],
    ["wide-left", [2, 1, 1]],
    ["wide-middle", [1, 2, 1]],
    ["wide-right", [1, 1, 2]],
    ["banner", [2, 1, 1]],
  ])("the layout %s", async (layout, shares) => {
    const { page } = await start({}, { layout, columns: [[place("a")], [place("b")], [place("c")]] });
    const boxes = await Promise.all(["a", "b", "c"].map((id) => windowOf(page, id).boundingBox()));
    const narrowest = Math.min(...boxes.map(({ width }) => width));
    expect(boxes.map(({ width }) => Math.round(width / narrowest))).toEqual(shares);
    expect(boxes[1].y > boxes[0].y).toBe(layout === "banner");
  });

  test("a phone gets one column and short titles, and the portlet learns of it", async () => {
    const { producer, page, a, b } = await start(PHONE);
    const [first, second] = [await a.boundingBox(), await b.boundingBox()];
    expect([second.x, second.y > first.y]).toEqual([first.x, true]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
    await shows(a.locator("h2"), "Short");
    expect(callsFor(producer, "a")[0].markupParams.clientData.clientAttributes).toContainEqual({
      name: "device-class",
      value: "phone",
    });
  });

  test("link mode is a menu of short titles that each open one portlet", async () => {
    const { producer, page, a, b } = await start(PHONE, { phone: "links" });
    expect(await page.locator(".link-menu a").allTextContents()).toEqual(["Short", "b"]);
    expect([producer.callsTo("getMarkup"), await seriousViolations(page)]).toEqual([[], []]);
    await press(page, "b");
    await press(b, "Next");
    await shows(b.locator("output"), "1");
    expect(await a.count()).toBe(0);
    await press(b, "Back to the page");
    await page.locator(".link-menu").waitFor();
  });

  test("the keyboard reaches windows in layout order, stays in one that updates, and works its menu", async () => {
    const { page, a } = await start();
    const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
    const type = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
      return focused();
    };
    expect(await type("Tab")).toBe("Skip to content");
    expect(await type("Enter", "Tab")).toBe("Personalise");
    await type("Enter");
    await shows(a.locator("i"), "wsrp:edit");
    expect(await focused()).toBe("Back to view");
    expect(await type("Tab", "Tab", "Tab", "Tab", "Enter", "Tab")).toBe("About");
    expect(await type("Escape")).toBe("More");
    expect(await a.getByText("About").isVisible()).toBe(false);
  });

  test.each(["light", "dark"])(
    "axe finds nothing serious in %s, and nothing loads from another host",
    async (colorScheme) => {
      const columns = [
        [place("a"), place("b")],
        [place("c", { timeoutSeconds: 0.1 }), place("d", { portlet: "c" })],
      ];
      const getMarkup = byPortlet({ a: pager, b: fault(), c: hang });
      const { portal, page, a } = await start({ colorScheme }, { columns, assemblyTimeoutSeconds: 1 }, { getMarkup });
      await page.context().addCookies([{ name: "wsrp_test", value: "administrator", url: portal.url }]);
      await page.reload();
      await a.getByLabel("More").click();
      expect(await seriousViolations(page)).toEqual([]);
      for (const path of ["/pages/home/a.ssolo", "/personal/home/a", "/absent"]) {
        await page.goto(portal.url + path);
        expect(await seriousViolations(page)).toEqual([]);
      }
      expect(page.requested.map((request) => request.url()).filter((url) => !url.startsWith(portal.url))).toEqual([]);
    },
  );
});
