// How windows sit in a page: their edges, their colours, their slow neighbours, and what is typed into them.
import { documentsLoaded, press, shows, useChromium, windowOf } from "../portal/chromium.js";
import { pager, pagerHandlers } from "../portal/pager.js";
import { byPortlet, callsFor, gate, homePage, place, testPortal, token } from "../portal/setup.js";
import { describeWith } from "../support/needs.js";
import { fault, scriptedProducer } from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";

const LETTER = `<form method="post" action="${token("blockingAction")}"><textarea name="text" aria-label="Text"></textarea>
  <input type="password" name="secret" aria-label="Secret"><input type="checkbox" name="copy" aria-label="Copy">
  <select name="to" aria-label="Team"><option>Sales<option>Support</select><button>Send</button></form>`;

describeWith(["chromium"], "a window in its page", () => {
  const open = useChromium();

  async function start(portlets, { settings, windows = ["a", "b"], ...options } = {}) {
    const producer = await scriptedProducer({ handlers: { ...pagerHandlers, getMarkup: byPortlet(portlets) } });
    const portal = await testPortal(producer, { producer: settings, pages: [homePage(windows)] });
    const page = await open(`${portal.url}/pages/home`, options);
    const inside = (id) =>
      settings?.isolation ? windowOf(page, id).locator("iframe").contentFrame() : windowOf(page, id);
    return { producer, portal, page, a: inside("a"), b: inside("b") };
  }

  const DROPDOWN = `<div style="position: relative"><button onclick="this.nextSibling.hidden = false">Open</button><ul hidden
    style="position: absolute; margin: 0; height: 300px; background: white"><li style="margin-top: 270px">Last</ul></div>`;

  test.each([undefined, { isolation: "frame" }])("a dropdown is not cut off, with %j", async (settings) => {
    const { a } = await start({ a: DROPDOWN, b: "<p>Below</p>" }, { settings });
    await press(a, "Open");
    const isOnTop = (item) => {
      const { x, y } = item.getBoundingClientRect();
      return document.elementFromPoint(x + 5, y + 5) === item;
    };
    await eventually(async () => expect(await a.getByText("Last").evaluate(isOnTop)).toBe(true));
  });

  test("a wide table scrolls in its window", async () => {
    const { page, a } = await start({ a: '<table width="3000"><tr><td>Wide</td></tr></table>', b: "" });
    expect(await page.evaluate("document.documentElement.scrollWidth <= innerWidth")).toBe(true);
    expect(await a.locator(".window-body").evaluate((body) => ((body.scrollLeft = 50), body.scrollLeft))).toBe(50);
  });

  test.each([
    [undefined, [true, false]],
    ["light", [true, true]],
    ["theme", [false, false]],
  ])("on a dark device, the surface %s is light for %j", async (surface, expected) => {
    const portlets = { a: '<p style="color:#333">Grey</p>', b: '<p style="color: var(--accent)">Ours</p>' };
    const { page } = await start(portlets, { settings: { surface }, colorScheme: "dark" });
    const isWhite = (body) => getComputedStyle(body).backgroundColor === "rgb(255, 255, 255)";
    const found = ["a", "b"].map((id) => windowOf(page, id).locator(".window-body").evaluate(isWhite));
    expect(await Promise.all(found)).toEqual(expected);
  });

  test("a frame has the page's cookies and storage, and its links, forms and scripts move the page's state", async () => {
    const go = `<button onclick="location.href = '${token("render", "&amp;wsrp-navigationalState=set")}'">Go</button>`;
    const portlets = { a: (request) => pager(request) + go, b: "" };
    const { page, a } = await start(portlets, { settings: { isolation: "frame" } });
    await page.evaluate("document.cookie = 'taste=sweet'; localStorage.kept = 'yes'");
    expect(await a.locator("body").evaluate(() => [document.cookie, localStorage.kept])).toEqual([
      "taste=sweet",
      "yes",
    ]);
    for (const [name, state] of Object.entries({ Next: "1", Script: "script", Go: "set" })) {
      await press(a, name);
      await shows(a.locator("output"), state);
    }
    expect(documentsLoaded(page)).toBe(1);
    await page.reload();
    await shows(a.locator("output"), "set");
  });

  test("without script, a frame's links load the page", async () => {
    const { page, a } = await start(
      { a: pager, b: "" },
      { settings: { isolation: "frame" }, javaScriptEnabled: false },
    );
    await press(a, "Next");
    await page.waitForURL(/a\.n1$/);
  });

  test("with updates: page, a window loads the page, once, and its neighbours keep what was typed", async () => {
    const windows = [place("a", { updates: "page" }), "b"];
    const { producer, page, a, b } = await start({ a: pager, b: pager }, { windows });
    await press(b, "Next");
    await shows(b.locator("output"), "1");
    expect(documentsLoaded(page)).toBe(1);
    await b.getByLabel("Word").fill("half typed");
    await press(a, "Get");
    await shows(a.locator("output"), "get");
    await eventually(async () => expect(await b.getByLabel("Word").inputValue()).toBe("half typed"));
    expect([documentsLoaded(page), callsFor(producer, "a").length]).toEqual([2, 2]);
  });

  describe("beside a slow window, on a page with no assembly timeout", () => {
    const eager = (request) =>
      `${pager(request)}<s></s><script>addEventListener("DOMContentLoaded", () => document.querySelector("s").append("ready"))</script>`;

    test("scripts start, links work in place, and the slow one comes with no second call", async () => {
      const slow = gate();
      const { producer, page, a, b } = await start({ a: eager, b: () => slow });
      await shows(a.locator("s"), "ready");
      await press(a, "Next");
      await shows(a.locator("output"), "1");
      slow.open("<p>At last</p>");
      await b.getByText("At last").waitFor();
      expect([documentsLoaded(page), callsFor(producer, "b").length]).toEqual([1, 1]);
    });

    test("links work in place while the document is still coming", async () => {
      const slow = gate();
      const { page, a } = await start({ a: pager, b: () => slow }, { waitUntil: "commit" });
      await press(a, "Next");
      await shows(a.locator("output"), "1");
      expect([await page.evaluate("document.readyState"), documentsLoaded(page)]).toEqual(["loading", 1]);
      slow.open("");
    });

    test("without script, it comes with no click", async () => {
      const slow = gate();
      const { producer, page, b } = await start(
        { a: eager, b: () => slow },
        { javaScriptEnabled: false, waitUntil: "commit" },
      );
      await page.waitForURL(/@late/, { waitUntil: "commit" });
      slow.open("<p>At last</p>");
      await b.getByText("At last").waitFor();
      expect(callsFor(producer, "b")).toHaveLength(1);
    });
  });

  describe.each([undefined, { isolation: "frame" }, { updates: "page" }])("what is typed, with %j,", (settings) => {
    async function type(window) {
      await window.getByLabel("Text").fill("A long letter");
      await window.getByLabel("Secret").fill("hunter2");
      await window.getByLabel("Copy").check();
      await window.getByLabel("Team").selectOption("Support");
    }
    const holds = (window, secret = "hunter2") =>
      eventually(async () => {
        const values = ["Text", "Secret", "Team"].map((label) => window.getByLabel(label).inputValue());
        const found = await Promise.all([...values, window.getByLabel("Copy").isChecked()]);
        expect(found).toEqual(["A long letter", secret, "Support", true]);
      });

    test("outlives a producer that fails or is down, and can be sent again", async () => {
      const { producer, page, a } = await start({ a: LETTER, b: "" }, { settings });
      const alert = (text) => windowOf(page, "a").getByRole("alert").filter({ hasText: text }).waitFor();
      await type(a);
      producer.handlers.performBlockingInteraction = fault();
      await press(a, "Send");
      await alert("could not carry out");
      await holds(a);
      await producer.stop();
      await press(a, "Send");
      await alert(/not sent|may or may not/);
      await holds(a);

      await producer.start();
      producer.handlers.performBlockingInteraction = pagerHandlers.performBlockingInteraction;
      await press(a, "Send");
      await page.waitForURL(/a\.n/);
      await eventually(async () => expect(await a.getByLabel("Text").inputValue()).toBe(""));
    });

    test("outlives maximising, in that window and in its neighbour, but for passwords", async () => {
      const { page, a, b } = await start({ a: LETTER, b: LETTER }, { settings });
      await type(a);
      await type(b);
      await press(windowOf(page, "a"), "Maximise");
      await page.waitForURL(/maximized/);
      await holds(a, "");
      await press(windowOf(page, "a"), "Restore");
      await holds(b, "");
      await holds(a, "");
    });
  });

  test("what is typed outlives minimising", async () => {
    const { a } = await start({ a: LETTER, b: "" });
    await a.getByLabel("Text").fill("A long letter");
    await press(a, "Minimise");
    await press(a, "Restore");
    await eventually(async () =>
      expect(await a.getByRole("textbox", { name: "Text" }).inputValue()).toBe("A long letter"),
    );
  });
});
