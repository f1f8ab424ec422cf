import { serviceWsdl } from "../../src/protocol/wsdl/definitions.js";
import { makeCertificates } from "../client/certificates.js";
import { anchor, linksOf, startHost, visitorOf } from "../page/page-host.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { homePage, testPortal } from "./setup.js";

const portlets = ["a", { portletHandle: "b", defaultMarkupSecure: true }];
const handlers = { getMarkup: () => anchor("render", { secureURL: "true" }) };

test("secure URLs and secure portlets use the markup port's https address, where the WSDL lists one", async () => {
  const files = makeCertificates();
  const secure = await scriptedProducer({ tls: files.serving("server"), handlers });
  const plain = await scriptedProducer({ portlets, handlers });
  const ports = [
    ["ServiceDescription", plain],
    ["Markup", plain],
    ["Markup", secure],
  ].map(([port, { url }], i) => ({ version: 2, port, name: port + i, address: `${url}/soap/${port}` }));
  plain.wsdlText = () => serviceWsdl(ports, `${plain.url}/standard/`);
  const settings = { tls: { ca: files.path("ca.pem") } };
  const host = await startHost({ producers: { p: plain }, windows: ["a", "b"], settings });
  const visitor = visitorOf(host, { secure: true });
  const asked = (producer) => producer.requests("getMarkup").map((it) => it.portletContext.portletHandle);

  const { a } = await visitor.view();
  expect([asked(plain), asked(secure)]).toEqual([["a"], ["b"]]);
  await visitor.view(linksOf(a)[0]);
  expect([asked(plain), asked(secure).sort()]).toEqual([["a"], ["a", "b", "b"]]);
});

test("one secure portlet moves its page to secureOrigin, and never in a circle", async () => {
  const producer = await scriptedProducer({ portlets });
  const pages = [homePage(["a", "b"]), homePage(["a"], { name: "plain" })];
  const { get, portal } = await testPortal(producer, { pages, secureOrigin: "https://127.0.0.1:8443" });
  await portal.engine.producers.get("p").client.ready();
  expect((await get("/pages/home/a.medit")).headers.get("location")).toBe("https://127.0.0.1:8443/pages/home/a.medit");
  expect((await get("/pages/plain")).status).toBe(200);
  expect((await get("/pages/home", { "x-forwarded-proto": "https" })).status).toBe(200);
});

test.each([
  [{ publicUrl: "http://portal.invalid" }, "portal.invalid"],
  [{ trustProxy: true }, "proxy.invalid"],
  [{}, "127.0.0.1"],
])("with %j, a secure URL names the host that the browser knows", async (host, name) => {
  const { html } = await testPortal(await scriptedProducer({ handlers }), {}, host);
  expect(await html("/pages/home", { "x-forwarded-host": "proxy.invalid" })).toContain(`href="https://${name}`);
});

test("a post to a resource from the public origin is our own, though a proxy has changed the Host header", async () => {
  const producer = await scriptedProducer({
    handlers: { getMarkup: () => anchor("resource", { url: "/cart" }) },
    http: (_, response) => response.end(),
  });
  const { html, get } = await testPortal(producer, {}, { publicUrl: "http://portal.invalid" });
  const [, url] = /href="([^"]*@resource[^"]*)"/.exec(await html());
  const statusFrom = async (origin) => (await get(url, { origin }, { method: "POST" })).status;
  expect([await statusFrom("http://portal.invalid"), await statusFrom("http://other.invalid")]).toEqual([200, 403]);
});
