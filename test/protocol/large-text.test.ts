// Text that is read or written in pieces comes out as it would whole, and the work is counted to be linear.
import { unescapeBuffer } from "node:querystring";
import fc from "fast-check";
import { htmlOf } from "../../consumer/page/markup/html-of.js";
import { staysInside } from "../../consumer/page/markup/quick-check.js";
import { readEnvelopeInSteps, writeEnvelope } from "../../src/protocol/soap/envelope.js";
import { scanTokens, scanTokensInSteps } from "../../src/protocol/url-tokens/scan.js";
import { parseXmlPieces } from "../../src/protocol/xml/parse.js";
import { runAtOnce, runInTurns, STEP_SIZE } from "../../src/steps.js";
import { unescapeBytes } from "../../src/text/byte-escapes.js";
import { decodeInPieces, decodeText } from "../../src/text/decode.js";
import { joinPieces } from "../../src/text/long-text.js";

const textOf = (...units) => fc.array(fc.constantFrom(...units), { maxLength: 30 }).map((parts) => parts.join(""));

test("a document gives the same values wherever it is cut into pieces", () => {
  const long = textOf("a".repeat(700), "&lt;", "&#xD83D;&#xDE00;", "\r\n", "\r", "\n", "]", "€", "😀");
  fc.assert(
    fc.property(long, long, long, long, fc.integer({ min: 1, max: 3000 }), (value, text, comment, data, size) => {
      const xml = `<a b="${value}">${text}<!--${comment}--><![CDATA[${data} ]]><?p ${comment}?>${text}<c d="e"/></a>`;
      const pieces = xml.match(new RegExp(`.{1,${size}}`, "gs"));
      expect(runAtOnce(parseXmlPieces(pieces))).toEqual(runAtOnce(parseXmlPieces([xml])));
    }),
    { numRuns: 200 },
  );
});

test("a mistake after a long text is found, and at the same place, wherever the text is cut", () => {
  const outcome = (pieces) => {
    try {
      return runAtOnce(parseXmlPieces(pieces));
    } catch ({ message }) {
      return message;
    }
  };
  const odd = textOf("a".repeat(900), "\n", "]", "]]", ">", "\r");
  fc.assert(
    fc.property(odd, fc.constantFrom("</a>", "</b>"), fc.integer({ min: 1, max: 1500 }), (text, end, size) => {
      const xml = `<a>${"a".repeat(3000)}${text}${end}`;
      expect(outcome(xml.match(new RegExp(`.{1,${size}}`, "gs")))).toEqual(outcome([xml]));
    }),
    { numRuns: 200 },
  );
});

test("a large message is read in many steps, between which other work goes on", async () => {
  const text = `${"a".repeat(99)}€`.repeat(40_000);
  const bytes = Buffer.from(writeEnvelope(2, `<a>${text}</a>`));
  expect([...readEnvelopeInSteps(bytes)].length).toBeGreaterThanOrEqual(bytes.length / STEP_SIZE);
  let otherWorkDone = false;
  setImmediate(() => (otherWorkDone = true));
  const { payload } = await runInTurns(readEnvelopeInSteps(bytes));
  expect([otherWorkDone, payload.text === text]).toEqual([true, true]);
});

test.each([
  ["utf-8", Buffer.from(`\ufeff${"€😀".repeat(30_000)}`)],
  ["utf-16", Buffer.from(`\ufeff${"a😀".repeat(30_000)}`, "utf16le")],
  ["shift_jis", Buffer.from(`a${"\x82\xa0".repeat(70_000)}`, "latin1")],
])("%s is decoded alike whole and in pieces", (charset, bytes) => {
  expect([...decodeInPieces(bytes, charset)].join("") === decodeText(bytes, charset)).toBe(true);
});

test("bad UTF-8 far into a text is named by its line", () => {
  expect(() => decodeText(Buffer.from(`${"a\n".repeat(100_000)}\xff\nb`, "latin1"))).toThrow("line 100001 ");
});

test("a form's escapes are undone as Node undoes them", () => {
  fc.assert(
    fc.property(textOf("%41", "%d0", "%zz", "+", "=", "\n", "a"), (text) => {
      expect(runAtOnce(unescapeBytes(Buffer.from(text), "form"))).toEqual(unescapeBuffer(text, true));
    }),
  );
});

test("unfinished tokens do not each search the rest of the text", () => {
  const count = 2000;
  let searches = 0;
  const text = Object.assign(new String("%2Fwsrp_rewrite?".repeat(count)), {
    indexOf(...rest) {
      searches++;
      return String.prototype.indexOf.apply(this, rest);
    },
  });
  scanTokens(text);
  expect(searches).toBeLessThan(5 * count);
});

test("long text is joined as short text is, with pairs that were cut and halves that were alone", () => {
  const pieces = ["a".repeat(2 ** 20), "\ud83d", "", "\ude00\ud83d", "é", "\ude00", "\ud83d"];
  expect(runAtOnce(joinPieces(pieces)) === pieces.join("").toWellFormed()).toBe(true);
});

test.each([
  ["checked", (count) => staysInside("<p>a</p>".repeat(count))],
  ["checked inside noscript", (count) => staysInside(`<noscript>${"<p>a</p>".repeat(count)}</noscript>`)],
  ["escaped", (count) => htmlOf({ mimeType: "text/plain", itemString: "1 < 2 ok".repeat(count) })],
  ["given end tags", (count) => htmlOf({ mimeType: "application/xhtml+xml", itemString: "<i/>text".repeat(count) })],
  ["searched for tokens", (count) => scanTokensInSteps("wsrp_rewrite_abc".repeat(count / 2), "n")],
])("a long fragment is %s in steps", (_, work) => {
  expect([...work((10 * STEP_SIZE) / 8)].length).toBeGreaterThanOrEqual(9);
});

test("backslashes that escape nothing stay in a token", () => {
  const run = "\\".repeat(100_000);
  const { urls } = scanTokens(`wsrp_rewrite?wsrp-urlType=render&wsrp-mode=${run}a${run}/b/wsrp_rewrite`);
  expect(urls[0].mode === `${run}a/b`).toBe(true);
});

test("a token is refused for more escapes than can be undone in one step", () => {
  expect(() => scanTokens(`wsrp_rewrite?a=${"\\/".repeat(100_001)}/wsrp_rewrite`)).toThrow("100000 escapes");
});
