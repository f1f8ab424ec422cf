// Whatever is done to a signed message, it is refused or says what it said.
import fc from "fast-check";
import { readRequest } from "../../src/protocol/codec.js";
import { MessageError } from "../../src/protocol/message-error.js";
import { parseEnvelope } from "../../src/protocol/soap/envelope.js";
import { DEFAULT_XML_LIMITS } from "../../src/protocol/xml/parse.js";
import { SecurityFault } from "../../src/ws-security/fault.js";
import { openMessage } from "../../src/ws-security/open-message.js";
import { readAssertion } from "../../src/ws-security/tokens/read-assertion.js";
import { makeKeys } from "./keys.js";
import { keyPairOf, signed } from "./setup.js";

const INSERTED = ["", "x", " ", "<a/>", "<!---->", "<?a?>", "<![CDATA[x]]>", "&#65;"];

/** Each edit copies, moves or removes one element, or changes the text before it. */
const edits = fc.array(
  fc.record({ from: fc.nat(), to: fc.nat(), kind: fc.nat(3), text: fc.constantFrom(...INSERTED) }),
  { minLength: 1, maxLength: 2 },
);

function edit(xml, { from, to, kind, text }) {
  const pick = (matches, index) => matches[index % matches.length];
  const {
    1: name,
    2: isEmpty,
    0: tag,
    index: start,
  } = pick([...xml.matchAll(/<([\w:]+)[^>]*?(\/?)>/g)].slice(1), from);
  const end = isEmpty ? start + tag.length : xml.indexOf(`</${name}>`, start) + name.length + 3;
  const rest = kind < 2 ? xml : xml.slice(0, start) + xml.slice(end);
  const at = pick([...rest.matchAll(/</g)], to).index;
  return kind === 3 ? rest : rest.slice(0, at) + (kind === 0 ? text : xml.slice(start, end)) + rest.slice(at);
}

test.each([
  ["signed", false, false],
  ["protected as in 1.0", true, false],
  ["protected as in 1.1", true, true],
])("a message that is %s", async (_, encrypts, symmetric) => {
  const { portal } = await makeKeys("portal");
  const keyPair = keyPairOf(portal);
  const trust = { certificates: [keyPair.certificate], keyPair, settingNames: {}, limits: DEFAULT_XML_LIMITS };
  const clock = { now: Date.now(), skewMs: 300_000 };
  const read = (xml) => {
    const envelope = parseEnvelope(xml);
    const { payload, signature, assertion } = openMessage(envelope, trust, clock);
    if (!signature?.signer) return "unproven";
    return [
      readRequest(2, "getMarkup", { ...envelope, payload }),
      readAssertion(assertion, clock),
      signature.fingerprint,
    ];
  };
  const original = signed(portal, { recipient: encrypts ? portal : undefined, symmetric });
  const meaning = read(original);
  expect(meaning[1].user).toBe("alice");
  const holds = (all) => {
    try {
      expect([meaning, "unproven"]).toContainEqual(read(all.reduce(edit, original)));
    } catch (error) {
      if (!(error instanceof SecurityFault || error instanceof MessageError)) throw error;
    }
  };
  fc.assert(fc.property(edits, holds), { numRuns: 300 });
});
