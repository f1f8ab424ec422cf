import fc from "fast-check";
import { readResponse, writeRequest, writeResponse } from "../../src/protocol/codec.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import { readEnvelope } from "../../src/protocol/soap/envelope.js";
import { writeFault } from "../../src/protocol/soap/fault.js";
import { text } from "./arbitrary.js";

/** The text after a trip as an element's content, and as an attribute. */
function travel(value) {
  const xml = writeResponse(2, "getMarkup", { markupContext: { itemString: value, ccppProfileWarning: value } });
  const { markupContext } = readResponse(2, "getMarkup", readEnvelope(Buffer.from(xml)));
  return [markupContext.itemString, markupContext.ccppProfileWarning];
}

const long = "<p>long enough for CDATA</p>".repeat(20);

test.each(["", "  outer  ", "a\rb\r\nc\n", "]]>", "]]]]>>", "😀", "&#13;", "\ufeffx"])(
  "%j survives exactly",
  (value) => {
    expect(travel(value)).toEqual([value, value]);
    expect(travel(long + value)).toEqual([long + value, long + value]);
  },
);

test("any text that XML can carry survives exactly", () => {
  fc.assert(fc.property(text, (value) => void expect(travel(value)).toEqual([value, value])));
});

test("a character that XML forbids becomes U+FFFD, and the rest is kept", () => {
  const unit = fc.oneof(
    fc.nat(0x21),
    fc.integer({ min: 0xd7ff, max: 0xe000 }),
    fc.integer({ min: 0xfffd, max: 0xffff }),
  );
  fc.assert(
    fc.property(fc.array(unit), fc.constantFrom("", long), (units, start) => {
      const value = start + String.fromCharCode(...units);
      const expected = value.replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
      expect(travel(value)).toEqual([expected, expected]);
    }),
  );
});

test("1.0 has no CDATA in either direction, since its peers' XPath passes over it", () => {
  const registrationData = { consumerName: long, consumerAgent: "a.1.0", methodGetSupported: false };
  const messages = [
    writeResponse(1, "getMarkup", { markupContext: { itemString: long } }),
    writeResponse(1, "performBlockingInteraction", { redirectURL: long }),
    writeRequest(1, "register", { registrationData }),
    writeFault(1, "getMarkup", new WsrpFault("OperationFailed", long)),
  ];
  for (const xml of messages) expect(xml).toContain("&lt;p&gt;long enough");
});
