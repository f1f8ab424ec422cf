// The smallest host of the engine: it answers a view with its windows' results as JSON.
import { PageEngine } from "../../consumer/page/index.js";
import { pageLimits } from "../../consumer/page/model/limits.js";
import { PageError } from "../../consumer/page/model/page-error.js";
import { producerSettings } from "../../consumer/page/model/producer-settings.js";
import { pageSettings } from "../../consumer/page/model/settings.js";
import { noMetrics } from "../../src/observe/metrics.js";
import { onCleanup } from "../support/cleanup.js";
import { recordingLog } from "../support/logs.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { listen } from "../support/servers.js";
import { tempStore } from "../support/stores.js";

export const token = (type, parameters = {}, separator = "&") =>
  [`wsrp_rewrite?wsrp-urlType=${type}`]
    .concat(Object.entries(parameters).map(([name, value]) => `wsrp-${name}=${encodeURIComponent(value)}`))
    .join(separator) + "/wsrp_rewrite";

export const anchor = (type, parameters) => `<a href="${token(type, parameters, "&amp;")}">link</a>`;
export const linksOf = (window) => [...window.markup.matchAll(/href="([^"]*)"/g)].map((match) => match[1]);

async function answer(host, request, response) {
  const extra = JSON.parse(decodeURIComponent(request.headers["x-options"] ?? "{}"));
  const path = request.url.slice("/page".length);
  const visit = await host.engine.open(request, response, {
    page: host.page,
    base: "/page",
    path,
    secure: false,
    ...extra,
  });
  if (extra.run) return response.end(JSON.stringify((await host.run(visit, request, response)) ?? null));
  if (visit.kind === "resource") return visit.serveResource();
  if (visit.kind === "action") {
    const { next, ...outcome } = await visit.act();
    return response.end(JSON.stringify(outcome));
  }
  const results = [];
  await visit.render((result) => results.push(result), extra.only);
  const windows = Object.fromEntries(results.map((result) => [result.id, result]));
  response.end(
    JSON.stringify({ ...windows, order: results.map(({ id }) => id), url: visit.url, affected: visit.affected }),
  );
}

/** A window is given by its settings, or by one name for both its id and its portlet. */
export function pageOf(windows, page = {}) {
  const column = windows.map((it) => ({ producer: "p", portlet: it.id ?? it, ...(it.id ? it : { id: it }) }));
  return pageSettings.parse({ name: "home", public: true, columns: [column], ...page });
}

/** `producers` are scripted ones by name, and `settings` adds to the settings of each. */
export async function startHost({ producers, windows = ["a"], page, settings, limits = {}, location, secureOrigin }) {
  const store = await tempStore(location ?? {});
  const { log, text } = recordingLog();
  const counted = [];
  const metrics = { ...noMetrics, counter: () => (_producer, outcome) => counted.push(outcome) };
  const options = { store, log, metrics, baseFolder: ".", limits: pageLimits.parse(limits), secureOrigin };
  const engine = await PageEngine.start(options);
  onCleanup(() => engine.close());
  const host = { engine, store, counted, logged: text, page: pageOf(windows, page) };
  host.setProducer = (name, more) =>
    engine.producers.set(
      producerSettings.parse({ name, wsdl: producers[name].wsdl, timeoutSeconds: 30, ...settings, ...more }),
    );
  for (const name of Object.keys(producers))
    await host
      .setProducer(name)
      .client.ready(30_000)
      .catch(() => {});
  const server = await listen((request, response) =>
    answer(host, request, response).catch((error) => {
      response
        .writeHead(error instanceof PageError ? error.status : 500)
        .end(error instanceof PageError ? error.message : error.stack);
    }),
  );
  host.url = server.url;
  host.rows = (table) => store.db.selectFrom(table).selectAll().execute();
  return host;
}

/** A browser with one cookie. `options` go to the engine, and `via(host)` is the same browser at another instance. */
export function visitorOf(host, options = {}, jar = {}) {
  const request = async (url = "/page", { headers, options: more, ...init } = {}) => {
    const own = {
      "x-options": encodeURIComponent(JSON.stringify({ ...options, ...more })),
      ...(jar.cookie && { cookie: jar.cookie }),
    };
    const response = await fetch(host.url + url, { redirect: "manual", ...init, headers: { ...own, ...headers } });
    jar.cookie = response.headers.get("set-cookie")?.split(";")[0] ?? jar.cookie;
    return response;
  };
  const json = async (url, init) => {
    const response = await request(url, init);
    if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
    return response.json();
  };
  const act = (url, init) => json(url, { method: "POST", ...init });
  return {
    jar,
    request,
    view: json,
    act,
    /** Follows a window's first link, which is an action. */
    actOn: async (id, init) => act(linksOf((await json())[id])[0], init),
    run(work, url) {
      host.run = work;
      return json(url, { options: { run: true } });
    },
    via: (other) => visitorOf(other, options, jar),
    as: (more) => visitorOf(host, { ...options, ...more }, jar),
  };
}

/** One scripted producer named `p`, a host, and a visitor. */
export async function setUp({ handlers, portlets, description, versions, http, ...options } = {}) {
  const script = { handlers, description, http, ...(portlets && { portlets }), ...(versions && { versions }) };
  const producer = await scriptedProducer(script);
  const host = await startHost({ producers: { p: producer }, ...options });
  const another = () => startHost({ producers: { p: producer }, ...options });
  return {
    producer,
    host,
    another,
    visitor: visitorOf(host),
    last: (operation) => producer.requests(operation).at(-1),
  };
}
