import { deflateRawSync, gzipSync } from "node:zlib";
import { CallError, SoapFault, WsrpFault } from "../../consumer/client/index.js";
import {
  cutShort,
  drip,
  envelope,
  fault,
  hang,
  htmlError,
  inTurn,
  raw,
  reset,
  scriptedProducer,
  UPSTREAM_TEXT,
} from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";
import { actionRequest, connect, held, rejection, windowRequest } from "./setup.js";

async function clientOf(handlers, options) {
  const producer = await scriptedProducer({ handlers });
  return { producer, client: await connect(producer, options) };
}

const reply = (text) =>
  envelope(`<getMarkupResponse><markupContext><itemString>${text}</itemString></markupContext></getMarkupResponse>`);

test("a request has its length, its action and the trace, and a chunked reply is read", async () => {
  const { producer, client } = await clientOf({ getMarkup: raw(reply("é"), { "transfer-encoding": "chunked" }) });
  const traceparent = `00-${"1".repeat(32)}-${"2".repeat(16)}-01`;
  const response = await client.getMarkup(windowRequest("ü"), { traceparent });
  expect(response.markupContext.itemString).toBe("é");
  const [{ headers, xml }] = producer.calls;
  expect(headers).toMatchObject({
    "content-length": `${Buffer.byteLength(xml)}`,
    soapaction: '"urn:oasis:names:tc:wsrp:v2:getMarkup"',
    traceparent,
  });
  expect(Object.keys(headers)).not.toEqual(expect.arrayContaining(["transfer-encoding"]));
  expect(headers.cookie ?? headers.authorization).toBeUndefined();
});

test.each([
  ["a hang", hang],
  ["a body that drips", drip],
])("the deadline ends %s and cancels the call", async (_, getMarkup) => {
  const { producer, client } = await clientOf({ getMarkup });
  const error = await rejection(client.getMarkup(windowRequest(), { timeoutSeconds: 1 }));
  expect(error).toMatchObject({
    kind: "timeout",
    mayHaveArrived: true,
    message: expect.stringContaining("within 1 s"),
  });
  await eventually(() => expect(producer.calls[0].cancelled).toBe(true));
});

test.each([
  ["a reply cut short", cutShort, { kind: "cut-short", mayHaveArrived: true }],
  ["a closed connection", reset, { kind: "cut-short", mayHaveArrived: true }],
  ["an HTML error page", htmlError, { kind: "http", status: 502, mayHaveArrived: true }],
  [
    "a demand for a password",
    raw("", { "www-authenticate": "Basic realm=x" }, 401),
    { kind: "http", status: 401, mayHaveArrived: false },
  ],
  ["a redirect", raw("", { location: "/login" }, 302), { kind: "http", status: 302 }],
  [
    "a sign-in page",
    raw("<!doctype html><html>Sign in"),
    { kind: "unreadable", message: expect.stringContaining("web page") },
  ],
  ["another operation's response", raw(reply("x")), { kind: "unreadable" }],
  ["an empty reply", raw(""), { kind: "unreadable" }],
  ["bad compression", raw("plain", { "content-encoding": "gzip" }), { kind: "unreadable" }],
])("%s is told apart, and the action is sent once", async (_, performBlockingInteraction, expected) => {
  const { producer, client } = await clientOf({ performBlockingInteraction });
  await client.getMarkup(windowRequest());
  const error = await rejection(client.performBlockingInteraction(actionRequest()));
  expect(error).toBeInstanceOf(CallError);
  expect(error).toMatchObject(expected);
  expect(error.message).not.toContain(UPSTREAM_TEXT);
  expect(producer.callsTo("performBlockingInteraction")).toHaveLength(1);
});

test("a refused connection means that nothing arrived", async () => {
  const producer = await scriptedProducer({
    intercept: (_, response) => void response.setHeader("connection", "close"),
  });
  const client = await connect(producer);
  await producer.stop();
  await expect(client.performBlockingInteraction(actionRequest())).rejects.toMatchObject({
    kind: "unreachable",
    mayHaveArrived: false,
  });
});

test("faults are typed, under any status", async () => {
  const plain = envelope(
    "<s:Fault><faultcode xmlns=''>s:Server</faultcode><faultstring xmlns=''>no</faultstring></s:Fault>",
  );
  const { client } = await clientOf({ getMarkup: inTurn(fault("InvalidHandle", "unknown"), raw(plain)) });
  const first = await rejection(client.getMarkup(windowRequest()));
  expect(first).toBeInstanceOf(WsrpFault);
  expect(first).toMatchObject({ fault: "InvalidHandle", message: "unknown" });
  await expect(client.getMarkup(windowRequest())).rejects.toBeInstanceOf(SoapFault);
});

test("a render is sent again, once, when a kept connection turns out to be closed", async () => {
  const { producer, client } = await clientOf({ getMarkup: inTurn(reset, () => "again", reset) });
  await new Promise(setImmediate);
  expect((await client.getMarkup(windowRequest())).markupContext.itemString).toBe("again");
  await expect(client.getMarkup(windowRequest())).rejects.toMatchObject({ kind: "cut-short" });
  expect(producer.calls.length).toBeLessThanOrEqual(4);
});

test.each([
  ["gzip", raw(gzipSync(reply("é")), { "content-encoding": "gzip" })],
  ["raw deflate", raw(deflateRawSync(reply("é")), { "content-encoding": "deflate" })],
  ["Latin-1", raw(Buffer.from(reply("é"), "latin1"), { "content-type": "text/xml; charset=ISO-8859-1" })],
  ["Latin-1 that claims to be UTF-8", raw(Buffer.from(reply("é"), "latin1"))],
  ["UTF-16", raw(Buffer.from(`\ufeff${reply("é")}`, "utf16le"), { "content-type": "text/xml; charset=utf-16" })],
])("a reply in %s is read", async (_, getMarkup) => {
  const { client } = await clientOf({ getMarkup });
  expect((await client.getMarkup(windowRequest())).markupContext.itemString).toBe("é");
});

test.each([
  ["its stated length", { replyBytes: 2000 }, () => "x".repeat(3000), /limits.replyBytes/],
  ["its chunks", { replyBytes: 2000 }, raw(reply("x".repeat(3000))), /limits.replyBytes/],
  [
    "its decompressed size",
    { replyBytes: 2000 },
    raw(gzipSync(reply("x".repeat(9000))), { "content-encoding": "gzip" }),
    /2000 bytes/,
  ],
  ["its depth", { replyDepth: 10 }, raw(reply("<a>".repeat(11) + "</a>".repeat(11))), /10 elements deep/],
  ["its elements", { replyNodes: 100 }, raw(reply("<a/>".repeat(101))), /more than 100 elements/],
])("a reply is refused by %s", async (_, limits, getMarkup, message) => {
  const { client } = await clientOf({ getMarkup }, { limits });
  await expect(client.getMarkup(windowRequest())).rejects.toMatchObject({
    kind: "too-large",
    message: expect.stringMatching(message),
  });
});

test("connections and waiting calls are bounded, and a call that gave up waiting is never sent", async () => {
  const getMarkup = held();
  const { producer, client } = await clientOf({ getMarkup }, { limits: { connections: 2, waitingCalls: 2 } });
  const patient = ["a", "b", "c"].map((handle) => client.getMarkup(windowRequest(handle)));
  const impatient = rejection(client.getMarkup(windowRequest("impatient"), { timeoutSeconds: 0.05 }));
  await expect(client.getMarkup(windowRequest("surplus"))).rejects.toMatchObject({
    kind: "busy",
    mayHaveArrived: false,
  });
  expect(await impatient).toMatchObject({ kind: "timeout", mayHaveArrived: false });
  await eventually(() => expect(producer.calls).toHaveLength(2));
  getMarkup.open();
  await Promise.all(patient);
  expect(
    producer
      .requests("getMarkup")
      .map((request) => request.portletContext.portletHandle)
      .sort(),
  ).toEqual(["a", "b", "c"]);
});

test("closing the client ends the calls in flight and those that wait", async () => {
  const { producer, client } = await clientOf({ getMarkup: hang }, { limits: { connections: 1 } });
  const calls = Array.from({ length: 1000 }, () => rejection(client.getMarkup(windowRequest())));
  await eventually(() => expect(producer.calls).toHaveLength(1));
  await client.close();
  expect(new Set((await Promise.all(calls)).map((error) => error.kind))).toEqual(new Set(["unavailable"]));
});

test("a request that cannot be written, or a senseless deadline, is refused with the cause and not sent", async () => {
  const { producer, client } = await clientOf({});
  await expect(client.getMarkup({ ...windowRequest(), markupParams: undefined })).rejects.toThrow(/markupParams/);
  await expect(client.getMarkup(windowRequest(), { timeoutSeconds: Infinity })).rejects.toThrow(/timeoutSeconds/);
  expect(producer.calls).toEqual([]);
});

test('a server that sends "100 Continue" unasked is understood', async () => {
  const intercept = (request, response) => void (request.method === "POST" && response.writeContinue());
  const producer = await scriptedProducer({ intercept });
  const client = await connect(producer);
  for (let i = 0; i < 3; i++) expect((await client.getServiceDescription({})).offeredPortlets).toHaveLength(3);
  await client.releaseSessions({ sessionIDs: ["1"] });
  expect(producer.callsTo("releaseSessions")).toHaveLength(1);
});
