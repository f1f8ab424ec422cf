import { anchor, linksOf, setUp, startHost, visitorOf } from "../page/page-host.js";
import { markup, scriptedProducer } from "../support/scripted-producer.js";

const withCookies = (visitor, cookies) => ({
  headers: { cookie: [visitor.jar.cookie, cookies].filter(Boolean).join("; ") },
});

test("only the named cookies go, and only to the producer that names them", async () => {
  const [p, q] = [await scriptedProducer({ description: { requiresInitCookie: "perUser" } }), await scriptedProducer()];
  p.handlers.initCookie = (_, call) => (call.setCookie("JSESSIONID=1", "LtpaToken2=stale"), {});
  const host = await startHost({ producers: { p, q }, windows: ["a", { id: "b", producer: "q" }] });
  await host.setProducer("p", { forwardCookies: ["LtpaToken2"] }).client.ready(30_000);
  const visitor = visitorOf(host);
  await visitor.view("/page", withCookies(visitor, "xLtpaToken2=no; LtpaToken2=YQ==; LtpaToken22=no"));
  const sent = (producer, operation) => producer.callsTo(operation).map((call) => call.headers.cookie);
  expect([sent(p, "initCookie"), sent(p, "getMarkup")]).toEqual([
    ["LtpaToken2=YQ=="],
    ["LtpaToken2=YQ==; JSESSIONID=1"],
  ]);
  expect(sent(q, "getMarkup")).toEqual([undefined]);
  expect(() => host.setProducer("p", { forwardCookies: ["wsrp_sign_in"] })).toThrow("own cookies are never forwarded");
});

test("markup that was cached for one cookie is not shown for another", async () => {
  const cacheControl = { expires: 60, userScope: "wsrp:perUser" };
  const handlers = { getMarkup: (_, call) => markup(`for ${call.headers.cookie}`, { cacheControl }) };
  const { visitor, producer } = await setUp({ handlers, settings: { forwardCookies: ["sso"] } });
  const shown = [];
  for (const cookie of ["sso=a", "sso=a", "sso=b", ""])
    shown.push((await visitor.view("/page", withCookies(visitor, cookie))).a.markup);
  expect([shown, producer.callsTo("getMarkup").length]).toEqual([
    ["for sso=a", "for sso=a", "for sso=b", "for undefined"],
    3,
  ]);
});

test("a resource gets them on the producer's own origin, and is then private", async () => {
  const http = (request, response) =>
    response.setHeader("cache-control", "max-age=60").end(String(request.headers.cookie));
  const other = await scriptedProducer({ http });
  const { visitor, producer } = await setUp({
    http,
    settings: { forwardCookies: ["sso"], resourceOrigins: [other.url] },
  });
  producer.handlers.getMarkup = () =>
    [producer, other].map(({ url }) => anchor("resource", { url: `${url}/file`, requiresRewrite: false })).join("");
  const links = linksOf((await visitor.view()).a);
  const [own, foreign] = await Promise.all(links.map((link) => visitor.request(link, withCookies(visitor, "sso=a"))));
  expect([await own.text(), await foreign.text()]).toEqual(["sso=a", "undefined"]);
  expect(own.headers.get("cache-control")).toContain("private");
});
