import express from "express";
import { remotePortlets } from "../../consumer/index.js";
import { silentLog } from "../../src/observe/log.js";
import { html } from "../../src/text/html.js";
import { anchor, token } from "../page/page-host.js";
import { launchBrowser } from "../support/browser.js";
import { onCleanup } from "../support/cleanup.js";
import { describeWith } from "../support/needs.js";
import { hang, htmlError, reset, scriptedProducer, UPSTREAM_TEXT } from "../support/scripted-producer.js";
import { listen } from "../support/servers.js";
import { gate } from "../support/waiting.js";

/** An application with its own body parsers, sign-in, routes and error page. */
async function startApp({ handlers, windows = [{ id: "a" }], page, options, mount = "/app/home" } = {}) {
  const producer = await scriptedProducer({ handlers });
  const portlets = await remotePortlets({
    producers: [{ name: "p", wsdl: producer.wsdl, timeoutSeconds: 30 }],
    user: async (request) => request.headers["x-user"] && JSON.parse(request.headers["x-user"]),
    log: silentLog,
    ...options,
  });
  onCleanup(portlets.close);
  const placed = windows.map((window) => ({ producer: "p", portlet: window.id, ...window }));
  const render = (_request, response, all) =>
    response.send(html`<!doctype html><main>${Object.values(all)}</main><footer>end</footer>`.toString());
  const app = express()
    .use(express.urlencoded({ extended: true }), express.json())
    .use(mount, portlets.page({ name: "home", windows: placed, ...page }, render))
    .post("/sign-out", (request, response) => portlets.signOut(request, response).then(() => response.end()))
    .use((request, response) => response.send(`own ${request.method} ${request.url}`))
    .use((error, _request, response, _next) =>
      response.status(error.status ?? 500).send(`own error: ${error.message}`),
    );
  const { url } = await listen(app);
  let cookie = "";
  const request = async (path = mount, init = {}) => {
    const response = await fetch(url + path, { redirect: "manual", ...init, headers: { cookie, ...init.headers } });
    cookie = response.headers.get("set-cookie")?.split(";")[0] ?? cookie;
    return response;
  };
  const text = async (...args) => (await request(...args)).text();
  const link = async (...args) => /href="([^"]*)"/.exec(await text(...args))[1];
  return { app, producer, portlets, url, request, text, link };
}

test("secure links name the forwarded host only when the application trusts its proxy", async () => {
  const { app, link } = await startApp({ handlers: { getMarkup: () => anchor("render", { secureURL: "true" }) } });
  const host = async () => new URL(await link(undefined, { headers: { "x-forwarded-host": "app.invalid" } })).hostname;
  expect(await host()).toBe("127.0.0.1");
  app.set("trust proxy", "loopback");
  expect(await host()).toBe("app.invalid");
});

test("urlFor takes a mode and a window state with or without their prefix", async () => {
  const { portlets } = await startApp();
  const page = { name: "links", windows: [{ id: "a", producer: "p", portlet: "a" }] };
  const render = (_request, response, { a }) =>
    response.json({
      shown: [a.mode, a.windowState],
      short: a.urlFor({ mode: "edit", windowState: "maximized" }),
      long: a.urlFor({ mode: "wsrp:edit", windowState: "wsrp:maximized" }),
    });
  const { url } = await listen(express().use("/links", portlets.page(page, render)));
  const get = async (path) => (await fetch(url + path)).json();
  const { short, long } = await get("/links");
  expect(short).toBe(long);
  expect((await get(short)).shown).toEqual(["wsrp:edit", "wsrp:maximized"]);
});

const signedIn = (user) => ({ headers: { "x-user": JSON.stringify(user) } });

test.each(["/app/home", "/"])(
  "mounted at %s, it places windows and leaves other requests to the application",
  async (mount) => {
    const { text } = await startApp({ mount });
    const base = mount.replace(/\/$/, "");
    expect(await text(`${mount}?tab=1`)).toContain(
      '<main><div data-window="a" data-state="ready"><p>Markup of a</p></div></main>',
    );
    expect(await text(`${base}/_settings`)).toBe(`own GET ${base}/_settings`);
    expect(await text(mount, { method: "POST" })).toBe(`own POST ${mount}`);
  },
);

test("an action works behind the application's body parser", async () => {
  const performBlockingInteraction = () => ({ updateResponse: { navigationalContext: { opaqueValue: "done" } } });
  const { request, link, producer } = await startApp({
    handlers: { getMarkup: () => anchor("blockingAction"), performBlockingInteraction },
  });
  const response = await request(await link(), { method: "POST", body: new URLSearchParams("a=&b=1&b=é&c[d]=2") });
  expect([response.status, response.headers.get("location")]).toEqual([303, "/app/home/_/a.ndone"]);
  const { formParameters } = producer.requests("performBlockingInteraction")[0].interactionParams;
  expect(formParameters.map(({ name, value }) => `${name}=${value}`)).toEqual(["a=", "b=1", "b=é", "c[d]=2"]);
});

test("a resource is served, under a proxy's prefix, and gets a JSON body", async () => {
  const getResource = ({ resourceParams }) => ({
    resourceContext: { itemBinary: resourceParams.uploadContexts[0].uploadData },
  });
  const handlers = { getMarkup: () => anchor("resource", { resourceID: "r" }), getResource };
  const { text, link } = await startApp({ handlers, options: { pathPrefix: "/outer" } });
  const url = await link();
  expect(url).toMatch(/^\/outer\/app\/home\/_\//);
  expect(
    await text(url.slice(6), { method: "POST", headers: { "content-type": "application/json" }, body: '{"a":1}' }),
  ).toBe('{"a":1}');
});

test("deadlines and failures give placeholders, as text", async () => {
  const getMarkup = (request, call) =>
    request.portletContext.portletHandle === "a" ? hang() : htmlError(request, call);
  const windows = [{ id: "a", timeoutSeconds: 0.2, timeoutMessage: "Slow <b>" }, { id: "b" }];
  const page = await (
    await startApp({ handlers: { getMarkup }, windows, options: { texts: { error: "Kaputt" } } })
  ).text();
  expect(page).toMatch(/data-state="timeout">.*Slow &lt;b&gt;.*data-state="error">.*Kaputt/);
  expect(page).not.toContain(UPSTREAM_TEXT);
});

test("the visitor is told when an action's outcome is unknown", async () => {
  const { request, text, link } = await startApp({
    handlers: { getMarkup: () => anchor("blockingAction"), performBlockingInteraction: reset },
  });
  expect(await text((await request(await link())).headers.get("location"))).toContain(
    "may or may not have been carried out",
  );
});

test("the application's sign-in decides who sees what, and refusals reach its error page", async () => {
  const { text, producer } = await startApp({
    windows: [{ id: "a", roles: ["staff"] }, { id: "b" }],
    page: { public: false },
  });
  expect(await text()).toBe("own error: Sign in to see this page.");
  expect(await text(undefined, signedIn({ id: "user-b" }))).not.toContain("Markup of a");
  expect(await text(undefined, signedIn({ id: "user-a", roles: ["staff"] }))).toContain("Markup of a");
  expect(producer.requests("getMarkup").at(-1).userContext.userContextKey).toBe("user-a");
  expect(await text(undefined, signedIn({ name: "no id" }))).toContain("user() must give an id");
});

test("signing out releases the user's sessions", async () => {
  const released = gate();
  const getMarkup = () => ({ markupContext: {}, sessionContext: { sessionID: "s", expires: -1 } });
  const { request } = await startApp({ handlers: { getMarkup, releaseSessions: (call) => (released.open(call), {}) } });
  await request(undefined, signedIn({ id: "user-a" }));
  await request("/sign-out", { method: "POST", ...signedIn({ id: "user-a" }) });
  expect((await released.opened).sessionIDs).toEqual(["s"]);
});

test("wrong settings name the key", async () => {
  const { portlets, producer } = await startApp();
  const page =
    (...windows) =>
    () =>
      portlets.page({ name: "x", windows }, () => {});
  const window = { id: "a", producer: "p", portlet: "a" };
  expect(page({ ...window, producer: "q" })).toThrow("portlets.page: windows[0].producer: expected one of p");
  expect(page(window, window)).toThrow('windows[1].id: another window has the id "a"');
  await expect(
    remotePortlets({ producers: [{ name: "p", wsdl: producer.wsdl, isolation: "sandbox" }] }),
  ).rejects.toThrow("remotePortlets: producers[0].isolation: only the portal has sandboxed frames");
});

describeWith(["chromium"], "in a browser", () => {
  let browser;
  beforeAll(async () => (browser = await launchBrowser()));

  test.each([true, false])(
    "a late window arrives with one call, and its form works (script: %s)",
    async (javaScriptEnabled) => {
      const held = gate();
      const fragment = `<form method="get" action="${token("blockingAction")}"><button name="q" value="1">Go</button></form><script>document.title = "ran"</script>`;
      const { url, producer } = await startApp({
        handlers: { getMarkup: () => held.opened.then(() => fragment) },
        page: { assemblyTimeoutSeconds: 0.05 },
      });
      const tab = await browser.newPage({ javaScriptEnabled });
      await tab.goto(`${url}/app/home`);
      await tab.waitForSelector("[data-state=loading]");
      held.open();
      if (!javaScriptEnabled) await tab.click("text=Load it now");
      await tab.waitForSelector("[data-state=ready]");
      expect([await tab.title(), producer.callsTo("getMarkup").length]).toEqual([javaScriptEnabled ? "ran" : "", 1]);
      await Promise.all([tab.waitForURL("**/app/home/_"), tab.click("text=Go")]);
      expect(producer.requests("performBlockingInteraction")[0].interactionParams.formParameters).toEqual([
        { name: "q", value: "1" },
      ]);
    },
  );
});

test("a head element goes with the first window in the template, whichever answers first", async () => {
  const clientAttributes = [{ name: "javax.portlet.markup.head.element", value: '<script src="/lib.js"/>' }];
  const { open, opened } = gate();
  async function getMarkup({ portletContext: { portletHandle } }) {
    if (portletHandle === "a") await opened;
    else setTimeout(open, 50);
    return { markupContext: { itemString: `<p>${portletHandle}</p>`, clientAttributes } };
  }
  const { text } = await startApp({ handlers: { getMarkup }, windows: [{ id: "a" }, { id: "b" }] });
  expect((await text()).match(/lib\.js|<p>\w/g)).toEqual(["lib.js", "<p>a", "<p>b"]);
});
