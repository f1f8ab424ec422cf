import { deflateRawSync, gzipSync } from "node:zlib";
import { identifyRequest, readRequest, readResponse, writeRequest } from "../../src/protocol/codec.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import { parseEnvelope, readEnvelope, writeEnvelope } from "../../src/protocol/soap/envelope.js";
import { writeFault } from "../../src/protocol/soap/fault.js";
import { decompress } from "../../src/protocol/soap/http-body.js";

const markup = (inner) =>
  writeEnvelope(2, `<w:getMarkupResponse><w:markupContext>${inner}</w:markupContext></w:getMarkupResponse>`);
const readMarkup = (bytes, type) => readResponse(2, "getMarkup", readEnvelope(Buffer.from(bytes), type)).markupContext;

function request(payload) {
  const envelope = parseEnvelope(writeEnvelope(2, payload));
  return readRequest(2, identifyRequest(envelope).operation, envelope);
}

function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
}

describe("reading is tolerant", () => {
  test("of prefixes, order, padding, nil, xsi:type and what it does not know", () => {
    const value = request(`<getServiceDescription xmlns="urn:oasis:names:tc:wsrp:v2:types" xsi:type="x" xmlns:o="urn:o">
      <portletHandles>
        a.b </portletHandles><o:portletHandles>no</o:portletHandles><novelty/>
      <desiredLocales> en_US </desiredLocales><registrationContext xsi:nil="1"/></getServiceDescription>`);
    expect(value).toEqual({ portletHandles: ["a.b"], desiredLocales: ["en-US"] });
  });

  test("of one broken portlet description among good ones", () => {
    const problems = [];
    const xml = writeEnvelope(
      2,
      `<w:getServiceDescriptionResponse><w:requiresRegistration>0</w:requiresRegistration>
      <w:offeredPortlets/><w:offeredPortlets><w:portletHandle>ok</w:portletHandle>
      <w:title lang="not a language"><w:value>T</w:value></w:title></w:offeredPortlets></w:getServiceDescriptionResponse>`,
    );
    const { offeredPortlets } = readResponse(2, "getServiceDescription", parseEnvelope(xml), (p) =>
      problems.push(p.message),
    );
    expect(offeredPortlets).toEqual([{ portletHandle: "ok", markupTypes: [], title: { value: "T", lang: "und" } }]);
    expect(problems[0]).toBe("getServiceDescriptionResponse/offeredPortlets/portletHandle is missing");
  });

  test("of a name with no namespace that stands under WSRP's default one, as Axis and .NET write it", () => {
    const names = ["ping", "w:ping", "eventHandlingFailed"].map((name) => `<events name="${name}"/>`);
    const xml = `<handleEventsResponse xmlns="urn:oasis:names:tc:wsrp:v2:types"><updateResponse>${names.join("")}</updateResponse></handleEventsResponse>`;
    const { events } = readResponse(2, "handleEvents", parseEnvelope(writeEnvelope(2, xml))).updateResponse;
    const wsrp = "{urn:oasis:names:tc:wsrp:v2:types}";
    expect(events.map(({ name }) => name)).toEqual(["ping", `${wsrp}ping`, `${wsrp}eventHandlingFailed`]);
  });

  test("of encodings", () => {
    const xml = markup("<w:itemString>é</w:itemString>");
    const declared = (name) => `<?xml version="1.0" encoding="${name}"?>${xml}`;
    const bodies = [
      [Buffer.from(`\ufeff${xml}`)],
      [Buffer.from(`\ufeff${declared("UTF-16")}`, "utf16le"), "text/xml"],
      [Buffer.from(declared("UTF-16"), "utf16le").swap16()],
      [Buffer.from(declared("ISO-8859-1"), "latin1"), "text/xml"],
      [Buffer.from(xml, "latin1"), 'text/xml; charset="iso-8859-1"'],
      [`\r\n${declared("utf-16")}`],
    ];
    for (const [bytes, type] of bodies) expect(readMarkup(bytes, type).itemString).toBe("é");
    expect(() => readMarkup(Buffer.from(xml, "latin1"))).toThrow("not valid UTF-8");
  });
});

describe("attachments", () => {
  const type = 'multipart/related; boundary="=b="; start="<root>"';
  const multipart = (xml, headers, data) =>
    Buffer.concat(
      [
        `--=b=\r\nContent-ID: <a@x>\r\n${headers}\r\n`,
        data,
        `\r\n--=b=\r\ncontent-id: <root>\r\n\r\n${xml}\r\n--=b=--\r\n`,
      ].map((part) => Buffer.from(part)),
    );
  const include = (id) =>
    `<w:itemBinary><x:Include xmlns:x="http://www.w3.org/2004/08/xop/include" href="cid:${id}"/></w:itemBinary>`;

  test("MTOM data arrives byte for byte", () => {
    const data = Buffer.from([0, 255, 13, 10, 13]);
    expect(readMarkup(multipart(markup(include("a%40x")), "", data), type).itemBinary).toEqual(data);
  });

  test("markup that nothing refers to is adopted, with its charset", () => {
    const headers = "Content-Type: text/html; charset=ISO-8859-1\r\nContent-Transfer-Encoding: quoted-printable\r\n";
    expect(readMarkup(multipart(markup("<w:mimeType>text/html</w:mimeType>"), headers, "=E9"), type)).toEqual({
      mimeType: "text/html; charset=ISO-8859-1",
      itemBinary: Buffer.from([0xe9]),
    });
  });

  test("text in an unknown charset is reported as a problem of the message", () => {
    const root = markup(include("a%40x").replaceAll("itemBinary", "itemString"));
    const envelope = readEnvelope(multipart(root, "Content-Type: text/html; charset=nonsense\r\n", "x"), type);
    const problems = [];
    readResponse(2, "getMarkup", envelope, ({ message }) => problems.push(message));
    expect(problems).toEqual(['getMarkupResponse/markupContext/itemString: the encoding "nonsense" is not known']);
  });

  test("a body that is cut short is refused", () => {
    expect(() => readMarkup(multipart(markup(""), "", "x").subarray(0, -12), type)).toThrow("closing boundary");
  });
});

describe("what cannot be read is refused with its cause", () => {
  test.each([
    ["<a><b></a>", /ill-formed XML at line 1/],
    ["", /ill-formed/],
    ["<p:a/>", /prefix "p" is not declared/],
    ['<!DOCTYPE a [<!ENTITY x "y">]><a>&x;</a>', /DOCTYPE/],
    ["<html/>", /expected a SOAP 1.1 Envelope, found "html"/],
    ['<Envelope xmlns="http://www.w3.org/2003/05/soap-envelope"/>', /SOAP 1.2/],
    ["<a>".repeat(101), /more than 100 elements deep/],
  ])("document %#", (xml, cause) => {
    expect(() => parseEnvelope(xml)).toThrow(cause);
  });

  test.each([
    ["<w:explode/>", 'unknown operation "explode" in WSRP 2.0'],
    ["<w:clonePortlet><w:portletContext/></w:clonePortlet>", "clonePortlet/portletContext/portletHandle is missing"],
    [
      '<w:setRegistrationLifetime><w:lifetime currentTime="noon"/></w:setRegistrationLifetime>',
      '@currentTime is "noon"; expected a date',
    ],
  ])("%s", (payload, cause) => {
    expect(() => request(payload)).toThrow(cause);
  });

  test("too many nodes", () => {
    expect(() => parseEnvelope('<a b="1"><c/><c/></a>', { maxDepth: 9, maxNodes: 3 })).toThrow("more than 3 elements");
  });

  test("a body that expands past the limit", async () => {
    expect(await decompress(deflateRawSync("fits"), "deflate", 10)).toEqual(Buffer.from("fits"));
    await expect(decompress(gzipSync(Buffer.alloc(1e6)), "gzip", 1000)).rejects.toThrow("limit of 1000 bytes");
  });
});

test("writing refuses what the schema forbids", () => {
  expect(() => writeRequest(2, "releaseSessions", { sessionIDs: [] })).toThrow("releaseSessions/sessionIDs");
  expect(() => writeRequest(1, "handleEvents", {})).toThrow("not an operation of WSRP 1.0");
});

describe("faults", () => {
  const read = (xml) => thrownBy(() => readResponse(2, "getMarkup", parseEnvelope(xml)));

  test("an operation raises only what it declares", () => {
    const fault = new WsrpFault("ModifyRegistrationRequired", "a <b> \0");
    expect(read(writeFault(2, "getMarkup", fault))).toMatchObject({
      fault: "ModifyRegistrationRequired",
      message: "a <b> \ufffd",
    });
    expect(read(writeFault(1, "getMarkup", fault)).fault).toBe("OperationFailed");
    expect(read(writeFault(2, "releaseExport", fault))).toMatchObject({
      name: "SoapFault",
      faultCode: expect.stringMatching(/Server$/),
    });
  });

  test.each([
    "<faultcode>soap:Server</faultcode><detail><w:InvalidHandle/></detail>",
    "<faultcode>w:OperationFailed</faultcode><detail><w:InvalidHandleFault/></detail>",
    "<faultcode>w:InvalidHandle</faultcode>",
    "<faultcode>Interface.InvalidHandle</faultcode>",
  ])("%s is typed", (content) => {
    expect(read(writeEnvelope(2, `<soap:Fault>${content}</soap:Fault>`)).fault).toBe("InvalidHandle");
  });
});
