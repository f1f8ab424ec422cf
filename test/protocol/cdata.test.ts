import fc from "fast-check";
import { SaxesParser } from "saxes";
import { parseXml } from "../../src/protocol/xml/parse.js";

/** The root's text and the line of its child, or that the document is refused. */
function bySaxes(xml) {
  const parser = new SaxesParser();
  const seen = { text: "", lines: [] };
  parser.on("text", (text) => (seen.text += text));
  parser.on("cdata", (text) => (seen.text += text));
  parser.on("opentag", ({ name }) => name === "b" && seen.lines.push(parser.line));
  parser.write(xml).close();
  return seen;
}

function byUs(xml) {
  const root = parseXml(xml);
  return { text: root.text, lines: root.children.map((child) => child.line) };
}

function outcome(read, xml) {
  try {
    return read(xml);
  } catch {
    return "refused";
  }
}

test("cutting CDATA out reads every document as saxes alone does", () => {
  const piece = fc.constantFrom(
    "<![CDATA[",
    "]]>",
    "]",
    "x",
    "\n",
    "\r",
    "\u0085",
    "\0",
    "<!--",
    "-->",
    "<?p ",
    "?>",
    "&lt;",
    "<b/>",
  );
  const text = fc.string({ unit: piece, maxLength: 3 });
  const declaration = fc.constantFrom("", '<?xml version="1.0"?>', '<?xml version="1.1"?>');
  fc.assert(
    fc.property(declaration, text, text, text, (start, before, inside, after) => {
      const xml = `${start}<a>${before}<![CDATA[${inside}]]>${after}<b/></a>`;
      expect(outcome(byUs, xml)).toEqual(outcome(bySaxes, xml));
    }),
    { numRuns: 5000 },
  );
});
