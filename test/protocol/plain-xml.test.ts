import assert from "node:assert/strict";
import fc from "fast-check";
import { writeResponse } from "../../src/protocol/codec.js";
import { DEFAULT_XML_LIMITS } from "../../src/protocol/xml/parse.js";
import { parsePlainXml } from "../../src/protocol/xml/plain.js";
import { assertSameAsSaxes } from "./same-as-saxes.js";

test.each([
  ["our own", writeResponse(2, "getMarkup", { markupContext: { itemString: "<p>a & b</p>".repeat(30) } })],
  [
    "a declaration, CRLF, indentation and references",
    `<?xml version="1.0" encoding="UTF-8"?>\r\n<s:a xmlns:s='urn:s'\r\n  x="&quot;">\r\n  <b xmlns="urn:b" />&lt;é😀&#13;</s:a>\r\n`,
  ],
])("plain XML does not need saxes: %s", (_, xml) => {
  expect(parsePlainXml(xml, DEFAULT_XML_LIMITS)).toBeDefined();
  assertSameAsSaxes(xml);
});

test("a document that begins like the one before it is read for what it says", () => {
  const usual = '<a xmlns="urn:one"><item/><last/></a>';
  for (const next of [
    '<a xmlns="urn:two"><item/><last/></a>',
    '<a xmlns="urn:one2"><items/><las/></a>',
    '<a xmlns=""><item.x/><item></item></a>',
    '<a xmlns="urn:&#111;ne" xmlnsx="urn:one"><ite/></a>',
    '<a xmlns="urn:one"><itemé/></a>',
    '<a xmlns="urn:one"><item></items></a>',
    '<a xmlns="urn:one"><ite',
  ]) {
    for (const xml of [usual, usual, next]) assertSameAsSaxes(xml);
  }
  expect(parsePlainXml(usual, DEFAULT_XML_LIMITS).children.map(({ name }) => name)).toEqual(["item", "last"]);
});

const name = fc.constantFrom(
  "a",
  "b",
  "p:a",
  "q:a",
  "a.b-c",
  "xml:lang",
  "xmlns",
  "xmlns:p",
  "xmlns:q",
  "__proto__",
  ":a",
  "p:a:b",
);
const odd = fc.constantFrom(
  ..."<>&\"'=/];1é \t\n\r\0\u0085\u2028\ufeff\uffff😀",
  ...[
    "\ud83d",
    "\ude00",
    "]]>",
    "<![CDATA[",
    "<!--",
    "-->",
    "<?p ",
    "?>",
    "<!DOCTYPE a>",
    "&x;",
    "&#0;",
    "<b/>",
    "</a>",
  ],
);
const text = fc.string({
  unit: fc.constantFrom("x", " ", "\n", "\r\n", "]", ">", "&lt;", "&amp;", "&#xD;", "&#xD83D;", "&#56832;", "&#xB;"),
  maxLength: 3,
});
const attribute = fc
  .tuple(
    fc.constantFrom(" ", "\n"),
    name,
    fc.constantFrom('"', "'"),
    fc.constantFrom("", "u", "&amp;>", "a b", "&#xD83D;&#xDE00;&#9;"),
  )
  .map(([space, key, quote, value]) => `${space}${key}=${quote}${value}${quote}`);
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(name, fc.array(attribute, { maxLength: 2 }), fc.option(fc.array(tie("part"), { maxLength: 3 })))
    .map(([tag, attributes, parts]) => `<${tag}${attributes.join("")}${parts ? `>${parts.join("")}</${tag}>` : "/>"}`),
  part: fc.oneof(
    { maxDepth: 3 },
    text,
    text.map((inside) => `<![CDATA[${inside}]]>`),
    tie("element"),
  ),
}));
const declaration = fc.constantFrom(
  "",
  '<?xml version="1.0"?>\n',
  "<?xml version='1.1'?>",
  '<?xml version="1.0" standalone="no" ?>',
);
const damage = fc.array(fc.tuple(fc.nat(), fc.nat(1), odd), { maxLength: 2 });

test("whatever is read without saxes is read as saxes reads it, damaged or not, and within the same limits", () => {
  let read = 0;
  const limits = fc.constantFrom(DEFAULT_XML_LIMITS, { maxDepth: 3, maxNodes: 8 });
  fc.assert(
    fc.property(declaration, element, damage, limits, (start, inner, changes, bounds) => {
      let xml = `${start}<r xmlns:p="urn:p">${inner}</r>`;
      for (const [place, removed, added] of changes) {
        const at = place % (xml.length + 1);
        xml = xml.slice(0, at) + added + xml.slice(at + removed);
      }
      if (assertSameAsSaxes(xml, bounds)) read++;
    }),
    { numRuns: 20_000 },
  );
  assert(read > 2000, `only ${read} documents were plain`);
});
