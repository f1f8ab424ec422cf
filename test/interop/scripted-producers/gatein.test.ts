// A producer scripted from the source of GateIn WSRP 2.x. It is not GateIn.
import { gzipSync } from "node:zlib";
import { token } from "../../page/page-host.js";
import { codesOf, runProbe } from "../../probe/run.js";
import { fault, markup, scriptedProducer } from "../../support/scripted-producer.js";
import { Browser, field, portalFor, servletSessions } from "./journey.js";

const PICKED = "{urn:shop}picked";
const WINDOWS = { list: "/shop.List", cart: "/shop.Cart" };
/** It writes its own inner address into URLs. Nothing listens there. */
const INNER = "http://127.0.0.1:9";

const headElement = (xml) => ({
  name: "javax.portlet.markup.head.element",
  value: `<?xml version="1.0" encoding="UTF-8" standalone="no"?>${xml}`,
});

async function gateIn({ requiresRegistration = true } = {}) {
  const { sessionOf, find, sessions } = servletSessions();
  const consumers = new Map();
  const checked = (handler) => (request, call) => {
    const { locales } = request.markupParams ?? request.resourceParams;
    if (![...consumers.values()].includes(request.registrationContext.registrationHandle))
      fault("InvalidRegistration")();
    if (request.runtimeContext.sessionParams?.sessionID) fault("OperationFailed", "GateIn sends no session ids")();
    if (locales.some((locale) => !/^[a-z]{2}(-[A-Z]{2})?$/.test(locale))) fault("UnsupportedLocale")();
    return handler(request, sessionOf(call));
  };
  const file = (path) => token("resource", { url: INNER + path, requiresRewrite: "true" }, "&amp;");
  const producer = await scriptedProducer({
    portlets: [
      { portletHandle: WINDOWS.list, publishedEvents: [PICKED] },
      { portletHandle: WINDOWS.cart, handledEvents: [PICKED] },
    ],
    description: { requiresRegistration },
    http(request, response) {
      if (request.url === "/shop/leave") return response.writeHead(302, { location: token("render") }).end();
      response.setHeader("content-type", "text/javascript").end(`// ${request.url} ${find(request.headers)?.item}`);
    },
    handlers: {
      register({ registrationData: { consumerName, consumerAgent } }) {
        if (consumers.has(consumerName) || !/\..*\../.test(consumerAgent))
          fault("OperationFailed", `Could not register consumer named '${consumerName}'`)();
        return { registrationHandle: consumers.set(consumerName, `secret${consumers.size}handle`).get(consumerName) };
      },
      deregister: () => (requiresRegistration ? {} : fault("OperationFailed", "registration is not required")()),
      releaseSessions: fault("OperationFailed"),
      getMarkup: checked(({ portletContext, markupParams, registrationContext }, session) => {
        const clientAttributes = [headElement(`<script src="${file("/shop/shop.js")}" type="text/javascript"/>`)];
        const served = `${INNER}/shop/served?registration=${registrationContext.registrationHandle}`;
        const html =
          portletContext.portletHandle === WINDOWS.cart
            ? `<p>Cart: ${session.item ?? "empty"} (${markupParams.navigationalContext?.opaqueValue})</p>`
            : `<p>In ${markupParams.locales[0]}</p><form method="post" action="${token("blockingAction")}"></form>
              <a href="${token("resource", { url: served, requiresRewrite: "false", resourceID: "_gtn_resid_" })}">Served</a>
              <a href="${token("resource", { url: served, resourceID: "menu", preferOperation: "true" })}">Menu</a>
              <a href="${file("/shop/leave")}">Leave</a>`;
        return markup(html, { clientAttributes, useCachedItem: false });
      }),
      performBlockingInteraction: checked(({ interactionParams }, session) => {
        session.item = field(interactionParams.formParameters, "item");
        return { updateResponse: { events: [{ name: PICKED }, { name: PICKED }] } };
      }),
      handleEvents: checked(({ eventParams }) => {
        if (eventParams.events.length > 1) fault("OperationNotSupported")();
        return { updateResponse: { navigationalContext: { opaqueValue: "JBPNSrO0ABXc*" } } };
      }),
      getResource: checked(() => ({
        resourceContext: {
          mimeType: "text/html",
          itemBinary: gzipSync(`<a href="${token("render", { navigationalState: "menu" })}">`),
          requiresRewriting: true,
          clientAttributes: [{ name: "Content-Encoding", value: "gzip" }],
        },
      })),
    },
  });
  const { wsdlText } = producer;
  return Object.assign(producer, { sessions, consumers, wsdlText: () => wsdlText(INNER) });
}

const behindBalancer = (producer) => ({ endpoints: { origin: producer.url } });

test("a visitor's journey through GateIn's portlets, from one of two portals", async () => {
  const producer = await gateIn();
  const portals = [];
  for (const language of ["en,fil", "es-419"]) {
    portals.push(await portalFor(producer, WINDOWS, behindBalancer(producer)));
    const page = await new Browser(portals.at(-1), { "accept-language": language }).open();
    expect(page).toContain(`In ${language.slice(0, 2)}<`);
  }
  expect(producer.consumers.size).toBe(2);

  producer.sessions.clear();
  const browser = new Browser(portals[1], { "accept-language": "zh-Hans-CN" });
  expect(await browser.open()).toContain("In zh-CN<");
  expect(browser.page).not.toContain("<?xml");
  const scripts = [...browser.page.matchAll(/<script [^>]*src="([^"]*@resource[^"]*)"[^>]*><\/script>/g)];
  expect(scripts).toHaveLength(1);
  expect(scripts[0].index).toBeLessThan(browser.page.search(/<p>(In |Cart)/));
  expect(await browser.submit("list", { item: "tea" })).toContain("Cart: tea (JBPNSrO0ABXc*)");
  expect(producer.sessions.size).toBe(1);
});

test("GateIn's resources come from behind its balancer, rewritten, and do not show our registration", async () => {
  const producer = await gateIn();
  const browser = new Browser(await portalFor(producer, WINDOWS, behindBalancer(producer)));
  await browser.open();
  await browser.submit("list", { item: "tea" });
  expect(await (await browser.download("list", "Served")).text()).toBe(
    "// /shop/served?registration=secret0handle tea",
  );
  const parts = browser.href("list", "Served").split(/[./~]/);
  expect(parts.map((part) => Buffer.from(part, "base64url")).join()).not.toContain("secret0handle");
  expect(await (await browser.download("list", "Menu")).text()).toMatch(/^<a href="\/pages\/home\/.*list\.nmenu">$/);
  expect((await browser.download("list", "Leave")).headers.get("location")).toMatch(/\/pages\/home/);
});

test("a GateIn that needs no registration is found sound, however often it is probed", async () => {
  const producer = await gateIn({ requiresRegistration: false });
  for (let i = 0; i < 2; i++) {
    const report = await runProbe(producer, behindBalancer(producer));
    expect([report.sound, codesOf(report)]).toEqual([true, ["warning registration-left"]]);
  }
});
