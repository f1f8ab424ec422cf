import { Tickets } from "../../consumer/portal/http/tickets.js";
import { describeWith } from "../support/needs.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";
import { documentsLoaded, press, shows, useChromium, windowOf } from "./chromium.js";
import { pager, pagerHandlers, TOPIC } from "./pager.js";
import { homePage, place, testPortal, token } from "./setup.js";

async function sandboxedPortal(settings = {}) {
  const portlets = ["a", "b"].map((portletHandle) => ({ portletHandle, ...TOPIC }));
  const trusted = await scriptedProducer({ portlets, handlers: pagerHandlers });
  const boxed = await scriptedProducer({
    portlets,
    http: (_request, response) => response.setHeader("content-type", "text/html").end("a resource"),
    handlers: {
      ...pagerHandlers,
      getMarkup: (
        request,
      ) => `${pager(request)}<u>${request.userContext?.userContextKey}</u><p id="reach"></p><p id="fetched"></p>
        <div style="height: 600px"></div><script>
          const tried = [() => parent.document.title, () => document.cookie, () => localStorage.length];
          reach.append(tried.map((read) => { try { read(); return "reached"; } catch { return "denied"; } }));
          fetch("${token("resource", `&wsrp-url=${encodeURIComponent(`${boxed.url}/r`)}&wsrp-requiresRewrite=false`)}")
            .then((response) => response.text()).then((text) => fetched.append(text));
        </script>`,
    },
  });
  const portal = await testPortal(undefined, {
    producers: [
      { name: "p", wsdl: trusted.wsdl, timeoutSeconds: 60 },
      { name: "boxed", wsdl: boxed.wsdl, timeoutSeconds: 60, isolation: "sandbox" },
    ],
    pages: [homePage([place("a", { producer: "boxed" }), "b"], { public: false })],
    ...settings,
  });
  return { portal, trusted, boxed };
}

describeWith(["chromium"], "a sandboxed producer in the browser", () => {
  const open = useChromium();

  async function start(options) {
    const { portal, ...producers } = await sandboxedPortal();
    const cookies = [{ name: "wsrp_test", value: "user-a", url: portal.url }];
    const page = await open(`${portal.url}/pages/home`, { cookies, ...options });
    const iframe = windowOf(page, "a").locator("iframe");
    const grown = () => eventually(async () => expect((await iframe.boundingBox()).height).toBeGreaterThan(600));
    return { ...producers, page, grown, frame: iframe.contentFrame() };
  }

  test("cannot reach the page, its cookies or its storage, and can fetch its own resources", async () => {
    const { frame, grown } = await start();
    await shows(frame.locator("#reach"), "denied,denied,denied");
    await shows(frame.locator("#fetched"), "a resource");
    await grown();
  });

  test.each([true, false])(
    "has working links and forms, as the same user, with script %s",
    async (javaScriptEnabled) => {
      const { frame } = await start({ javaScriptEnabled });
      const user = await frame.locator("u").textContent();
      await press(frame, "Next");
      await shows(frame.locator("output"), "1");
      await frame.getByLabel("Word").fill("boxed");
      await press(frame, "Post");
      await shows(frame.locator("output"), "boxed post");
      await frame
        .getByLabel("Attachment")
        .setInputFiles({ name: "a.txt", mimeType: "text/plain", buffer: Buffer.from("bytes") });
      await press(frame, "Upload");
      await shows(frame.locator("output"), "bytes");
      expect(await frame.locator("u").textContent()).toBe(user);
    },
  );

  test("keeps its state in the page's URL and shares public parameters", async () => {
    const { page, frame, grown } = await start();
    await grown();
    await press(frame, "Share");
    await shows(windowOf(page, "b").locator("b"), "from-a");
    expect(documentsLoaded(page)).toBe(1);
    await page.reload();
    await shows(frame.locator("b"), "from-a");
  });

  test("cannot have the page act on another window", async () => {
    const { page, frame, trusted, grown } = await start();
    await grown();
    await frame
      .locator("form")
      .first()
      .evaluate((form) => {
        const action = form.getAttribute("action");
        parent.postMessage({ wsrpPath: `/b${action.slice(action.indexOf("/@action"))}`, fields: [] }, "*");
      });
    await shows(windowOf(page, "a").getByRole("alert"), "A sandboxed portlet may use only its own window.");
    expect(trusted.callsTo("performBlockingInteraction")).toEqual([]);
  });
});

describe("a frame's ticket", () => {
  test("is good for its own window only, and what it fetches stays sandboxed", async () => {
    const { portal, trusted } = await sandboxedPortal();
    const html = await portal.html("/pages/home", { cookie: "other=secret; wsrp_test=user-a" });
    const [, base, command] = /(http:[^&]*\/frames\/[\w-]+)\/a(\/@action[^&]*)/.exec(html);
    const resource = /\/frames\/[\w-]+([^&]*@resource[^&]*)/.exec(html)[1];

    expect((await portal.get(`${base}/b${command}`)).status).toBe(403);
    expect(trusted.callsTo("performBlockingInteraction")).toEqual([]);
    expect(await portal.html(`${base}/b.n7`)).not.toContain("<output>7");
    expect((await portal.get(`${base}/a${command}`)).status).toBe(303);
    for (const url of [base, base + resource]) {
      const response = await portal.get(url);
      expect([response.status, response.headers.get("content-security-policy")]).toEqual([
        200,
        expect.stringMatching(/^sandbox/),
      ]);
    }

    portal.identity.identify = async () => undefined;
    expect((await portal.get(base)).status).toBe(410);
  });

  test("works on another instance, until limits.ticketSeconds have passed", async () => {
    const { portal, boxed } = await sandboxedPortal();
    const path = /\/frames\/[\w-]+/.exec(await portal.html("/pages/home", { cookie: "wsrp_test=user-a" }))[0];
    const { store } = portal;
    const instance = (limits) => testPortal(boxed, { limits }, { store });
    expect((await (await instance({})).get(path)).status).toBe(200);
    const brief = await instance({ ticketSeconds: 0.001 });
    await eventually(async () => expect((await brief.get(path)).status).toBe(410));
  });

  test("opens only unaltered, and for its purpose", () => {
    const key = Buffer.alloc(32, 1);
    const tickets = new Tickets(key, 3600);
    const ticket = tickets.issue("frame", { window: "a" });
    expect(tickets.open("frame", ticket)).toEqual({ window: "a" });
    expect(tickets.open("frame", `${ticket}">`)).toBeUndefined();
    expect(tickets.open("session", ticket)).toBeUndefined();
    expect(tickets.open("frame", ticket.slice(0, -2))).toBeUndefined();
  });
});
