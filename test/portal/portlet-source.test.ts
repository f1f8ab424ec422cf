/* global PortletSource, bea */
import { describeWith } from "../support/needs.js";
import { fault, hang, scriptedProducer } from "../support/scripted-producer.js";
import { listen } from "../support/servers.js";
import { eventually } from "../support/waiting.js";
import { documentsLoaded, press, shows, useChromium } from "./chromium.js";
import { echoAction, pager, pagerHandlers } from "./pager.js";
import { byPortlet, callsFor, gate, homePage, place, testPortal, token } from "./setup.js";

const FILES = {
  "/first.js": ["text/javascript", "(window.ran ??= []).push('first')"],
  "/second.js": ["text/javascript", "ran.push('second')"],
  "/look.css": ["text/css", "output { color: rgb(1, 2, 3) }"],
};

describeWith(["chromium"], "PortletSource", () => {
  const open = useChromium();

  /** `where` is the host page's place: the portal's origin, another port, or another site, whose cookies are withheld. */
  async function start(where, { handlers, settings, body = "", listed = true, user } = {}) {
    const producer = await scriptedProducer({
      portlets: ["a", "b", { portletHandle: "c", handledEvents: ["{urn:test}ping"] }],
      handlers: { ...pagerHandlers, ...handlers },
      http: ({ url }, response) => response.setHeader("content-type", FILES[url][0]).end(FILES[url][1]),
    });
    const hostPage = (_request, response) =>
      response.setHeader("content-type", "text/html").end(`<!doctype html><title>Host</title>
        <script src="${portal.url}/publish/portlet-source.js"></script><script>
          var home = "${where === "the same origin" ? "" : portal.url}/publish/home", source = PortletSource.get(home), heard = [];
          for (const state of ["loading", "ready", "timeout", "error"])
            document.addEventListener("wsrp:" + state, ({ detail }) => heard.push(detail.portlet + " " + state));
        </script>${body.replaceAll("PORTAL", portal.url)}<p class="card">Host</p><div id="one"></div><div id="two"></div><div id="three"></div>`);
    const other = (await listen(hostPage)).url.replace(
      "127.0.0.1",
      where === "another site" ? "localhost" : "127.0.0.1",
    );
    const pages = [homePage(["a", "b", "c"]), homePage(["a"], { name: "other" })];
    const portal = await testPortal(producer, { pages, embedding: { origins: listed ? [other] : [] }, ...settings });
    portal.ownPaths["/host"] = hostPage;
    const cookies = user ? [{ name: "wsrp_test", value: user, url: portal.url }] : [];
    const page = await open(`${where === "the same origin" ? portal.url : other}/host`, { cookies });
    const render = (spec) => page.evaluate((spec) => window.source.render(spec), spec);
    const batches = () => page.requested.filter((request) => request.url().includes("wsrp-update"));
    const [one, two, three] = ["#one", "#two", "#three"].map((id) => page.locator(id));
    return { producer, portal, page, render, batches, one, two, three };
  }

  const ALL = [
    { portlet: "a", to: "one" },
    { portlet: "b", to: "two" },
    { portlet: "c", to: "three" },
  ];

  describe.each(["the same origin", "another origin", "another site"])("from %s", (where) => {
    test("a batch is one request, and its portlets stay interactive in place", async () => {
      const { page, render, batches, one, two, three } = await start(where, {
        handlers: {
          performBlockingInteraction: (request) => ({
            updateResponse: { ...echoAction(request).updateResponse, events: [{ name: "{urn:test}ping" }] },
          }),
          handleEvents: () => ({ updateResponse: { navigationalContext: { opaqueValue: "pinged" } } }),
        },
      });
      const address = page.url();
      expect((await render(ALL)).map(({ state }) => state)).toEqual(["ready", "ready", "ready"]);
      expect(batches()).toHaveLength(1);

      await press(one, "Next");
      await shows(one.locator("output"), "1");
      await two.getByLabel("Word").fill("sent");
      await press(two, "Post");
      await shows(two.locator("output"), "sent post");
      await shows(three.locator("output"), "pinged");
      await two
        .getByLabel("Attachment")
        .setInputFiles({ name: "a.txt", mimeType: "text/plain", buffer: Buffer.from("bytes") });
      await press(two, "Upload");
      await shows(two.locator("output"), "bytes");
      await press(one, "Help");
      await shows(one.locator("i"), "wsrp:help");

      await render(ALL[0]);
      expect(await one.locator("output").allTextContents()).toEqual(["1"]);
      expect([page.url(), documentsLoaded(page), page.errors]).toEqual([address, 1, []]);
    });

    test("first calls at once share one visitor, and two sources do not clash", async () => {
      const { page, one, two, three } = await start(where);
      await page.evaluate(() =>
        Promise.all([
          window.source.render({ portlet: "a", to: "one" }),
          PortletSource.get(window.home.replace("home", "other")).render({ portlet: "a", to: "two" }),
          window.source.render({ portlet: "b", to: document.querySelector("#three") }),
        ]),
      );
      const ids = await page.locator("p[id]").evaluateAll((elements) => elements.map(({ id }) => id));
      expect(new Set(ids).size).toBe(3);
      for (const target of [one, two, three]) {
        await shows(target.locator("output"), "0");
        await press(target, "Get");
        await shows(target.locator("output"), "get");
      }
    });

    test("styles and scripts are applied once and in order, and the host's own elements are left alone", async () => {
      const file = (name) =>
        token("resource", `&amp;wsrp-url=${encodeURIComponent(producer.url + name)}&amp;wsrp-requiresRewrite=false`);
      const getMarkup = (
        request,
      ) => `<link rel="stylesheet" href="${file("/look.css")}"><style>i { color: red }</style>${pager(request)}
        <script src="${file("/first.js")}"></script><script src="${file("/second.js")}"></script><script>ran.push("inline")</script>`;
      const { producer, page, render, one } = await start(where, { handlers: { getMarkup } });
      await render(ALL.slice(0, 2));
      await press(one, "Next");
      await eventually(async () =>
        expect(await page.evaluate("ran")).toEqual(["first", "second", "inline", "inline", "inline"]),
      );
      expect(producer.fetches.map(({ url }) => url).sort()).toEqual(["/first.js", "/look.css", "/second.js"]);
      expect([await page.locator("link").count(), await page.locator("style").count()]).toEqual([2, 1]);
      const style = (selector, name) =>
        page.locator(selector).evaluate((element, name) => getComputedStyle(element)[name], name);
      expect([await style("#one output", "color"), await style("#one section", "borderTopWidth")]).toEqual([
        "rgb(1, 2, 3)",
        "1px",
      ]);
      expect(await style("p.card", "borderTopWidth")).toBe("0px");
    });
  });

  test("get gives one instance for a context, under both names", async () => {
    const { page } = await start("the same origin");
    const same = await page.evaluate(() => [
      bea.wlp.disc.publishing.PortletSource.get("/publish/home") === window.source,
      PortletSource.get(`${location.origin}/publish/home/`) === window.source,
      PortletSource.get("/publish/other") === window.source,
    ]);
    expect(same).toEqual([true, true, false]);
  });

  test("a batch streams, waits past the assembly timeout, and reports each state", async () => {
    const slow = gate();
    const pages = [homePage(["a", "b", place("c", { timeoutSeconds: 1 })], { assemblyTimeoutSeconds: 0.2 })];
    const { producer, page, render, one, two } = await start("the same origin", {
      handlers: { getMarkup: byPortlet({ a: () => slow, b: pager, c: hang }) },
      settings: { pages },
    });
    const rendering = render(ALL);
    await shows(two.locator("output"), "0");
    await eventually(async () => expect(await page.evaluate("heard")).toContain("c timeout"));
    expect(await one.locator("section").getAttribute("data-state")).toBe("loading");
    slow.open("<p>at last</p>");
    expect((await rendering).map(({ state }) => state)).toEqual(["ready", "ready", "timeout"]);
    expect((await page.evaluate("heard")).sort()).toEqual([
      "a loading",
      "a ready",
      "b loading",
      "b ready",
      "c loading",
      "c timeout",
    ]);
    expect(callsFor(producer, "a")).toHaveLength(1);
  });

  test("an unknown portlet or target is named, and the rest of the batch renders", async () => {
    const { page, render, two } = await start("the same origin", {
      handlers: { getMarkup: byPortlet({ b: pager, c: fault() }) },
    });
    expect(
      await render([{ portlet: "absent", to: "one" }, { portlet: "a", to: "nowhere" }, ...ALL.slice(1)]),
    ).toMatchObject([
      { state: "error", message: 'This page has no portlet called "absent".' },
      { state: "error", message: 'the document has no element with the id "nowhere"' },
      { state: "ready" },
      { state: "error", message: "This portlet is not available just now." },
    ]);
    await shows(two.locator("output"), "0");
    expect(await page.evaluate("heard")).toEqual(expect.arrayContaining(["absent error", "a error", "c error"]));
  });

  test("render may be called before its target exists, and elements render together", async () => {
    const body = `<script>source.render({ portlet: "a", to: "one" })</script>
      <wsrp-portlet context="PORTAL/publish/home" portlet="b"></wsrp-portlet><wsrp-portlet context="PORTAL/publish/home" portlet="c"></wsrp-portlet>`;
    const { page, batches, one } = await start("another origin", { body });
    await shows(one.locator("output"), "0");
    const element = page.locator("wsrp-portlet").first();
    await element.locator("output").waitFor();
    expect(batches()).toHaveLength(2);
    await press(element, "Next");
    await shows(element.locator("output"), "1");
    await element.evaluate((element) => element.setAttribute("portlet", "a"));
    await shows(element.locator("h2"), "a");
  });

  test("a target inside a shadow root stays interactive", async () => {
    const body =
      '<div><template shadowrootmode="open"><wsrp-portlet context="PORTAL/publish/home" portlet="a"></wsrp-portlet></template></div>';
    const { page } = await start("the same origin", { body });
    await press(page, "Next");
    await shows(page.locator("output"), "1");
    await press(page, "Get");
    await shows(page.locator("output"), "get");
    expect(documentsLoaded(page)).toBe(1);
  });

  test("an origin that is not listed gets nothing", async () => {
    const { producer, render } = await start("another origin", { listed: false });
    expect(await render(ALL[0])).toMatchObject({
      state: "error",
      message: expect.stringContaining("embedding.origins"),
    });
    expect(producer.callsTo("getMarkup")).toEqual([]);
  });

  test.each([
    [undefined, ["error", "error"]],
    ["user-a", ["ready", "error"]],
    ["staff", ["ready", "ready"]],
  ])("a page's access rules apply to %s", async (user, states) => {
    const pages = [homePage(["a", place("b", { roles: ["staff"] })], { public: false })];
    const { render } = await start("another origin", { settings: { pages }, user });
    expect((await render(ALL.slice(0, 2))).map(({ state }) => state)).toEqual(states);
  });

  test("a sandboxed producer stays in its frame", async () => {
    const { render, one } = await start("another origin", { settings: { producer: { isolation: "sandbox" } } });
    await render(ALL[0]);
    const frame = one.locator("iframe").contentFrame();
    await press(frame, "Get");
    await shows(frame.locator("output"), "get");
  });
});
