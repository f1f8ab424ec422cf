import { describeWith } from "../support/needs.js";
import { reset, scriptedProducer } from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";
import { documentsLoaded, press, shows, useChromium, windowOf } from "./chromium.js";
import { echoAction, pagerHandlers, TOPIC } from "./pager.js";
import { byPortlet, callsFor, gate, homePage, place, testPortal, token } from "./setup.js";

describeWith(["chromium"], "updates in place", () => {
  const open = useChromium();

  async function start(handlers = {}, options = {}) {
    const portlets = [
      { portletHandle: "a", ...TOPIC },
      { portletHandle: "b", ...TOPIC },
      { portletHandle: "c", handledEvents: ["{urn:test}ping"] },
    ];
    const producer = await scriptedProducer({ portlets, handlers: { ...pagerHandlers, ...handlers } });
    const portal = await testPortal(producer, { pages: [homePage(["a", "b", "c"])] });
    const page = await open(`${portal.url}/pages/home`, options);
    const [a, b, c] = ["a", "b", "c"].map((id) => windowOf(page, id));
    const states = async () =>
      (await Promise.all([a, b, c].map((window) => window.locator("output").textContent()))).join();
    return {
      producer,
      portal,
      page,
      a,
      b,
      c,
      reach: (wanted) => eventually(async () => expect(await states()).toBe(wanted)),
    };
  }

  test("the link to sign in leads back to the view that is shown", async () => {
    const { portal, page, a, reach } = await start();
    portal.identity.links = ({ url }) => ({ signIn: `/sign-in?return=${url}` });
    await page.reload();
    const wayBack = async () =>
      new URL(await page.getByRole("link", { name: "Sign in" }).getAttribute("href"), portal.url).searchParams.get(
        "return",
      );
    await press(a, "Next");
    await reach("1,0,0");
    expect(await wayBack()).toBe("/pages/home/a.n1");
    await page.goBack();
    await reach("0,0,0");
    expect(await wayBack()).toBe("/pages/home");
  });

  test("a link updates its window alone, and Back, Forward and reload agree", async () => {
    const { producer, page, a, b, c, reach } = await start();
    await c.getByLabel("Word").fill("half typed");
    await press(a, "Next");
    await reach("1,0,0");
    await press(b, "Next");
    await reach("1,1,0");
    await page.goBack();
    await reach("1,0,0");
    await page.goBack();
    await reach("0,0,0");
    await page.goForward();
    await page.goForward();
    await reach("1,1,0");
    expect([documentsLoaded(page), callsFor(producer, "c").length]).toEqual([1, 1]);
    expect(await c.getByLabel("Word").inputValue()).toBe("half typed");

    await page.reload();
    await reach("1,1,0");
    await page.goBack();
    await reach("1,0,0");
    expect(page.errors).toEqual([]);
  });

  describe.each([true, false])("with script %s", (javaScriptEnabled) => {
    test("forms of every kind reach the portlet, and a reload repeats none", async () => {
      const { producer, page, a, b, reach } = await start({}, { javaScriptEnabled });
      await a.getByLabel("Word").fill("é & <b>");
      await press(a, "Post");
      await reach("é & <b> post,0,0");
      await press(b, "Get");
      await reach("é & <b> post,get,0");
      await a
        .getByLabel("Attachment")
        .setInputFiles({ name: "a.txt", mimeType: "text/plain", buffer: Buffer.from("bytes") });
      await press(a, "Upload");
      await reach("bytes,get,0");
      expect(documentsLoaded(page) === 1).toBe(javaScriptEnabled);
      await page.reload();
      await reach("bytes,get,0");
      expect(producer.callsTo("performBlockingInteraction")).toHaveLength(3);
    });

    test("an action that gets no answer is reported as unknown, and is not sent again", async () => {
      const { producer, a } = await start({ performBlockingInteraction: reset }, { javaScriptEnabled });
      await press(a, "Post");
      expect(await a.getByRole("alert").textContent()).toContain("may or may not have been carried out");
      expect(producer.callsTo("performBlockingInteraction")).toHaveLength(1);
    });
  });

  test("public parameters and events update the windows that they reach, and no others", async () => {
    const { producer, page, a, b, reach } = await start({
      performBlockingInteraction: (request) => ({
        updateResponse: { ...echoAction(request).updateResponse, events: [{ name: "{urn:test}ping" }] },
      }),
      handleEvents: () => ({ updateResponse: { navigationalContext: { opaqueValue: "pinged" } } }),
    });
    await press(a, "Share");
    await shows(b.locator("b"), "from-a");
    await press(a, "Script");
    await reach("script,0,pinged");
    expect([documentsLoaded(page), callsFor(producer, "b").length, callsFor(producer, "c").length]).toEqual([1, 2, 2]);
  });

  test("a second click during an action sends nothing, and a redirect is followed", async () => {
    const answer = gate();
    const { producer, page, a } = await start({ performBlockingInteraction: () => answer });
    await a.getByRole("button", { name: "Post" }).dblclick();
    producer.http = (_request, response) => response.setHeader("content-type", "text/html").end("elsewhere");
    answer.open({ redirectURL: `${producer.url}/elsewhere` });
    await page.waitForURL(`${producer.url}/elsewhere`);
    expect(producer.callsTo("performBlockingInteraction")).toHaveLength(1);
  });

  test("when the portal is lost during an action, what was typed stays", async () => {
    const { portal, a } = await start();
    await a.getByLabel("Word").fill("a long letter");
    await portal.close();
    await press(a, "Post");
    expect(await a.getByRole("alert").textContent()).toContain("may or may not");
    expect(await a.getByLabel("Word").inputValue()).toBe("a long letter");
  });
});

describeWith(["chromium"], "a late window", () => {
  const open = useChromium();
  const scripts = (producer) => `<p id="log"></p><a href="${token("render")}">Again</a>
    <script src="${token("resource", `&amp;wsrp-url=${encodeURIComponent(`${producer.url}/library.js`)}&amp;wsrp-requiresRewrite=false`)}"></script>
    <script>const word = "inline"; note(word); document.write("<i>written</i>");
      document.addEventListener("DOMContentLoaded", () => note("ready")); window.onload = () => note("onload");</script>
    <script type="text/template">note("never")</script>`;

  async function start(options) {
    const slow = gate();
    const producer = await scriptedProducer({
      handlers: { getMarkup: byPortlet({ a: "<p>quick</p>", b: () => slow, c: () => gate() }) },
      http: (_request, response) =>
        response.setHeader("content-type", "text/javascript").end("function note(text) { log.append(text + ' '); }"),
    });
    const windows = ["a", "b", place("c", { timeoutSeconds: 3, timeoutMessage: "Too slow." })];
    const portal = await testPortal(producer, { pages: [homePage(windows, { assemblyTimeoutSeconds: 0.2 })] });
    const page = await open(`${portal.url}/pages/home`, options);
    expect(await windowOf(page, "b").getAttribute("data-state")).toBe("loading");
    slow.open(scripts(producer));
    return { producer, page, late: windowOf(page, "b") };
  }

  test("fills in with no reload and no second call, and its scripts run as if it had been in time", async () => {
    const { producer, page, late } = await start();
    await shows(late.locator("#log"), "inline ready onload ");
    expect(await late.locator("i").textContent()).toBe("written");
    await shows(windowOf(page, "c").locator(".window-placeholder p"), "Too slow.");
    expect(await windowOf(page, "c").getAttribute("data-state")).toBe("timeout");
    expect([documentsLoaded(page), callsFor(producer, "b").length]).toEqual([1, 1]);

    await late.locator("#log").evaluate((log) => (log.textContent = "old"));
    await press(late, "Again");
    await shows(late.locator("#log"), "inline ready onload ");
    expect(page.errors).toEqual([]);
  });

  test("offers a link without script", async () => {
    const { producer, late } = await start({ javaScriptEnabled: false });
    await press(late, "Load it now");
    await late.getByText("Again").waitFor();
    expect(callsFor(producer, "b")).toHaveLength(1);
  });
});
