// Each finding of the tap, with a pair of peers that has that one defect.
import { WSSE, WSU } from "../../src/ws-security/names.js";
import { codesOf, expectOnly } from "../probe/run.js";
import {
  cutShort,
  envelope,
  fault,
  htmlError,
  markup,
  raw,
  reset,
  scriptedProducer,
} from "../support/scripted-producer.js";
import { REGISTRATION, startTap } from "./setup.js";

const rendering = (getMarkup) => ({
  handlers: { getMarkup: typeof getMarkup === "function" ? getMarkup : () => getMarkup },
});
const setting =
  (cookie, response = {}) =>
  (_, call) => (call.setCookie(...[cookie].flat()), response);
const needsCookie = (cookie) => ({
  description: { requiresInitCookie: "perUser" },
  handlers: { initCookie: setting(cookie) },
});
const reply = (content) => envelope(`<getMarkupResponse><markupContext>${content}</markupContext></getMarkupResponse>`);
const inMinutes = (minutes) => new Date(Date.now() + minutes * 60_000);
const withSession = markup("x", {}, { sessionContext: { sessionID: "session-1", expires: 600 } });
const registeredAs = (registrationHandle, registrationState) => ({
  registrationContext: { registrationHandle, registrationState },
});
const security = (content) => `<wsse:Security xmlns:wsse="${WSSE}" xmlns:wsu="${WSU}">${content}</wsse:Security>`;
const USER_TOKEN = "<wsse:UsernameToken><wsse:Username>bob</wsse:Username></wsse:UsernameToken>";
const WIRED = [{ portletHandle: "a", publishedEvents: ["{urn:shop}cart."], handledEvents: ["{urn:shop}paid"] }];
const events = (name) => ({ eventParams: { portletStateChange: "readOnly", events: [{ name }] } });
const publishing = (name) => ({
  portlets: WIRED,
  handlers: { performBlockingInteraction: () => ({ updateResponse: { events: [{ name }] } }) },
});
const editingWsdl = (...replacement) => ({ editWsdl: (text) => text.replace(...replacement) });
const withPolicy = (assertion) => editingWsdl("<wsdl:service", `<Policy xmlns="urn:policy">${assertion}</Policy>$&`);
const answering = (start, status, body = "", headers = {}) => ({
  intercept: (request, response) => request.url.startsWith(start) && response.writeHead(status, headers).end(body),
});

// What a consumer does, as a list of calls.
const render = (request, options) => ["getMarkup", request, options];
const DESCRIBE = ["getServiceDescription"];
const REGISTER = ["register", REGISTRATION];
const INIT = ["initCookie"];
const withCookie = (cookie, request) => render(request, { headers: { cookie } });
const edited = (...replacement) => render({}, { edit: (xml) => xml.replace(...replacement) });

async function reportOn({ editWsdl = (text) => text, ...options }, calls) {
  const producer = await scriptedProducer(options);
  const text = editWsdl(producer.wsdlText());
  producer.wsdlText = () => text;
  const tap = await startTap(producer.wsdl);
  await tap.fetch(tap.wsdl);
  for (const call of calls) await (typeof call === "string" ? tap.fetch(call) : tap.call(...call)).catch(() => {});
  return tap.report();
}

// prettier-ignore
test.each([
  ["a request whose elements are out of order", {}, [edited(/(<\w+:mode>.*mode>)(<\w+:windowState>.*windowState>)/, "$2$1")], "error request-schema", /getMarkup\/markupParams \(line 1\): mode must come before windowState/],
  ["a request that lacks a part", { intercept: (request, response) => request.method === "POST" && raw(reply("<mimeType>text/html</mimeType><itemString/>"))(request, { response }) }, [edited(/<\w+:userAuthentication>.*userAuthentication>/, "")], "error request-schema", /userAuthentication is missing/],
  ["a request in Latin-1 that claims UTF-8", { intercept: (request, response) => request.method === "POST" && raw(reply("<mimeType>text/html</mimeType><itemString/>"))(request, { response }) }, [render({ user: "zoë" }, { edit: (xml) => Buffer.from(xml, "latin1") })], "error request-encoding", /consumer's charset/],
  ["a wrong SOAPAction", {}, [render({}, { headers: { soapaction: '""' } })], "warning soap-action", /v2:getMarkup/],
  ["a call to another port", {}, [render({}, { path: "/soap/Registration" })], "warning wrong-port", /Registration port/],
  ["a call in another version", {}, [render({}, { version: 1 })], "warning wrong-port", /1\.0 goes to the Markup port of 2\.0/],
  ["a reply that breaks the schema", rendering(raw(reply("<itemString/><mimeType>text/html</mimeType>"))), [render()], "error schema", /mimeType must come before itemString/],
  ["a reply in Latin-1 that claims UTF-8", rendering(raw(Buffer.from(reply("<mimeType>text/html</mimeType><itemString>é</itemString>"), "latin1"))), [render()], "error encoding", /producer's charset/],
  ["a reply that is not XML", rendering(raw("<a><b></a>")), [render()], "error call-failed", /ill-formed XML/],
  ["a reply that is not gzip", rendering(raw("<a/>", { "content-encoding": "gzip" })), [render()], "error call-failed", /not valid gzip/],
  ["a sign-in page for a reply", rendering(raw("<html>Sign in</html>")), [render()], "error call-failed", /web page/],
  ["a gateway's error page", rendering(htmlError), [render()], "error call-failed", /502.*gateway/],
  ["a redirected call", answering("/soap/", 302, "", { location: "/login?ticket=1" }), [render()], "error call-failed", /302 Found, to "\/login"/],
  ["a reply cut short", rendering(cutShort), [render()], "error call-failed", /before its reply was complete/],
  ["a connection that is dropped", rendering(reset), [render()], "error call-failed", /closed the connection/],
  ["a fault", rendering(fault("InvalidHandle", "no such portlet")), [render()], "error fault", /InvalidHandle: no such portlet/],
  ["a fault that consumers recover from", rendering(fault("InvalidSession")), [render()], "warning fault", /one node/],
  ["a password that is refused", answering("/soap/", 401), [render({}, { headers: { authorization: `Basic ${btoa("a:b")}` } })], "error authentication", /401/],
  ["a password that is asked for", answering("/soap/", 401), [render()], "warning authentication", /if the next call succeeds/],

  ["initCookie's cookie is not sent back", needsCookie("JSESSIONID=1"), [DESCRIBE, INIT, render()], "error cookie-not-returned", /"JSESSIONID", which initCookie set/],
  ["only the first cookie is sent back", needsCookie(["a=1", "route=2"]), [DESCRIBE, INIT, withCookie("a=1")], "error cookie-not-returned", /"route"/],
  ["a render's cookie is not sent back", rendering(setting("a=1", "x")), [render(), render()], "warning cookie-not-returned", /"a".*next call/],
  ["a cookie's old value is sent back", rendering(setting("a=2", "x")), [withCookie("a=1"), withCookie("a=1")], "warning cookie-not-returned", /old value/],
  ["initCookie is skipped", needsCookie("a=1"), [DESCRIBE, render()], "error init-cookie-skipped", /requires initCookie/],
  ["initCookie sets no cookie", { description: { requiresInitCookie: "perUser" } }, [DESCRIBE, INIT, render()], "warning no-cookie", /Set-Cookie/],
  ["a cookie for another path", needsCookie("a=1; Path=/inner"), [DESCRIBE, INIT, render()], "error cookie-path", /Path/],
  ["a cookie for another domain", needsCookie("a=1; Domain=node1.example"), [DESCRIBE, INIT, render()], "warning cookie-scope", /node1.example/],
  ["a session id is not sent back", rendering(withSession), [render(), render()], "warning session-not-returned", /next getMarkup/],
  ["a session id is sent back only with renders", rendering(withSession), [render(), render({ sessionID: "session-1" }), ["performBlockingInteraction"]], "warning session-not-returned", /next performBlockingInteraction/],

  ["a registration is not used", {}, [REGISTER, render()], "warning registration-not-used", /has registered, and calls without/],
  ["a registration's state is dropped", { handlers: { register: () => registeredAs("h", Buffer.from("s")).registrationContext } }, [REGISTER, render(registeredAs("h"))], "warning registration-not-used", /registrationState/],
  ["a required registration is never made", { description: { requiresRegistration: true } }, [DESCRIBE, render()], "warning registration-not-used", /requires registration/],
  ["an event that the portlet does not handle", { portlets: WIRED }, [DESCRIBE, ["handleEvents", events("{urn:other}paid")]], "warning undeclared-event", /sends the event \{urn:other\}paid/],
  ["an event that the portlet does not declare", publishing("{urn:shop}paid"), [DESCRIBE, ["performBlockingInteraction"]], "warning undeclared-event", /publishes the event \{urn:shop\}paid/],

  ["the profile that the WSDL asks for", withPolicy("<UsernameToken/>"), [render({}, { header: security(USER_TOKEN) })], "note security-profile", /sends the profile username; the WSDL asks for username/],
  ["a profile that the WSDL does not mention", {}, [render({}, { header: security(USER_TOKEN) })], "note security-profile", /asks for none/],
  ["another profile than the WSDL asks for", withPolicy("<SamlToken/>"), [render({}, { header: security(USER_TOKEN) })], "warning security-mismatch", /sends the profile username; the WSDL asks for saml11/],
  ["no profile though the WSDL asks for one", withPolicy("<SamlToken/>"), [render()], "warning security-mismatch", /no WS-Security header/],
  ["a producer whose clock is behind", rendering((_, { response }) => (response.setHeader("date", inMinutes(-180).toUTCString()), "x")), [render()], "warning clocks-differ", /producer's clock is 3 hours behind this machine's/],

  ["a WSDL that is missing", answering("/wsdl", 404), [], "error wsdl", /HTTP 404/],
  ["a WSDL that is empty", answering("/wsdl", 200), [], "error wsdl", /is empty/],
  ["a sign-in page for a WSDL", answering("/wsdl", 200, "<html>Sign in</html>"), [], "error wsdl", /web page/],
  ["an import that is missing", answering("/standard/", 404), ["/standard/wsrp-2.0-bindings.wsdl"], "error import", /HTTP 404/],
  ["both versions in one service", { versions: [1, 2], ...editingWsdl(/<\/wsdl:service>\s*<wsdl:service[^>]*>/, "") }, [], "warning consumer-refuses", /both versions/],
  ["a description with no view mode", { portlets: [{ portletHandle: "a", modes: ["view"] }] }, [DESCRIBE], "error no-view-mode", /wsrp: prefix/],
  ["a whole page for markup", rendering("<body>x"), [render()], "error forbidden-tag", /<body>/],
  ["a relative URL", rendering('<img src="/images/logo.png">'), [render()], "warning relative-url", /logo.png/],
  ["a cached copy that was not named", rendering(markup(undefined, { useCachedItem: true })), [render()], "error no-markup", /validateTag/],
])("%s", async (_, producer, calls, code, text) => {
  expectOnly(await reportOn(producer, calls), code, text);
});

// prettier-ignore
test.each([
  ["cookies that come back, in the form of RFC 2109", needsCookie(["a=1", "b=2"]), [DESCRIBE, INIT, withCookie('$Version=1; a="1"; $Path=/, b=2')]],
  ["a new visitor, of a consumer that sends cookies back", rendering(setting("a=1", "x")), [render(), withCookie("a=1"), render()]],
  ["another user without the first one's cookie or session", rendering(setting("a=1", withSession)), [render(), render({ user: "bob" })]],
  ["a cookie that the producer has deleted", rendering(setting("a=; Max-Age=0", "x")), [render(), render()]],
  ["a session that was released", rendering(withSession), [render(), ["releaseSessions", { sessionIDs: ["session-1"] }], render()]],
  ["a session that has expired", rendering(markup("x", {}, { sessionContext: { sessionID: "s", expires: 0 } })), [render(), render()]],
  ["a registration that is used, after a description without it", {}, [REGISTER, DESCRIBE, render(registeredAs("registration-1")), ["deregister", registeredAs("registration-1")]]],
  ["an event under a wildcard", publishing("{urn:shop}cart.added"), [DESCRIBE, ["performBlockingInteraction"], ["handleEvents", events("{urn:shop}paid")]]],
  ["an event of WSRP's own", { portlets: WIRED }, [DESCRIBE, ["handleEvents", events("{urn:oasis:names:tc:wsrp:v2:types}newMode")]]],
  ["a cached copy that was named", rendering(markup(undefined, { useCachedItem: true })), [render({ params: { validateTag: "t" } })]],
  ["a URL from a template of an earlier call", rendering('<a href="/portal/page?type=render">x</a>'), [render({ templates: { defaultTemplate: "/portal/page?type={wsrp-urlType}" } }), render()]],
  ["an empty reply to initCookie", { handlers: { initCookie: raw("") } }, [INIT]],
  ["a browser that asks for an icon", {}, ["/favicon.ico"]],
])("nothing is wrong with %s", async (_, producer, calls) => {
  expect((await reportOn(producer, calls)).findings).toEqual([]);
});

test("calls that were on their way together are not expected to know of each other's cookie or session", async () => {
  const waiting = [];
  const getMarkup = (request, call) =>
    new Promise((resolve) => waiting.push(resolve) === 2 && waiting.forEach((go) => go())).then(() =>
      setting("a=1", withSession)(request, call),
    );
  const tap = await startTap((await scriptedProducer(rendering(getMarkup))).wsdl);
  await Promise.all([tap.call("getMarkup"), tap.call("getMarkup")]);
  expect((await tap.report()).findings).toEqual([]);
});

test("a policy counts in an import too", async () => {
  const bindings = "/standard/wsrp-2.0-bindings.wsdl";
  const policy = '<definitions xmlns="http://schemas.xmlsoap.org/wsdl/"><Policy><SamlToken/></Policy></definitions>';
  expectOnly(
    await reportOn(answering(bindings, 200, policy), [bindings, render()]),
    "warning security-mismatch",
    /saml11/,
  );
});

test("a consumer whose clock is ahead, by its timestamp", async () => {
  const header = security(`<wsu:Timestamp><wsu:Created>${inMinutes(600).toISOString()}</wsu:Created></wsu:Timestamp>`);
  const { findings } = await reportOn({}, [render({}, { header })]);
  expect(findings.filter(({ severity }) => severity !== "note")).toMatchObject([
    { code: "clocks-differ", message: "the producer's clock is 10 hours behind the consumer's" },
  ]);
});

test("a defect that the producer refuses is an error, beside the fault", async () => {
  const refusing = rendering(fault("InvalidRegistration"));
  expect(codesOf(await reportOn(refusing, [REGISTER, render(registeredAs("old"))]))).toEqual([
    "error fault",
    "error registration-not-used",
  ]);
  const guarded = { ...rendering(fault("AccessDenied")), ...withPolicy("<SamlToken/>") };
  expect(codesOf(await reportOn(guarded, [render()]))).toEqual(["error authentication", "error security-mismatch"]);
});

test.each([
  ["SOAP 1.2", ["http://schemas.xmlsoap.org/soap/envelope/", "http://www.w3.org/2003/05/soap-envelope"], /SOAP 1.2/],
  ["an operation that WSRP lacks", [/getMarkup/g, "getPage"], /unknown operation "getPage"/],
  ["broken XML", ["</soap:Body>", ""], /ill-formed XML/],
])("a request in %s is named, with what can be made out of it", async (_, replacement, message) => {
  const { findings, calls } = await reportOn(answering("/soap/", 400), [edited(...replacement)]);
  expect(findings).toMatchObject([
    { code: "call-failed" },
    { code: "request-unreadable", message: expect.stringMatching(message) },
  ]);
  expect(calls[1]).toMatchObject({ operation: "getMarkup", portlet: "a", user: "alice", outcome: "HTTP 400" });
});
