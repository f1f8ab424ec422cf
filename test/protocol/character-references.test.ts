import fc from "fast-check";
import { parseXml } from "../../src/protocol/xml/parse.js";

// A comment takes a document from the quick reader to saxes.
describe.each([
  ["plain XML", ""],
  ["any XML", "<!-- -->"],
])("character references in %s", (_, comment) => {
  const read = (written) => {
    const root = parseXml(`<a b="${written}">${comment}${written}</a>`);
    expect(root.attribute("b")).toBe(root.text);
    return root.text;
  };

  test.each([
    ["&#xD83D;&#xDE00;", "😀"],
    ["&#55357;&#56832;", "😀"],
    ["&#x0000d83d;&#56832;&#x1F600;", "😀😀"],
    ["a&#xD83D;b", "a\ufffdb"],
    ["&#xDE00;&#xD83D;", "\ufffd\ufffd"],
    ["&#xD83D;&#xD83D;&#xDE00;", "\ufffd😀"],
    ["a&#xB;&#0;&#xFFFF;&#x110000;&#99999999999999999999999;b", `a${"\ufffd".repeat(5)}b`],
    ["a\x0b\x1bb", "a\ufffd\ufffdb"],
    ["&#9;&#xA;&#13;&#xE9;", "\t\n\ré"],
    ["&amp;#xB;&#38;#xB;", "&#xB;&#xB;"],
  ])("%j is %j", (written, text) => expect(read(written)).toBe(text));

  test.each(["&#;", "&#x;", "&#xG;", "&#-1;", "&#1"])("%s is still ill-formed", (written) => {
    expect(() => read(written)).toThrow("ill-formed");
  });

  test("CDATA holds none", () => {
    expect(parseXml(`<a>${comment}<![CDATA[&#xD83D;&#xB;]]></a>`).text).toBe("&#xD83D;&#xB;");
  });

  test("any text survives being written one UTF-16 unit at a time, as Axis 1 writes it", () => {
    const asAxis = (text) => text.replace(/[^a-z]/g, (unit) => `&#x${unit.charCodeAt(0).toString(16)};`);
    fc.assert(fc.property(fc.string({ unit: "grapheme" }), (text) => read(asAxis(text)) === text));
  });
});

test("a pair is joined wherever a long document is cut for the parser", () => {
  const text = parseXml(`<a>${"&#xD83D;&#xDE00;x".repeat(600_000)}</a>`).text;
  expect(text === "😀x".repeat(600_000)).toBe(true);
});
