import { setTimeout as sleep } from "node:timers/promises";
import { makeCertificates } from "../client/certificates.js";
import { describeWith } from "../support/needs.js";
import {
  cutShort,
  envelope,
  fault,
  hang,
  htmlError,
  markup,
  raw,
  scriptedProducer,
} from "../support/scripted-producer.js";
import { codesOf, expectOnly, runProbe } from "./run.js";

const ONE = [{ portletHandle: "a", modes: ["wsrp:view"] }];
const withOne = (options) => scriptedProducer({ portlets: ONE, ...options });
const rendering = (getMarkup) => ({
  handlers: { getMarkup: typeof getMarkup === "function" ? getMarkup : () => getMarkup },
});
const reply = (content) => envelope(`<getMarkupResponse><markupContext>${content}</markupContext></getMarkupResponse>`);
const HTML = "<mimeType>text/html</mimeType>";
const answering = (start, status, body = "", headers = {}) => ({
  intercept: (request, response) => request.url.startsWith(start) && response.writeHead(status, headers).end(body),
});
const needsCookie = (initCookie) => ({ description: { requiresInitCookie: "perUser" }, handlers: { initCookie } });
const ASKS = {
  requiresRegistration: true,
  registrationPropertyDescription: {
    propertyDescriptions: [{ name: "email", type: "{http://www.w3.org/2001/XMLSchema}string" }],
  },
};

test("a sound producer: each version, portlet and mode is tried, nothing is acted on, and nothing is left", async () => {
  const harmless = `<svg><title>icon</title></svg><script>"<body>"</script><!-- <html> --><header title="<head>">é</header>
    <a id="wsrp_rewrite_a" href="wsrp_rewrite?wsrp-urlType=blockingAction/wsrp_rewrite">Go</a>`;
  const getMarkup = () => markup(harmless, {}, { sessionContext: { sessionID: "s", expires: 60 } });
  const producer = await scriptedProducer({
    versions: [1, 2],
    portlets: ["a", "b"],
    description: ASKS,
    handlers: { getMarkup },
  });
  const report = await runProbe(producer, { registration: { consumerName: "the portal", properties: { email: "x" } } });
  expect(report).toMatchObject({ sound: true, findings: [], versions: [{ version: 2 }, { version: 1 }] });
  expect(report.imports.map(({ outcome }) => outcome)).toEqual(Array(7).fill("loaded"));
  for (const { ports, registration, portlets } of report.versions) {
    expect(ports.Markup).toBe(`${producer.url}/soap/Markup`);
    expect(registration).toEqual({ required: true, properties: [{ name: "email" }], outcome: "removed" });
    const renders = ["wsrp:view", "wsrp:edit", "wsrp:help"].map((mode) => ({
      mode,
      bytes: Buffer.byteLength(harmless),
      milliseconds: expect.any(Number),
    }));
    expect(portlets).toMatchObject([
      { handle: "a", renders },
      { handle: "b", renders },
    ]);
  }
  expect([...new Set(producer.calls.map((call) => call.operation))]).toEqual([
    "getServiceDescription",
    "register",
    "getMarkup",
    "releaseSessions",
    "deregister",
  ]);
  const names = producer.requests("register").map((request) => request.registrationData.consumerName);
  expect([...new Set(names)]).toEqual(Array(2).fill(expect.stringMatching(/^wsrp-probe-\w{8}$/)));
  expect(producer.requests("deregister").map((request) => request.registrationContext.registrationHandle)).toEqual([
    "registration-1",
    "registration-2",
  ]);
});

test.each([
  ["a WSDL that is missing", answering("/wsdl", 404), "error wsdl", /HTTP 404/],
  ["a sign-in page for a WSDL", answering("/wsdl", 200, "<html>Sign in</html>"), "error wsdl", /web page/],
  ["no markup port", { ports: ["ServiceDescription"] }, "error wsdl", /no Markup port/],
  [
    "an import that is missing",
    answering("/standard/wsrp-2.0-types", 404),
    "error import",
    /types.xsd answered HTTP 404/,
  ],
  [
    "a password on the WSDL",
    answering("/wsdl", 401, "", { "www-authenticate": "Negotiate" }),
    "error authentication",
    /"Negotiate"/,
  ],
  ["a password on the ports", answering("/soap/", 403), "error authentication", /credentials/],
  [
    "a description that fails",
    { handlers: { getServiceDescription: fault("OperationFailed", "no database") } },
    "error description",
    /no database/,
  ],
  ["no portlets", { portlets: [] }, "warning no-portlets", /no portlets/],
  ["one handle twice", { portlets: [...ONE, ...ONE] }, "error bad-handle", /two portlets/],
  ["a handle that is too long", { portlets: ["x".repeat(256)] }, "error bad-handle", /256 characters/],
  ["no view mode", { portlets: [{ portletHandle: "a", modes: ["view"] }] }, "error no-view-mode", /wsrp: prefix/],
  [
    "properties to give",
    { description: ASKS, handlers: { register: fault("MissingParameters") } },
    "error registration-properties",
    /email.*--property/,
  ],
  [
    "a refused registration",
    { handlers: { register: fault("OperationFailed", "closed") } },
    "error registration",
    /closed/,
  ],
  [
    "out-of-band registration",
    { description: ASKS, ports: ["ServiceDescription", "Markup"] },
    "error registration-needed",
    /--handle/,
  ],
  [
    "a required registration that stays",
    { description: { requiresRegistration: true }, handlers: { deregister: fault() } },
    "error registration-left",
    /named wsrp-probe-\w{8}/,
  ],
  [
    "an optional registration that stays",
    { handlers: { deregister: fault() } },
    "warning registration-left",
    /named wsrp-probe-\w{8}/,
  ],
  ["an initCookie that fails", needsCookie(fault()), "error init-cookie", /OperationFailed/],
  ["an initCookie with no cookie", needsCookie(() => ({})), "warning no-cookie", /Set-Cookie/],
  [
    "a cookie for another path",
    needsCookie((_, call) => (call.setCookie("a=1; Path=/inner"), {})),
    "error cookie-path",
    /Path/,
  ],
  ["a mode that fails", rendering(fault("UnsupportedMode")), "error render", /UnsupportedMode/],
  ["a gateway's error page", rendering(htmlError), "error render", /502/],
  ["a reply cut short", rendering(cutShort), "error render", /before its reply was complete/],
  [
    "elements out of order",
    rendering(raw(reply(`<itemString>x</itemString>\n${HTML}`))),
    "error schema",
    /getMarkupResponse\/markupContext \(line 2\): mimeType must come before itemString/,
  ],
  [
    "a value of the wrong type",
    rendering(raw(reply(`${HTML}<itemString/><requiresRewriting>True</requiresRewriting>`))),
    "error schema",
    /requiresRewriting.*"True"/,
  ],
  [
    "markup that is not escaped",
    rendering(raw(reply(`${HTML}<itemString><p>x</p></itemString>`))),
    "error schema",
    /must be escaped/,
  ],
  [
    "Latin-1 as UTF-8",
    rendering(raw(Buffer.from(reply(`${HTML}<itemString>é</itemString>`), "latin1"))),
    "error encoding",
    /charset/,
  ],
  [
    "binary markup with no charset",
    rendering(markup(undefined, { itemBinary: Buffer.from("é!", "latin1") })),
    "error encoding",
    /mimeType/,
  ],
  ["no markup", rendering(markup(undefined)), "error no-markup", /no markup/],
  [
    "a cached copy that cannot exist",
    rendering(markup(undefined, { useCachedItem: true })),
    "error no-markup",
    /validateTag/,
  ],
  ["no MIME type", rendering(markup("x", { mimeType: undefined })), "warning no-mime-type", /mimeType/],
  [
    "a whole page",
    rendering("<p>x</p><HTML><body class=a><base href=/>"),
    "error forbidden-tag",
    /<html>, <body>, <base>/,
  ],
  [
    "a token with no end",
    rendering('<a href="wsrp_rewrite?wsrp-urlType=render">x</a>'),
    "error broken-token",
    /no closing/,
  ],
  [
    "a token of no type",
    rendering("wsrp_rewrite?wsrp-urlType=action/wsrp_rewrite"),
    "error broken-token",
    /wsrp-urlType/,
  ],
  [
    "an encoded token",
    rendering("wsrp_rewrite%3Fwsrp-urlType%3Drender%2Fwsrp_rewrite"),
    "error broken-token",
    /percent-encoded as a whole/,
  ],
  [
    "a resource token with no target",
    rendering("wsrp_rewrite?wsrp-urlType=resource/wsrp_rewrite"),
    "error broken-token",
    /neither/,
  ],
  [
    "a relative resource",
    rendering("wsrp_rewrite?wsrp-urlType=resource&wsrp-url=a.png/wsrp_rewrite"),
    "error broken-token",
    /absolute/,
  ],
  [
    "tokens with no flag",
    rendering(markup("wsrp_rewrite_id", { requiresRewriting: false })),
    "error rewriting-not-asked",
    /requiresRewriting/,
  ],
  [
    "a template left unfilled",
    {
      portlets: [{ ...ONE[0], doesUrlTemplateProcessing: true }],
      ...rendering((request) => request.runtimeContext.templates.defaultTemplate),
    },
    "error unfilled-template",
    /\{wsrp-urlType\}/,
  ],
  [
    "sessions that cannot be released",
    {
      handlers: { getMarkup: () => markup("x", {}, { sessionContext: { sessionID: "s" } }), releaseSessions: fault() },
    },
    "warning release-sessions",
    /releaseSessions/,
  ],
  [
    "a mode for certain users",
    {
      portlets: ["a"],
      ...rendering(({ markupParams }) => (markupParams.mode === "wsrp:edit" ? fault("AccessDenied")() : "x")),
    },
    "note mode-denied",
    /AccessDenied/,
  ],
])("%s", async (_, options, code, text) => {
  expectOnly(await runProbe(await withOne(options)), code, text);
});

test("a producer that is down", async () => {
  const producer = await withOne();
  await producer.stop();
  expectOnly(await runProbe(producer), "error wsdl", /ECONNREFUSED/);
});

test("a policy that names SAML", async () => {
  const producer = await withOne();
  const text = producer.wsdlText().replace("<wsdl:service", '<Policy xmlns="urn:policy"><SamlToken/></Policy>$&');
  producer.wsdlText = () => text;
  expectOnly(await runProbe(producer), "note saml-policy", /wsSecurity: \{ profile: saml11 \}/);
});

test("more imports than the limit", async () => {
  expectOnly(await runProbe(await withOne(), { limits: { wsdlImports: 2 } }), "warning imports-unchecked", /first 2/);
});

test("a slow portlet, and one that hangs: the registration is removed all the same", async () => {
  const getMarkup = (request, call) =>
    request.portletContext.portletHandle === "a" ? sleep(3050, "x") : hang(request, call);
  const producer = await scriptedProducer({
    portlets: [...ONE, { ...ONE[0], portletHandle: "b" }, "never-tried"],
    handlers: { getMarkup },
  });
  const report = await runProbe(producer, { timeoutSeconds: 6, breaker: { failures: 1 } });
  expect(report.findings).toMatchObject([
    { code: "timeout", where: ["WSRP 2.0, b, wsrp:view"], message: expect.stringContaining("within 6 s") },
    { code: "slow", where: ["WSRP 2.0, a, wsrp:view"] },
    { code: "gave-up" },
  ]);
  expect(producer.callsTo("deregister")).toHaveLength(1);
});

test("a registration whose reply is lost may have been made", async () => {
  expect(codesOf(await runProbe(await withOne({ handlers: { register: cutShort } })))).toEqual([
    "error registration",
    "warning registration-left",
  ]);
});

test("a given handle is used, and is neither removed nor shown", async () => {
  const producer = await withOne(rendering(fault("InvalidRegistration", "unknown given-handle")));
  const report = await runProbe(producer, { registration: { handle: "given-handle" } });
  expect(producer.calls.map((call) => call.operation)).toEqual([
    "getServiceDescription",
    "getServiceDescription",
    "getMarkup",
  ]);
  expectOnly(report, "error render", /unknown \*\*\*/);
});

test("one defect in many places is one finding", async () => {
  const report = await runProbe(await scriptedProducer(rendering("<title>x</title>")));
  expect(report.findings.map(({ where }) => where.length)).toEqual([9]);
});

test("a password over plain HTTP to another machine", async () => {
  // The producer is its own proxy, so that it can go by a name that is not loopback.
  const producer = await withOne({ intercept: (request) => void (request.url = new URL(request.url).pathname) });
  const proxy = producer.url;
  producer.url = "http://producer.invalid";
  const report = await runProbe({ wsdl: `${producer.url}/wsdl` }, { proxy, basic: { username: "a", password: "b" } });
  expectOnly(report, "warning password-in-clear", /https/);
});

describeWith(["openssl"], "TLS", () => {
  test("an unknown authority, a wrong name, and a client certificate that is demanded", async () => {
    const files = makeCertificates();
    const tls = { ca: files.path("ca.pem") };
    const producer = await withOne({ tls: files.serving("server") });
    expectOnly(await runProbe(producer), "error tls", /tls.ca.*--ca/);
    expect((await runProbe(producer, { tls })).findings).toEqual([]);
    expectOnly(await runProbe(await withOne({ tls: files.serving("misnamed") }), { tls }), "error tls", /host name/);
    const demanding = await withOne({ tls: { ...files.serving("server"), requestCert: true } });
    expect((await runProbe(demanding, { tls })).findings).toMatchObject([
      { advice: expect.stringContaining("client certificate") },
    ]);
  });
});
