import { readFile } from "node:fs/promises";
import { press, shows, useChromium } from "../portal/chromium.js";
import { pager, pagerHandlers } from "../portal/pager.js";
import { gate, homePage, testPortal, token } from "../portal/setup.js";
import { describeWith } from "../support/needs.js";
import { markup, scriptedProducer } from "../support/scripted-producer.js";
import { listen } from "../support/servers.js";
import { eventually } from "../support/waiting.js";

describeWith(["chromium"], "a portlet published to another site", () => {
  const open = useChromium();

  async function start({ handlers, content = "", listed = true, page: pageSettings, producer: settings, signIn } = {}) {
    const producer = await scriptedProducer({ handlers: { ...pagerHandlers, ...handlers } });
    const { port } = await listen((_request, response) =>
      response.setHeader("content-type", "text/html").end(`<!doctype html><h1>Host</h1>
        <script src="${portal.url}/publish/portlet-source.js"></script>
        <wsrp-portlet id="first" context="${portal.url}/publish/home" portlet="a">${content}</wsrp-portlet>`),
    );
    const host = `http://localhost:${port}`;
    const embedding = { origins: listed ? [host] : [] };
    const portal = await testPortal(producer, {
      pages: [homePage(["a"], pageSettings)],
      embedding,
      producer: settings,
    });
    if (signIn) portal.identity.links = ({ url }) => ({ signIn: `/sign-in?return=${url}` });
    const page = await open(host);
    return { producer, portal, page, host, first: page.locator("#first") };
  }

  test("can be shown twice, and outlives the second", async () => {
    const { page, first } = await start();
    await shows(first.locator("output"), "0");
    await first.getByLabel("Word").fill("half typed");
    for (let times = 0; times < 2; times++) {
      await first.evaluate((element) => document.body.append(Object.assign(element.cloneNode(), { id: "second" })));
      const second = page.locator("#second");
      await press(second, "Get");
      await shows(second.locator("output"), "get");
      const ids = await page.locator("p[id]").evaluateAll((elements) => elements.map(({ id }) => id));
      expect(new Set(ids).size).toBe(2);
      await second.evaluate((element) => element.remove());
    }
    expect(await first.getByLabel("Word").inputValue()).toBe("half typed");
    await press(first, "Next");
    await shows(first.locator("output"), "1");
  });

  test.each([undefined, "frame"])("downloads in the visitor's session, with isolation %s", async (isolation) => {
    const link = (id) => `<a href="${token("resource", `&amp;wsrp-resourceID=${id}`)}">${id}</a> `;
    const getMarkup = () =>
      markup(link("report") + link("gone"), {}, { sessionContext: { sessionID: "s1", expires: 600 } });
    const getResource = ({ runtimeContext, resourceParams }) => {
      const isThere = runtimeContext.sessionParams?.sessionID === "s1" && resourceParams.resourceID === "report";
      const [name, value] = isThere
        ? ["Content-Disposition", 'attachment; filename="report.csv"']
        : ["portlet.http-status-code", "404"];
      const clientAttributes = [{ name, value }];
      return { resourceContext: { mimeType: "text/csv", itemString: "a,b", clientAttributes } };
    };
    const { page, host, first } = await start({ handlers: { getMarkup, getResource }, producer: { isolation } });
    const inside = isolation ? first.locator("iframe").contentFrame() : first;
    const [download] = await Promise.all([page.waitForEvent("download"), press(inside, "report")]);
    expect([download.suggestedFilename(), await readFile(await download.path(), "utf8")]).toEqual([
      "report.csv",
      "a,b",
    ]);
    await press(inside, "gone");
    await shows(first.getByRole("alert"), "This portlet is not available just now.");
    expect(page.url()).toBe(`${host}/`);
  });

  test("stays in place when its script sets location", async () => {
    const go = `<button onclick="location.href = '${token("render", "&amp;wsrp-navigationalState=set")}'">Go</button>`;
    const { page, host, first } = await start({ handlers: { getMarkup: (request) => pager(request) + go } });
    await press(first, "Go");
    await shows(first.locator("output"), "set");
    expect(page.url()).toBe(`${host}/`);
  });

  test.each([
    ["", "Loading…"],
    ["Un instant", "Un instant"],
  ])("holding %j, shows %j until it comes", async (content, shown) => {
    const slow = gate();
    const { first } = await start({ content, handlers: { getMarkup: () => slow } });
    await first.locator("section", { hasText: shown }).waitFor();
    slow.open("<p>At last</p>");
    await shows(first.locator(".window-body"), "At last");
    expect(await first.textContent()).not.toContain(shown);
  });

  test("covers the page when it is maximised", async () => {
    const { page, first } = await start();
    const box = () => first.locator("section").boundingBox();
    await press(first, "Maximise");
    await eventually(async () => expect(await box()).toEqual({ x: 0, y: 0, ...page.viewportSize() }));
    await press(first, "Restore");
    await eventually(async () => expect((await box()).y).toBeGreaterThan(0));
  });

  test("links to signing in", async () => {
    const { portal, first } = await start({ page: { public: false }, signIn: true });
    const link = first.getByRole("link", { name: "Sign in" });
    expect(await link.getAttribute("href")).toBe(`${portal.url}/sign-in?return=/pages/home`);
  });

  test("keeps advice about origins from visitors", async () => {
    const { first } = await start({ listed: false });
    await shows(first.locator("section"), "This portlet is not available just now.");
  });
});
