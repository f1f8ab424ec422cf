// Large input that is within the default limits goes through the real servers, under a heap that is a few times its size.
import { gzipSync } from "node:zlib";
import { writeEnvelope } from "../../src/protocol/soap/envelope.js";
import { tempFolder } from "../support/folders.js";
import { fault, markup, raw, scriptedProducer } from "../support/scripted-producer.js";
import { startNotesPortal, startNotesProducer, Visitor } from "./notes.js";

// Their messages are not recorded for validation: that would take more heap than sending them.
const HEAP_CAP = { nodeArgs: ["--max-old-space-size=128"], env: { NODE_OPTIONS: "" } };
const MB = 1024 ** 2;
const URL_ENCODED = { "content-type": "application/x-www-form-urlencoded" };

function upload(bytes) {
  const form = new FormData();
  form.set("note", "sent");
  form.set("file", new Blob([Buffer.alloc(bytes)]), "a.bin");
  return form;
}

test("an upload that a portal allows fits in what a producer allows, and many large requests at once do not end it", async () => {
  const producer = await startNotesProducer({ data: tempFolder() }, [], HEAP_CAP);
  const visitor = new Visitor((await startNotesPortal({ data: tempFolder() }, producer.url, [], HEAP_CAP)).url);
  await visitor.arrive();
  await visitor.fetch(visitor.action, { method: "POST", body: upload(31 * MB) });
  expect((await visitor.view()).actions).toBe(1);

  const body = gzipSync(
    writeEnvelope(2, `<w:getServiceDescription><a>${"a".repeat(20 * MB)}</a></w:getServiceDescription>`),
  );
  const post = () =>
    fetch(`${producer.url}/portlets`, { method: "POST", body, headers: { "content-encoding": "gzip" } });
  const statuses = (await Promise.all(Array.from({ length: 20 }, post))).map(({ status }) => status);
  expect([...new Set(statuses)].sort()).toEqual([200, 503]);
  expect((await post()).status).toBe(200);
}, 300_000);

describe("the portal", () => {
  const FORM =
    '<p>notes: [] actions: 0</p><form method="post" action="wsrp_rewrite?wsrp-urlType=blockingAction/wsrp_rewrite"></form>';
  let producer, visitor;
  beforeAll(async () => {
    producer = await scriptedProducer({ portlets: ["notes.Notes"], handlers: { getMarkup: () => FORM } });
    const settings = {
      producers: [{ name: "notes", wsdl: producer.wsdl, timeoutSeconds: 120, breaker: { failures: 1000 } }],
    };
    visitor = new Visitor(
      (await startNotesPortal({ data: tempFolder() }, producer.url, [], { settings, ...HEAP_CAP })).url,
    );
    await visitor.arrive();
  });
  afterEach(async () => {
    producer.handlers = { ...producer.usual, getMarkup: () => FORM };
    producer.calls.length = 0;
    expect((await visitor.view()).notes).toEqual([]);
  });
  const post = (body, headers) => visitor.fetch(visitor.action, { method: "POST", body, headers });

  test.each([
    ["%D0%B0", "а"],
    ["+", " "],
  ])("passes on a 9 MB form of %s", async (escaped, character) => {
    const count = (9 * MB) / escaped.length;
    expect((await post(`a=${escaped.repeat(count)}`, URL_ENCODED)).status).toBe(303);
    const [{ value }] = producer.requests("performBlockingInteraction")[0].interactionParams.formParameters;
    expect(value === character.repeat(count)).toBe(true);
  });

  test("refuses a form that would be five times its size in XML", async () => {
    const response = await post(`a=${"\r".repeat(20 * MB)}`, URL_ENCODED);
    expect([response.status, await response.text()]).toEqual([413, expect.stringContaining("limits.formBytes")]);
  });

  test.each([
    ["a proxy", raw("Too large", {}, 413)],
    ["its own limit", fault("OperationFailed", "the body is larger than the limit of 10 bytes")],
  ])("tells the visitor when the producer refuses an upload by %s", async (_, handler) => {
    producer.handlers.performBlockingInteraction = handler;
    const response = await post(upload(100));
    expect([response.status, await response.text()]).toEqual([413, expect.stringContaining("Try a smaller file")]);
  });

  test("shows XHTML of a million empty elements", async () => {
    producer.handlers.getMarkup = () => markup("<i/>".repeat(1e6), { mimeType: "application/xhtml+xml" });
    expect((await (await visitor.fetch("/pages/notes")).text()).includes("<i></i>".repeat(1e6))).toBe(true);
  });

  test.each([
    ["markup", (text) => ({ itemString: text }), 40 * MB],
    ["a title", (text) => ({ itemString: "a", preferredTitle: text }), 20 * MB],
    ["a list", (text) => ({ itemString: "a", validNewModes: text.match(/.{1000}/g) }), 20 * MB],
  ])("loses one window to %s that is too long in two-byte characters", async (_, context, length) => {
    const text = `${"a".repeat(999)}€`.repeat(length / 1000);
    producer.handlers.getMarkup = () => ({ markupContext: { mimeType: "text/html", ...context(text) } });
    expect(await (await visitor.fetch("/pages/notes")).text()).toContain('data-state="error"');
  });

  test("passes over an action's markup that is too long to keep", async () => {
    const markupContext = { mimeType: "text/html", itemString: `€${'"'.repeat(24 * MB)}` };
    producer.handlers.performBlockingInteraction = () => ({ updateResponse: { markupContext } });
    expect((await post("a=b", URL_ENCODED)).headers.get("location")).toMatch(/\/pages\/notes$/);
  });

  test.each([
    ["links", "wsrp_rewrite?wsrp-urlType=render/wsrp_rewrite ", 120_000],
    ["namespace tokens", "wsrp_rewrite_", 520_000],
    ["characters for the heap", "<p>€</p>", 2_000_000],
  ])("loses one window to a fragment of too many %s", async (_, unit, count) => {
    producer.handlers.getMarkup = () => markup(unit.repeat(count));
    expect(await (await visitor.fetch("/pages/notes")).text()).toContain('data-state="error"');
  });
});
