import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { gunzipSync, gzipSync } from "node:zlib";
import { describeWith, referencePath } from "../support/needs.js";
import { script, startLab } from "./lab.js";

const envelope = (body) =>
  `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>${body}</e:Body></e:Envelope>`;
const V2 = 'xmlns="urn:oasis:names:tc:wsrp:v2:types"';

let consumer, action;
beforeAll(async () => {
  consumer = (await startLab({ limits: { requestBytes: 50_000, xmlDepth: 20, xmlNodes: 500 } })).consumer();
  action = consumer.xml("performBlockingInteraction", {
    ...consumer.window().request(),
    interactionParams: {
      portletStateChange: "readOnly",
      formParameters: [{ name: "a", value: "é" }],
      uploadContexts: [{ mimeType: "text/plain", uploadData: Buffer.from("raw") }],
    },
  });
});

describe("a request that cannot be used gets a fault that names the cause", () => {
  test.each(
    [
      ["nothing", "", "ill-formed"],
      ["ill-formed XML", "<a><b></a>", "ill-formed XML at line 1"],
      ["a DOCTYPE", `<!DOCTYPE a [<!ENTITY b "c">]>${envelope("<a/>")}`, "DOCTYPE"],
      ["no envelope", "<html/>", "expected a SOAP 1.1 Envelope"],
      ["an unknown operation", envelope(`<explode ${V2}/>`), 'unknown operation "explode"'],
      ["2.0's operation in 1.0", envelope(`<getResource ${V2.replace("v2", "v1")}/>`), "in WSRP 1.0"],
      ["a missing field", envelope(`<getMarkup ${V2}/>`), "getMarkup/portletContext is missing"],
      ["too deep", envelope("<a>".repeat(30) + "</a>".repeat(30)), "more than 20 elements deep"],
      ["too many elements", envelope("<a/>".repeat(600)), "more than 500 elements"],
      ["too large", envelope(" ".repeat(3_000_000)), "limit of 50000 bytes"],
      ["too large, in chunks", () => Readable.from(Array(100).fill(" ".repeat(10_000))), "limit of 50000 bytes"],
      ["too large once unzipped", gzipSync(" ".repeat(1e7)), "limit of 50000 bytes", { "content-encoding": "gzip" }],
      ["bad gzip", "plain", "not valid gzip", { "content-encoding": "gzip" }],
      ["an unknown charset", "<a/>", "klingon", { "content-type": "text/xml; charset=klingon" }],
    ].map(([name, body, cause, headers]) => ({ name, body, cause, headers })),
  )("$name", async ({ body, cause, headers }) => {
    const response = await consumer.post(typeof body === "function" ? body() : body, headers);
    expect(response.status).toBe(500);
    expect(() => consumer.read("getMarkup", response)).toThrow(cause);
    expect(String(response.bytes)).not.toMatch(/\bat .*:\d+:\d+/);
  });
});

describe("requests are read", () => {
  const mtom = () =>
    [
      "--b\r\nContent-Type: application/xop+xml; charset=utf-8\r\nContent-ID: <root>\r\n",
      action.replace("cmF3", '<Include xmlns="http://www.w3.org/2004/08/xop/include" href="cid:file"/>'),
      "--b\r\nContent-ID: <file>\r\n\r\nraw\r\n--b--",
    ].join("\r\n");

  test.each([
    ["in gzip", () => gzipSync(action), { "content-encoding": "gzip" }],
    ["in UTF-16", () => Buffer.from(`\ufeff${action}`, "utf16le"), { "content-type": "text/xml; charset=utf-16" }],
    ["in Latin-1", () => Buffer.from(action, "latin1"), { "content-type": "text/xml; charset=ISO-8859-1" }],
    ["in MTOM", mtom, { "content-type": 'multipart/related; type="application/xop+xml"; start="<root>"; boundary=b' }],
    ["in chunks", () => Readable.from([action.slice(0, 99), action.slice(99)]), {}],
    [
      "by their body, whatever the SOAPAction",
      () => action,
      { soapaction: '"urn:oasis:names:tc:wsrp:v2:importPortlet"' },
    ],
    [
      "with nil as 1, or nillable parts left out",
      () => action.replace('nil="true"', 'nil="1"').replace('<w:userContext xsi:nil="true"/>', ""),
      {},
    ],
    [
      "with padded handles, vendor extensions, empty state and xsi:type",
      () =>
        action
          .replace(
            "<w:performBlockingInteraction>",
            '<w:performBlockingInteraction xsi:type="w:performBlockingInteraction">',
          )
          .replace(
            "lab.Scripted</w:portletHandle>",
            '\n lab.Scripted\n</w:portletHandle><w:portletState/><w:extensions><v:x xmlns:v="urn:v"/></w:extensions>',
          )
          .replace("</w:runtimeContext>", '<w:sessionParams sessionID=""/></w:runtimeContext>'),
      {},
    ],
  ])("%s", async (_, body, headers) => {
    let got;
    script((request) => void (got = [request.getParameter("a"), String(request.getBody())]));
    const response = await consumer.post(body(), headers);
    expect([response.status, Number(response.headers["content-length"]), got]).toEqual([
      200,
      response.bytes.length,
      ["é", "raw"],
    ]);
  });
});

test.each([10, 200_000])("a reply of %d characters is compressed when asked", async (size) => {
  script((_, response) => response.write("é".repeat(size)));
  const post = (encoding) =>
    consumer.post(consumer.xml("getMarkup", consumer.window().request()), { "accept-encoding": encoding });
  const [zipped, plain] = [await post("deflate, gzip;q=0.5"), await post("gzip;q=0, br")];
  expect([zipped.headers["content-encoding"], plain.headers["content-encoding"]]).toEqual(["gzip", undefined]);
  expect(gunzipSync(zipped.bytes).equals(plain.bytes)).toBe(true);
});

describeWith(["reference"], "the requests of the OASIS primer", () => {
  test("register, render and act", async () => {
    const old = consumer.with({ version: 1 });
    const primer = (name) => readFileSync(referencePath("messages", `primer-${name}.xml`), "utf8");
    const { registrationHandle } = old.read("register", await old.post(envelope(primer("04-register"))));
    const adapted = (name) =>
      envelope(
        primer(name)
          .replace("CIncRegnHandle", registrationHandle)
          .replace("portfolioManager", "lab.Scripted")
          .replace(/<urn:sessionID>.*/, ""),
      );
    script((request, response) =>
      response.write ? response.write("shown") : response.setRenderParameter("s", request.getParameter("symbol")),
    );
    expect(old.read("getMarkup", await old.post(adapted("12-getMarkup"))).markupContext.itemString).toBe("shown");
    const acted = old.read("performBlockingInteraction", await old.post(adapted("14-performBlockingInteraction")));
    expect(acted.updateResponse.navigationalContext.opaqueValue).toBe("p_s-PINC");
  });
});
