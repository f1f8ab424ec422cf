// A message that is read or written in steps comes out as it would in one go, and is held to its bounds.
import fc from "fast-check";
import { readLargeResponse, readResponse, writeRequest, writeResponse } from "../../src/protocol/codec.js";
import { LongValues } from "../../src/protocol/schema/long-values.js";
import { parseEnvelope, writeEnvelope } from "../../src/protocol/soap/envelope.js";
import { runAtOnce, STEP_SIZE } from "../../src/steps.js";

const MB = 1024 ** 2;
const reply = (xml, version = 2) =>
  parseEnvelope(
    writeEnvelope(version, `<w:getMarkupResponse><w:markupContext>${xml}</w:markupContext></w:getMarkupResponse>`),
  );
const readLarge = (envelope, version = 2) => runAtOnce(readLargeResponse(version, "getMarkup", envelope));
const textOf = (...units) => fc.array(fc.constantFrom(...units), { maxLength: 6 }).map((parts) => parts.join(""));

test.each([1, 2])("a long text is written alike in WSRP %i, whatever stands where it is cut", (version) => {
  fc.assert(
    fc.property(textOf("]", "]]>", ">", "<", "😀", "\r", "\0", "a"), fc.nat(5), (odd, before) => {
      const response = {
        markupContext: { mimeType: "text/html", itemString: `${"a".repeat(5 * STEP_SIZE - before)}${odd}b` },
      };
      const long = new LongValues();
      const bytes = runAtOnce(long.fill(writeResponse(version, "getMarkup", response, long)));
      expect([long.leftGaps, bytes.toString() === writeResponse(version, "getMarkup", response)]).toEqual([true, true]);
    }),
    { numRuns: 25 },
  );
});

test("files, many values and payloads are all written in steps", () => {
  const text = '<"é'.repeat(100);
  const request = {
    portletContext: { portletHandle: "a", portletState: Buffer.alloc(MB + 1, "abcde") },
    userContext: {
      userContextKey: "a",
      extensions: [{ name: "{urn:a}b", content: [text] }],
    },
    propertyList: { properties: Array.from({ length: 100 }, () => ({ name: "a", lang: "en", stringValue: text })) },
  };
  const long = new LongValues();
  const xml = writeRequest(2, "setPortletProperties", request, "", long);
  expect([xml.includes("é"), xml.length < 20_000]).toEqual([false, true]);
  expect(runAtOnce(long.fill(xml)).toString() === writeRequest(2, "setPortletProperties", request)).toBe(true);
});

test("a short message leaves no gaps", () => {
  const long = new LongValues();
  writeResponse(2, "getMarkup", { markupContext: { itemString: "<p>".repeat(10_000) } }, long);
  expect(long.leftGaps).toBe(false);
});

test("long base64 is decoded alike, whatever stands where it is cut", () => {
  fc.assert(
    fc.property(textOf("Q", "UJ", " ", "\n", "!"), fc.nat(5), fc.constantFrom("", "=", "==\n"), (odd, before, end) => {
      const envelope = reply(`<w:itemBinary>${"b".repeat(STEP_SIZE - before)}${odd}QUJDRA${end}</w:itemBinary>`);
      const [inSteps, atOnce] = [readLarge(envelope), readResponse(2, "getMarkup", envelope)];
      expect(
        inSteps.markupContext.itemBinary?.toString("hex") === atOnce.markupContext.itemBinary?.toString("hex"),
      ).toBe(true);
    }),
    { numRuns: 60 },
  );
});

test.each([
  ["base64", `<w:itemBinary>${"AAAA".repeat(MB / 4)}</w:itemBinary>`],
  ["a long list", "<w:validNewModes>a</w:validNewModes>".repeat(5000)],
  ["an extension", `<w:extensions><a xmlns="urn:a">${'<b c="d">e</b>'.repeat(2500)}</a></w:extensions>`],
])("%s is read in steps", (_, xml) => {
  const envelope = reply(xml);
  expect([...readLargeResponse(2, "getMarkup", envelope)].length).toBeGreaterThan(15);
  expect(JSON.stringify(readLarge(envelope)) === JSON.stringify(readResponse(2, "getMarkup", envelope))).toBe(true);
});

test("a broken optional part is left out of a large reply too", () => {
  const problems = [];
  const envelope = reply("<w:requiresRewriting>perhaps</w:requiresRewriting><w:itemString>a</w:itemString>");
  const response = runAtOnce(readLargeResponse(2, "getMarkup", envelope, ({ message }) => problems.push(message)));
  expect([response, problems]).toEqual([{ markupContext: { itemString: "a" } }, [expect.stringContaining("perhaps")]]);
});

test("only content may be longer than 4 MB", () => {
  const long = "a".repeat(4 * MB + 1);
  expect(readLarge(reply(`<w:markupString>${long}</w:markupString>`, 1), 1).markupContext.itemString.length).toBe(
    long.length,
  );
  expect(() => readLarge(reply(`<w:preferredTitle>${long}</w:preferredTitle>`))).toThrow(
    "markupContext/preferredTitle is longer than",
  );
  expect(() => readLarge(reply(`<w:clientAttributes name="${long}"/>`))).toThrow("an attribute is longer than");
});

test("an element has at most 10,000 attributes", () => {
  const attributes = Array.from({ length: 10_001 }, (_, i) => ` a${i}=""`).join("");
  expect(() => reply(`<a${attributes}/>`)).toThrow("more than 10000 attributes");
});
