import { writeResponse } from "../../src/protocol/codec.js";
import {
  cutShort,
  drip,
  fault,
  hang,
  htmlError,
  markup,
  raw,
  scriptedProducer,
  UPSTREAM_TEXT,
} from "../support/scripted-producer.js";
import { eventually, gate } from "../support/waiting.js";
import { setUp, startHost, visitorOf } from "./page-host.js";

const byPortlet = (handlers) => (request, call) =>
  (handlers[request.portletContext.portletHandle] ?? (() => "<p>fine</p>"))(request, call);
const shown = ({ cause, ...rest }) => JSON.stringify(rest);

test.each([1, 2])("renders a window from a version %i producer, and writes nothing", async (version) => {
  const { visitor, host } = await setUp({ versions: [version] });
  const writes = async () => (await host.store.db.selectNoFrom((eb) => eb.fn("total_changes").as("n")).execute())[0].n;
  const before = await writes();
  await visitor.view();
  expect((await visitor.view()).a).toMatchObject({
    state: "ready",
    title: "a",
    markup: "<p>Markup of a</p>",
    modes: ["wsrp:view", "wsrp:edit", "wsrp:help"],
  });
  expect(await writes()).toBe(before);
});

test("calls all portlets at once, and gives each result as it is ready", async () => {
  const secondAsked = gate();
  const getMarkup = byPortlet({
    a: () => secondAsked.opened.then(() => eventually(() => expect(delivered).toEqual(["b"]))).then(() => "<p>a</p>"),
    b: () => (secondAsked.open(), "<p>b</p>"),
  });
  const delivered = [];
  const { visitor } = await setUp({ handlers: { getMarkup }, windows: ["a", "b"] });
  await visitor.run((visit) => visit.render(({ id, state }) => state === "ready" && delivered.push(id)));
  expect(delivered).toEqual(["b", "a"]);
});

test.each([
  ["a hang", hang, "timeout"],
  ["a body that drips", drip, "timeout"],
  ["a reply cut short", cutShort, "error"],
  ["an HTML error page", htmlError, "error"],
  ["a fault", fault(), "error"],
])("%s costs one window", async (_, bad, state) => {
  const windows = [{ id: "a", timeoutSeconds: state === "timeout" ? 0.3 : 30 }, "b"];
  const { visitor } = await setUp({
    handlers: { getMarkup: byPortlet({ a: bad }) },
    windows,
    settings: { timeoutMessage: "Slow <b>" },
  });
  const { a, b } = await visitor.view();
  expect([a.state, b.state]).toEqual([state, "ready"]);
  expect(a.message).toBe(state === "timeout" ? "Slow <b>" : undefined);
  expect(a.cause).toBeTruthy();
  expect(shown(a)).not.toContain(UPSTREAM_TEXT);
});

test("a window's own timeout message comes first, and the call is cancelled", async () => {
  const windows = [{ id: "a", timeoutSeconds: 1, timeoutMessage: "Mine" }];
  const { visitor, producer } = await setUp({
    handlers: { getMarkup: hang },
    windows,
    settings: { timeoutMessage: "Theirs" },
  });
  expect((await visitor.view()).a.message).toBe("Mine");
  await eventually(() => expect(producer.callsTo("getMarkup").map((call) => call.cancelled)).toEqual([true]));
});

test("starts while a producer is down, and picks it up", async () => {
  const [p, q] = [await scriptedProducer(), await scriptedProducer()];
  await p.stop();
  const host = await startHost({ producers: { p, q }, windows: ["a", { id: "b", producer: "q" }] });
  const visitor = visitorOf(host);
  expect(await visitor.view()).toMatchObject({ a: { state: "error", reason: "unavailable" }, b: { state: "ready" } });
  await p.start();
  await eventually(async () => expect((await visitor.view()).a.state).toBe("ready"));
});

test("says which producer or portlet is missing", async () => {
  const { visitor } = await setUp({ windows: [{ id: "a", producer: "nobody" }, "z"] });
  const { a, z } = await visitor.view();
  expect(a).toMatchObject({ reason: "missing", cause: 'there is no producer named "nobody"' });
  expect(z).toMatchObject({ reason: "missing", cause: 'p offers no portlet "z"; it offers a, b, c' });
});

test("a producer can be disabled, enabled and removed while pages are served", async () => {
  const { visitor, host, producer } = await setUp();
  host.setProducer("p", { disabled: true });
  expect((await visitor.view()).a.reason).toBe("disabled");
  host.setProducer("p");
  expect((await visitor.view()).a.state).toBe("ready");
  expect(producer.callsTo("register")).toHaveLength(1);
  await host.engine.producers.remove("p");
  expect((await visitor.view()).a.reason).toBe("missing");
  expect(producer.callsTo("deregister")).toHaveLength(1);
  expect(await host.rows("consumer_registrations")).toEqual([]);
});

test("titles: the window's, else the reply's, else the description's in the visitor's language", async () => {
  const { visitor } = await setUp({
    portlets: ["a", "b", { portletHandle: "c", title: { value: "News", lang: "en", resourceName: "t" } }],
    description: { resourceList: { resources: [{ resourceName: "t", values: [{ lang: "de", value: "Neues" }] }] } },
    handlers: {
      getMarkup: ({ portletContext }) =>
        markup("", portletContext.portletHandle === "c" ? {} : { preferredTitle: "Set" }),
    },
    windows: [{ id: "a", title: "Fixed" }, "b", "c"],
  });
  const { a, b, c } = await visitor.view("/page", { headers: { "accept-language": "fr, de-CH;q=0.8" } });
  expect([a.title, b.title, c.title]).toEqual(["Fixed", "Set", "Neues"]);
});

test("tells the portlet the locales and the device, and adds a locale that it has", async () => {
  const markupTypes = [{ mimeType: "text/html", modes: ["wsrp:view"], windowStates: ["wsrp:normal"], locales: ["de"] }];
  const { visitor, last } = await setUp({ portlets: [{ portletHandle: "a", markupTypes }] });
  await visitor.view("/page", {
    headers: { "accept-language": "en;q=0.2, fr_fr, *;q=0.1, it;q=0", "user-agent": "iPhone Mobile" },
  });
  expect(last("getMarkup").markupParams).toMatchObject({
    locales: ["fr-FR", "en", "de"],
    clientData: { clientAttributes: expect.arrayContaining([{ name: "device-class", value: "phone" }]) },
  });
});

test.each([
  [
    "binary in its charset",
    {
      itemString: undefined,
      itemBinary: Buffer.from("<p>caf\xe9</p>", "latin1"),
      mimeType: "text/html; charset=ISO-8859-1",
    },
    "<p>café</p>",
  ],
  ["binary in UTF-16", { itemString: undefined, itemBinary: Buffer.from("\ufeff<p>é</p>", "utf16le") }, "<p>é</p>"],
  ["no MIME type", { itemString: "<p>x</p>", mimeType: undefined }, "<p>x</p>"],
  ["plain text", { itemString: "a <b>", mimeType: "text/plain" }, '<pre class="portlet-font">a &lt;b&gt;</pre>'],
  [
    "XHTML",
    { itemString: '<script src="a"/><br/><p>x</p>', mimeType: "application/xhtml+xml" },
    '<script src="a"></script><br/><p>x</p>',
  ],
  ["no need of rewriting", { itemString: "wsrp_rewrite_x", requiresRewriting: false }, "wsrp_rewrite_x"],
  ["an unclosed tag", { itemString: "<div><b>x" }, "<div><b>x</b></div>"],
])("reads markup with %s", async (_, context, expected) => {
  const { visitor } = await setUp({ handlers: { getMarkup: () => markup("", context) } });
  expect((await visitor.view()).a.markup).toBe(expected);
});

test("reads markup from an attachment", async () => {
  const include = '<xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="cid:m"/>';
  const reply = markup(undefined, { itemBinary: Buffer.from("abc"), mimeType: "text/html;charset=UTF-8" });
  const xml = String(writeResponse(2, "getMarkup", reply)).replace("YWJj", include);
  const body = `--b\r\nContent-Type: application/xop+xml\r\n\r\n${xml}\r\n--b\r\nContent-ID: <m>\r\n\r\n<p>é</p>\r\n--b--`;
  const { visitor } = await setUp({
    handlers: { getMarkup: raw(body, { "content-type": "multipart/related; boundary=b" }) },
  });
  expect((await visitor.view()).a.markup).toBe("<p>é</p>");
});

test("refuses to repair a fragment past the limit", async () => {
  const { visitor } = await setUp({
    handlers: { getMarkup: () => `<div>${"x".repeat(200)}` },
    limits: { repairBytes: 100 },
  });
  expect((await visitor.view()).a).toMatchObject({
    state: "error",
    cause: expect.stringContaining("limits.repairBytes"),
  });
});

test("a portlet that is only for HTTPS is not called over HTTP", async () => {
  const { visitor, producer } = await setUp({ portlets: [{ portletHandle: "a", onlySecure: true }] });
  expect((await visitor.view()).a.reason).toBe("insecure");
  expect(producer.callsTo("getMarkup")).toEqual([]);
  expect((await visitor.as({ secure: true }).view()).a.state).toBe("ready");
});
