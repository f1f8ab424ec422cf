// A portal in this process, in front of a scripted producer.
import { createPortal } from "../../consumer/portal/portal.js";
import { portalSettings } from "../../consumer/portal/settings.js";
import { noMetrics } from "../../src/observe/metrics.js";
import { parseSettings } from "../../src/settings/parse.js";
import { onCleanup } from "../support/cleanup.js";
import { recordingLog } from "../support/logs.js";
import { listen } from "../support/servers.js";
import { tempStore } from "../support/stores.js";

export const place = (id, more = {}) => ({ id, producer: "p", portlet: id, ...more });

export const homePage = (ids, more = {}) => ({
  name: "home",
  title: "Home",
  public: true,
  columns: [ids.map((id) => (typeof id === "string" ? place(id) : id))],
  ...more,
});

/** Whoever the cookie `wsrp_test` names is signed in, with that name as their one role. */
const cookieIdentity = {
  async identify({ headers }) {
    const id = /wsrp_test=([\w-]+)/.exec(headers.cookie ?? "")?.[1];
    return id && { id, displayName: id, roles: [id], administrator: id === "administrator" };
  },
  links: () => ({}),
};

/** `settings.producer` adds to the settings of the one producer, `p`. */
export async function testPortal(producer, { producer: more, ...settings } = {}, host = {}) {
  const { log, entries } = recordingLog();
  const values = {
    producers: producer ? [{ name: "p", wsdl: producer.wsdl, timeoutSeconds: 60, ...more }] : [],
    pages: [homePage(["a", "b"])],
    ...settings,
  };
  const store = host.store ?? (await tempStore({}));
  const parts = { store, log, metrics: noMetrics, baseFolder: process.cwd(), trustProxy: false, ...host };
  const identity = { ...cookieIdentity };
  const portal = await createPortal(parseSettings(portalSettings, values, "test"), parts, identity);
  onCleanup(() => portal.close());
  /** Listeners that a test puts on the portal's origin, by path. */
  const ownPaths = {};
  const { url, port, close } = await listen((request, response) =>
    (ownPaths[request.url] ?? portal.listener)(request, response),
  );
  const get = (path, headers = {}, init = {}) => fetch(new URL(path, url), { headers, redirect: "manual", ...init });
  const html = async (path = "/pages/home", headers = {}) => (await get(path, headers)).text();
  return { portal, store, identity, ownPaths, url, port, close, get, html, logged: entries };
}

/** Each window's state, in the order in which the windows were sent. */
export const statesIn = (html) =>
  Object.fromEntries(
    [...html.matchAll(/data-window="([^"]+)" data-state="(\w+)"/g)].map(([, id, state]) => [id, state]),
  );

export const sectionOf = (html, id) => new RegExp(`<section data-window="${id}".*?</section>\\n`, "s").exec(html)?.[0];

export const cookieFrom = (response) =>
  response.headers
    .getSetCookie()
    .map((cookie) => cookie.split(";")[0])
    .join("; ");

/** Reads a streamed body as far as asked. */
export function streamOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  return async (until) => {
    for (let chunk; !text.includes(until); text += chunk.value) {
      chunk = await reader.read();
      if (chunk.done) throw new Error(`The body ended without ${until}: ${text}`);
    }
    return text;
  };
}

/** A promise for a handler to wait on, until the test calls its `open`. */
export function gate() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open });
}

export const token = (type, fields = "") => `wsrp_rewrite?wsrp-urlType=${type}${fields}/wsrp_rewrite`;

/** Scripts getMarkup by portlet: each is a string, or a handler. */
export const byPortlet = (portlets) => (request, call) => {
  const answer = portlets[request.portletContext.portletHandle];
  return typeof answer === "function" ? answer(request, call) : answer;
};

export const callsFor = (producer, handle, operation = "getMarkup") =>
  producer.requests(operation).filter((request) => request.portletContext.portletHandle === handle);
