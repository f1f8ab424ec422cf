// The WSDL as the consumer gets it, and where the tap will and will not go.
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { WsrpClient } from "../../consumer/index.js";
import { Addresses } from "../../consumer/tap/addresses.js";
import { WsdlLocations } from "../../consumer/tap/wsdl-locations.js";
import { parseXml } from "../../src/protocol/xml/parse.js";
import { codesOf, expectOnly, runProbe } from "../probe/run.js";
import { describeWith, referencePath } from "../support/needs.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { listen } from "../support/servers.js";
import { rawConnection, startTap, windowRequest } from "./setup.js";

const serving = (producer, path, body, headers = {}, status = 200) => {
  producer.intercept = (request, response) => request.url === path && response.writeHead(status, headers).end(body);
};

test("a probe through the tap meets nothing but the tap, and neither finds anything", async () => {
  const tap = await startTap((await scriptedProducer({ versions: [1, 2] })).wsdl);
  const report = await runProbe(tap);
  expect([report.findings, report.imports.length]).toEqual([[], 7]);
  expect((await tap.report(30)).findings).toEqual([]);
});

const text = (origin) =>
  `<?xml version="1.0"?>\r\n<!-- é <address location="http://producer.invalid/old"/> -->\r\n` +
  `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" targetNamespace="http://producer.invalid/ns">` +
  `<import location='${origin}/a?wsdl=1&amp;b=%20'/><import location="b.wsdl"/><s:include xmlns:s="s" schemaLocation = "${origin}/c.xsd"/>` +
  `<port><address\n location="${origin}/markup"/><EndpointReference><Address>${origin}/markup</Address></EndpointReference></port></definitions>`;

test.each([
  ["UTF-8 with a mark", (xml) => Buffer.from(`\ufeff${xml}`)],
  ["Latin-1", (xml) => Buffer.from(xml, "latin1")],
  ["UTF-16LE", (xml) => Buffer.from(`\ufeff${xml}`, "utf16le")],
  ["UTF-16BE", (xml) => Buffer.from(`\ufeff${xml}`, "utf16le").swap16()],
  ["XML that is cut short", (xml) => Buffer.from(xml.slice(0, -5))],
  ["gzip", (xml) => Buffer.from(xml), gzipSync, { "content-encoding": "gzip", etag: '"1"' }],
])(
  "a WSDL in %s has its addresses changed, and no other byte",
  async (_, encode, compress = (bytes) => bytes, headers = {}) => {
    const producer = await scriptedProducer();
    serving(producer, "/wsdl", compress(encode(text(producer.url))), headers);
    const tap = await startTap(producer.wsdl);
    const reply = await tap.fetch(tap.wsdl);
    expect([reply.bytes, reply.headers.get("etag")]).toEqual([encode(text(tap.url)), null]);
  },
);

test("the addresses are those by which the consumer knows the tap", async () => {
  const tap = await startTap((await scriptedProducer()).wsdl);
  const consumer = rawConnection(tap.port);
  consumer.write("GET /wsdl HTTP/1.1\r\nHost: tap.example:81\r\n\r\n");
  await consumer.until('location="http://tap.example:81/soap/Markup"');
  expect((await tap.fetch(tap.wsdl, { headers: { "x-forwarded-proto": "https" } })).text).toContain(
    `"https://127.0.0.1:${tap.port}/soap/Markup"`,
  );
});

test("a WSDL that is too large to hold passes as it is, with a warning", async () => {
  const producer = await scriptedProducer();
  const large = producer.wsdlText() + " ".repeat(9 * 1024 ** 2);
  serving(producer, "/wsdl", large);
  const tap = await startTap(producer.wsdl);
  expect((await tap.fetch(tap.wsdl)).text === large).toBe(true);
  expectOnly(await tap.report(), "warning wsdl-unchanged", /too large/);
});

test("ports on another origin are led through the tap under their own paths", async () => {
  const [front, node] = [await scriptedProducer(), await scriptedProducer()];
  serving(front, "/wsdl", node.wsdlText());
  const tap = await startTap(front.wsdl);
  const client = await WsrpClient.connect({ wsdl: tap.wsdl });
  await client.getMarkup(windowRequest());
  await client.close();
  expect([front.calls, node.calls.map(({ url, headers }) => headers.host + url)]).toEqual([
    [],
    [`127.0.0.1:${node.port}/soap/Markup`],
  ]);
  const report = await tap.report(2);
  expect(report.calls[1]).toMatchObject({ operation: "getMarkup", path: "/soap/Markup" });
  expectOnly(report, "warning address-differs", /another port number/);
  // Imports on a port's origin are the producer's too, and so are the imports in them.
  expect((await runProbe(tap)).imports.map(({ outcome }) => outcome)).toEqual(Array(4).fill("loaded"));
});

test("an import on another origin is left to the consumer, unless the tap is told to follow", async () => {
  const [producer, library] = [await scriptedProducer(), await scriptedProducer()];
  serving(producer, "/wsdl", library.wsdlText(producer.url));
  const tap = await startTap(producer.wsdl);
  expect((await tap.fetch(tap.wsdl)).text).toContain(`"${library.url}/standard/`);
  expectOnly(await tap.report(), "note import-not-followed", /--follow/);
  const following = await startTap(producer.wsdl, { follow: true });
  expect(await runProbe(following)).toMatchObject({ findings: [], imports: Array(4).fill({ outcome: "loaded" }) });
});

test("a redirect of the WSDL stays in the tap on the producer's origin, and on another only with --follow", async () => {
  const [producer, other] = [await scriptedProducer(), await scriptedProducer()];
  const portAfter = async (target, options) => {
    serving(producer, "/old", "", { location: target.wsdl }, 302);
    const tap = await startTap(`${producer.url}/old`, options);
    const location = (await tap.fetch(tap.wsdl)).headers.get("location");
    const isLed = location.startsWith(tap.url) && (await tap.fetch(location)).text.includes(`${tap.url}/soap/Markup`);
    return [isLed, codesOf(await tap.report())];
  };
  expect(await portAfter(producer)).toEqual([true, []]);
  expect(await portAfter(other)).toEqual([false, ["warning wsdl-elsewhere"]]);
  expect(await portAfter(other, { follow: true })).toEqual([true, ["warning address-differs"]]);
});

test("no request can send the tap to an origin that the operator's WSDL does not name", async () => {
  const visits = [];
  const stranger = await listen((request, response) => visits.push(request.url) && response.end());
  const producer = await scriptedProducer();
  // Like Liferay's, this WSDL names whichever host it is asked to.
  producer.intercept = ({ url, headers }, response) =>
    url.startsWith("/wsdl") &&
    response.end(producer.wsdlText(url.includes("?") || headers["x-forwarded-host"] ? stranger.url : undefined));
  const tap = await startTap(producer.wsdl);
  const host = `127.0.0.1:${stranger.port}`;
  await tap.fetch(`/wsdl?hostname=${host}`);
  await tap.fetch("/wsdl", { headers: { "x-forwarded-host": host } });
  await tap.fetch(`/wsdl?hostname=${host}`);
  for (const target of [`/x?wsrp-tap=http-127.0.0.1-${stranger.port}`, `${stranger.url}/x`, `//${host}/x`, "*"]) {
    const consumer = rawConnection(tap.port);
    consumer.write(`GET ${target} HTTP/1.1\r\nHost: ${host}\r\n\r\n`);
    await consumer.until("404");
  }
  const tunnel = rawConnection(tap.port);
  tunnel.write(`CONNECT ${host} HTTP/1.1\r\nHost: ${host}\r\n\r\n`);
  await tunnel.closed;
  expect(visits).toEqual([]);
});

test("any address that is led through the tap comes out as itself", () => {
  const check = (path, query, origin) => {
    const url = new URL(`${origin}/${path}${query && `?${query}`}`);
    const addresses = new Addresses(new URL("http://a.invalid/wsdl"), false);
    addresses.admitPort(url);
    const document = new WsdlLocations(Buffer.from("<definitions><address location='x'/></definitions>"), undefined);
    const written = parseXml(String(document.replace(() => addresses.through(url, "http://tap")))).firstChild;
    expect(addresses.destinationOf(written.attribute("location").slice("http://tap".length)).url.href).toBe(url.href);
  };
  const origins = fc.constantFrom("http://a.invalid", "https://a.invalid", "http://[::1]:81");
  fc.assert(fc.property(fc.webPath(), fc.webQueryParameters(), origins, check));
});

describeWith(["reference"], "vendors' WSDLs", () => {
  test("have every address found that a parser finds", () => {
    const locationsIn = (element) => [
      ...(/^(address|import|include)$/.test(element.name)
        ? [element.attribute("location") ?? element.attribute("schemaLocation") ?? []].flat()
        : []),
      ...element.children.flatMap(locationsIn),
    ];
    for (const name of readdirSync(referencePath("vendor-wsdl"))) {
      const bytes = readFileSync(referencePath("vendor-wsdl", name));
      const found = new WsdlLocations(bytes, undefined).locations.map(({ value }) => value);
      expect(found).toEqual(locationsIn(parseXml(String(bytes))).map((value) => value.trim()));
    }
  });
});
