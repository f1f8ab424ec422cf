// The real servers with their default limits and a small heap. What is past a limit is refused, and they serve on.
import { connect } from "node:net";
import { gzipSync } from "node:zlib";
import { writeEnvelope } from "../../src/protocol/soap/envelope.js";
import { tempFolder } from "../support/folders.js";
import { markup, raw, scriptedProducer } from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";
import { notesConsumer, startNotesPortal, startNotesProducer, Visitor } from "./notes.js";

const HEAP_CAP = { nodeArgs: ["--max-old-space-size=128"] };
const MB = 1024 ** 2;

/** Sends a chunked body of up to 300 MB, and stops at the answer. */
async function flood(url, path, headers, start = "") {
  const socket = connect(new URL(url).port, "127.0.0.1").on("error", () => {});
  let reply = "";
  socket.on("data", (data) => (reply += data));
  const chunk = (text) => `${text.length.toString(16)}\r\n${text}\r\n`;
  socket.write(
    `POST ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\nTransfer-Encoding: chunked\r\n${headers}\r\n\r\n${start && chunk(start)}`,
  );
  const megabyte = chunk("x".repeat(MB));
  for (let sent = 0; sent < 300 && !reply && !socket.destroyed; sent++)
    await new Promise((written) => socket.write(megabyte, written));
  await eventually(() => expect(reply).toMatch(/<\/(soap:Envelope|html)>/));
  socket.destroy();
  return reply;
}

describe("the producer", () => {
  let producer, consumer;
  beforeAll(async () => {
    producer = await startNotesProducer({ data: tempFolder() }, [], HEAP_CAP);
    consumer = await notesConsumer(producer.url);
  });
  afterEach(async () => expect(await consumer.notesOf({ portletHandle: "notes.Notes" })).toEqual([]));

  const post = async (body, headers) =>
    (await fetch(`${producer.url}/portlets`, { method: "POST", body, headers })).text();
  const inBody = (xml) => writeEnvelope(2, xml);

  test("a body without end", async () => {
    expect(await flood(producer.url, "/portlets", "Content-Type: text/xml")).toContain("larger than the limit");
  });

  test.each([
    [
      "a small body that expands",
      () => post(gzipSync(Buffer.alloc(400 * MB)), { "content-encoding": "gzip" }),
      "larger than the limit",
    ],
    ["deep nesting", () => post(inBody("<a>".repeat(5e6))), "elements deep"],
    ["millions of elements", () => post(inBody("<a/>".repeat(6e6))), "elements and attributes"],
    [
      "millions of attributes",
      () => post(inBody(`<a ${Array.from({ length: 2e6 }, (_, i) => `a${i}=""`).join(" ")}/>`)),
      "more than 10000 attributes",
    ],
    ["millions of pieces of text", () => post(inBody(`<a>${"x<!---->".repeat(3.5e6)}</a>`)), "<faultstring>"],
    ["millions of references", () => post(inBody(`<a>${"&lt;".repeat(7e6)}</a>`)), "<faultstring>"],
    ["millions of line ends", () => post(inBody(`<a>${"x\r".repeat(15e6)}</a>`)), "<faultstring>"],
    ["millions of brackets", () => post(inBody(`<a><![CDATA[${"x]".repeat(15e6)} ]]></a>`)), "<faultstring>"],
    [
      "a large batch",
      () =>
        post(inBody(`<w:destroyPortlets>${"<w:portletHandles>h</w:portletHandles>".repeat(1e5)}</w:destroyPortlets>`)),
      "1000",
    ],
  ])("%s", async (_, send, cause) => {
    expect(await send()).toContain(cause);
  });

  test("a huge preference", async () => {
    await expect(consumer.add(await consumer.clone(), "big", "x".repeat(20 * MB))).rejects.toMatchObject({
      fault: "OperationFailed",
    });
  });

  test("more clones than fit the heap", async () => {
    const text = "x".repeat(200_000);
    for (let i = 0; i < 700; i++) await consumer.add(await consumer.clone(), "a", text + i);
    expect(producer.child.exitCode).toBeNull();
  }, 300_000);
});

describe("the portal", () => {
  const FORM =
    'notes: [] actions: 0</p><form method="post" action="wsrp_rewrite?wsrp-urlType=blockingAction/wsrp_rewrite"></form>';
  let producer, portal, visitor;
  beforeAll(async () => {
    producer = await scriptedProducer({ portlets: ["notes.Notes"], handlers: { getMarkup: () => `<p>${FORM}` } });
    const settings = {
      producers: [{ name: "notes", wsdl: producer.wsdl, timeoutSeconds: 60, breaker: { failures: 1000 } }],
    };
    portal = await startNotesPortal({ data: tempFolder() }, producer.url, [], { settings, ...HEAP_CAP });
    visitor = new Visitor(portal.url);
    await visitor.arrive();
  });
  afterEach(async () => {
    producer.handlers.getMarkup = () => `<p>${FORM}`;
    expect((await visitor.view()).notes).toEqual([]);
  });

  const page = async (path = "") => (await visitor.fetch(`/pages/notes${path}`)).text();

  test.each([
    ["a form", "application/x-www-form-urlencoded", "a="],
    [
      "an upload",
      "multipart/form-data; boundary=b",
      '--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n',
    ],
  ])("%s without end", async (_, type, start) => {
    expect(
      await flood(portal.url, visitor.action, `Cookie: ${visitor.cookie}\r\nContent-Type: ${type}`, start),
    ).toMatch(/^HTTP\/1.1 413/);
  });

  test("millions of fields", async () => {
    const headers = { "content-type": "application/x-www-form-urlencoded" };
    expect((await visitor.fetch(visitor.action, { method: "POST", headers, body: "a=1&".repeat(5e6) })).status).toBe(
      413,
    );
  });

  test.each([
    ["a huge reply", () => raw("x".repeat(200 * MB))],
    ["a reply that expands", () => raw(gzipSync(Buffer.alloc(400 * MB)), { "content-encoding": "gzip" })],
    ["a reply of millions of elements", () => raw(writeEnvelope(2, "<a/>".repeat(3e6)))],
    ["a huge broken fragment", () => () => "<b>".repeat(2e6)],
  ])("%s costs one window", async (_, handler) => {
    producer.handlers.getMarkup = handler();
    expect(await page()).toContain('data-state="error"');
  });

  test("more cacheable markup than fits the heap", async () => {
    const cacheControl = { expires: 600, userScope: "wsrp:forAll" };
    producer.handlers.getMarkup = ({ markupParams }) =>
      markup(`<p>${markupParams.navigationalContext.opaqueValue} ${"x".repeat(MB)}</p>`, { cacheControl });
    for (let i = 0; i < 200; i++) expect(await page(`/notes.nv${i}`)).toContain(`<p>v${i} x`);
  }, 300_000);
});
