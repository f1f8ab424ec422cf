import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describeWith, referencePath } from "../support/needs.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { freePort, listen } from "../support/servers.js";
import { connect, windowRequest } from "./setup.js";

const BIND = "urn:oasis:names:tc:wsrp:v2:bind";
const definitions = (content, namespace = "urn:vendor") =>
  `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:v="urn:vendor"
    xmlns:soap12="http://schemas.xmlsoap.org/wsdl/soap12/" xmlns:b="${BIND}" xmlns:i="urn:oasis:names:tc:wsrp:v2:intf"
    targetNamespace="${namespace}">${content}</definitions>`;
const port = (name, location = `/soap/${name}`, binding = `b:WSRP_v2_${name}_Binding_SOAP`, soap = "soap") =>
  `<port name="p" binding="${binding}"><${soap}:address location="${location}"/></port>`;
const service = (...ports) => `<service name="s">${ports.join("")}</service>`;
const imports = (location, namespace = "urn:vendor") => `<import namespace="${namespace}" location="${location}"/>`;
const MINIMAL = service(port("Markup"), port("ServiceDescription"));

/** A producer that serves these documents, by path; `/wsdl` is the first. */
async function serving(documents) {
  const asked = [];
  const intercept = (request, response) => {
    if (request.method !== "GET") return false;
    asked.push(request.url);
    const document = typeof documents === "function" ? documents(request.url) : documents[request.url];
    if (typeof document === "function") document(response, request);
    else response.writeHead(document ? 200 : 404).end(document);
    return true;
  };
  return Object.assign(await scriptedProducer({ intercept }), { asked });
}

async function expectToRender(producer, options) {
  const client = await connect(producer, options);
  expect((await client.getMarkup(windowRequest())).markupContext.itemString).toBe("<p>Markup of a</p>");
  return client;
}

describeWith(["reference"], "the WSDLs that vendors publish", () => {
  async function vendor(file) {
    const documents = {};
    const producer = await serving(documents);
    documents["/wsdl"] = readFileSync(referencePath("vendor-wsdl", file), "utf8").replace(
      /(location=")https?:\/\/[^/"]+/gi,
      `$1${producer.url}/soap`,
    );
    return producer;
  }

  test.each([
    ["both-services.wsdl", 2, true],
    ["dot-net-composite.wsdl", 2, true],
    ["extra-ports.wsdl", 2, true],
    ["missing-registration-non-std-ns.wsdl", 2, false],
    ["simplev1.wsdl", 1, true],
    ["simplev2.wsdl", 2, true],
  ])("%s is read with no import fetched", async (file, version, registers) => {
    const producer = await vendor(file);
    const client = await expectToRender(producer);
    expect([client.version, client.supports("register"), producer.asked]).toEqual([version, registers, ["/wsdl"]]);
  });

  test("missing-mandatory.wsdl is refused", async () => {
    await expect(connect(await vendor("missing-mandatory.wsdl"))).rejects.toThrow(
      "the WSDL has no ServiceDescription port for WSRP 2.0",
    );
  });
});

test("2.0 is preferred, and either version can be chosen", async () => {
  const producer = await scriptedProducer({ versions: [1, 2] });
  await expectToRender(producer);
  await expectToRender(producer, { version: "1" });
  expect(producer.calls.map((call) => call.version)).toEqual([2, 1]);
  producer.versions = [1];
  await expect(connect(producer, { version: 2 })).rejects.toThrow("the WSDL has no WSRP 2.0 port");
});

test("standard imports are never fetched, and two ports are enough", async () => {
  const elsewhere = await serving({});
  const producer = await serving({ "/wsdl": definitions(imports(`${elsewhere.url}/bindings.wsdl`, BIND) + MINIMAL) });
  const client = await expectToRender(producer);
  expect(elsewhere.asked).toEqual([]);
  await expect(client.register({})).rejects.toMatchObject({
    kind: "unsupported",
    message: expect.stringContaining("no Registration port"),
  });
});

test("a vendor's own bindings are known by their port types, across imports that form a cycle", async () => {
  const names = ["Markup", "ServiceDescription"];
  const producer = await serving({
    "/wsdl": definitions(
      imports("gone.wsdl") +
        imports("sub/bindings.wsdl") +
        service(...names.map((name) => port(name, undefined, `v:${name}`))),
    ),
    "/sub/bindings.wsdl": definitions(
      imports("../wsdl") + names.map((name) => `<binding name="${name}" type="i:WSRP_v2_${name}_PortType"/>`).join(""),
    ),
  });
  await expectToRender(producer);
  expect(producer.asked).toEqual(["/wsdl", "/gone.wsdl", "/sub/bindings.wsdl"]);
});

test("SOAP 1.2 ports are passed over, and the WSDL's own scheme is preferred", async () => {
  const others = service(
    port("Markup", "/twelve", undefined, "soap12"),
    port("Markup", `https://127.0.0.1:${await freePort()}/`),
  );
  await expectToRender(await serving({ "/wsdl": definitions(others + MINIMAL) }));
});

test("the addresses of one node behind a balancer are overridden all at once, or one by one", async () => {
  const producer = await scriptedProducer();
  const text = producer.wsdlText(`https://127.0.0.1:${await freePort()}`);
  producer.wsdlText = () => text;
  await expect(expectToRender(producer)).rejects.toMatchObject({ kind: "unreachable" });
  await expectToRender(producer, { endpoints: { origin: producer.url } });
  await expectToRender(producer, { endpoints: { markup: `${producer.url}/soap/other?x=1` } });
  expect(producer.calls.map((call) => call.url)).toEqual(["/soap/Markup", "/soap/other?x=1"]);
});

test.each([
  ["with a byte-order mark", `\ufeff${definitions(MINIMAL)}`],
  ["in UTF-16", Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>${definitions(MINIMAL)}`, "utf16le")],
  ["compressed", (response) => response.setHeader("content-encoding", "gzip").end(gzipSync(definitions(MINIMAL)))],
])("a WSDL %s is read", async (_, document) => {
  await expectToRender(await serving({ "/wsdl": document }));
});

test("redirects are followed, and credentials stay with the WSDL's origin", async () => {
  const seen = [];
  const target = await scriptedProducer({
    intercept: ({ url, headers }) => void seen.push([url, headers.authorization]),
  });
  const front = await listen((request, response) => {
    seen.push(["front", request.headers.authorization]);
    response.writeHead(302, { location: target.wsdl }).end();
  });
  await connect({ wsdl: front.url }, { basic: { username: "a", password: "b" } });
  expect(seen).toEqual([
    ["front", "Basic YTpi"],
    ["/wsdl", undefined],
  ]);
});

test.each([
  ["a missing file", {}, {}, /answered HTTP 404/],
  ["a web page", { "/wsdl": "<!DOCTYPE html><html><body>Sign in" }, {}, /is a web page, not a WSDL/],
  ["other XML", { "/wsdl": "<portlet-app/>" }, {}, /not a WSDL: its root element is "portlet-app"/],
  ["ill-formed XML", { "/wsdl": "<definitions>\n<a></b>" }, {}, /line 2/],
  ["a DOCTYPE", { "/wsdl": `<!DOCTYPE definitions [<!ENTITY a "b">]>${definitions(MINIMAL)}` }, {}, /DOCTYPE/],
  ["another kind of service", { "/wsdl": definitions(service(port("X", "/x", "v:Other"))) }, {}, /no WSRP port/],
  [
    "a placeholder address",
    { "/wsdl": definitions(service(port("Markup", "REPLACE_WITH_ACTUAL_URL"), port("ServiceDescription"))) },
    {},
    /set endpoints.markup/,
  ],
  [
    "a needed import that is missing",
    { "/wsdl": definitions(imports("service.wsdl")) },
    {},
    /service.wsdl answered HTTP 404/,
  ],
  ["a size past the limit", { "/wsdl": definitions(MINIMAL) }, { wsdlBytes: 200 }, /limits.wsdlBytes/],
  ["endless imports", (url) => definitions(imports(`${url}x`)), { wsdlImportDepth: 3 }, /limits.wsdlImportDepth/],
  [
    "too many imports",
    (url) => definitions([..."abcd"].map((c) => imports(url + c)).join("")),
    { wsdlImports: 3 },
    /limits.wsdlImports/,
  ],
  [
    "endless redirects",
    () => (response) => response.writeHead(301, { location: "/wsdl" }).end(),
    { wsdlRedirects: 2 },
    /limits.wsdlRedirects/,
  ],
])("%s is refused, with the cause", async (_, documents, limits, message) => {
  const producer = await serving(documents);
  await expect(connect(producer, { limits })).rejects.toThrow(message);
  expect(producer.asked.length).toBeLessThanOrEqual(4);
});

test.each([
  [{ wsdl: "ftp://127.0.0.1/" }, "wsdl: expected an http or https URL"],
  [{ wsdl: "http://a:secret@127.0.0.1:1/" }, "wsdl: put the user and password under basic"],
  [{ timeout: 3 }, "timeout: unknown key; did you mean timeoutSeconds?"],
  [{ version: 3 }, "version: expected 1 or 2"],
  [
    { basic: { username: "a", password: { env: "WSRP_TEST_UNSET" } } },
    "the environment variable WSRP_TEST_UNSET is not set",
  ],
  [{ tls: { ca: "no-such.pem" } }, /tls.ca: not PEM text, nor a file/],
  [{ tls: { key: "key.pem" } }, "tls: give both certificate and key"],
])("the options %j are refused", async (options, message) => {
  await expect(connect({ wsdl: "http://127.0.0.1:1/" }, options)).rejects.toThrow(message);
});
