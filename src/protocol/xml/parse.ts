import { SaxesParser } from "saxes";
import { MessageError } from "../message-error.js";
import { referencedCharacter } from "./character-reference.js";
import { ParsedElement } from "./element.js";
import { FORBIDDEN_CHARACTER } from "./escape.js";
import { parsePlainXml } from "./plain.js";
import { splitName, TreeBuilder, type XmlLimits } from "./tree.js";

export { ParsedElement, type XmlLimits };

export const DEFAULT_XML_LIMITS: XmlLimits = { maxDepth: 100, maxNodes: 500_000 };

const SLICE_LENGTH = 512 * 1024;

/** The members of saxes that it does not declare, and for which its version is pinned. */
interface SaxesInternals {
  text: string;
  parseEntity(reference: string): string;
}

class TolerantParser extends (SaxesParser as unknown as new () => Omit<SaxesParser, keyof SaxesInternals> &
  SaxesInternals) {
  override parseEntity(reference: string): string {
    return referencedCharacter(reference) ?? super.parseEntity(reference);
  }
}

/** Reads all of XML, and names what is wrong with what is not XML. */
export function parseAnyXml(xml: string, limits: XmlLimits): ParsedElement {
  const tree = new TreeBuilder(limits);
  const parser = new TolerantParser();
  parser.on("attribute", ({ name, value }) => tree.attribute(splitName(name), value.toWellFormed()));
  parser.on("opentag", ({ name }) => tree.open(splitName(name), parser.line));
  parser.on("closetag", () => tree.close());
  parser.on("text", (text) => tree.text(text.toWellFormed()));
  parser.on("cdata", (text) => tree.text(text));
  parser.on("comment", () => tree.comment());
  parser.on("doctype", () => {
    throw new MessageError("not-soap", "a DOCTYPE is not allowed");
  });
  try {
    for (let start = 0; start < xml.length; start += SLICE_LENGTH) {
      // saxes adds to its pending text at every reference, CR or bracket, and V8 keeps each addition as an object
      // until the string is read. Reading it now and then keeps a body from taking twenty times its size in heap.
      if (start > 0) parser.text.charCodeAt(0);
      // Stacks that do not escape a control character send it as it is. That too costs only the one character.
      parser.write(xml.slice(start, start + SLICE_LENGTH).replace(FORBIDDEN_CHARACTER, "\ufffd"));
    }
    parser.close();
  } catch (error) {
    if (error instanceof MessageError) throw error;
    const cause = (error as Error).message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 200);
    throw new MessageError("ill-formed", `ill-formed XML at line ${parser.line}, column ${parser.column}: ${cause}`);
  }
  return tree.root!;
}

/** Parses a document within limits. A DOCTYPE is refused, so no entity is ever defined, expanded or fetched. */
export function parseXml(xml: string, limits: XmlLimits = DEFAULT_XML_LIMITS): ParsedElement {
  // JSPs and PHP scripts often print a blank line before the declaration.
  const text = xml.trimStart();
  return parsePlainXml(text, limits) ?? parseAnyXml(text, limits);
}
