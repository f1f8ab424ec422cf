// saxes reads CDATA a character at a time, which is most of the cost of a reply with markup. A section in which there
// is nothing for it to refuse or to normalise can be cut out whole.
import { NOT_FOR_CDATA } from "./escape.js";

const OPENING = "<![CDATA[";

/** The content of the document's first CDATA section, if it is plain. */
export function findPlainCdata(xml: string): { start: number; end: number; lines: number } | undefined {
  const opening = xml.indexOf("<!");
  if (opening < 0 || !xml.startsWith(OPENING, opening)) return undefined;
  // No comment comes before it, as that starts with `<!` too. Nor may it lie in a processing instruction, or in
  // XML 1.1, which has other line ends.
  const instruction = xml.lastIndexOf("<?", opening);
  if (instruction > 0 || (instruction === 0 && !/^<\?xml version=.1\.0[^<>]*\?>/.test(xml))) return undefined;
  const start = opening + OPENING.length;
  const end = xml.indexOf("]]>", start);
  const content = xml.slice(start, end);
  if (end < 0 || NOT_FOR_CDATA.test(content)) return undefined;
  let lines = 0;
  for (let at = content.indexOf("\n"); at >= 0; at = content.indexOf("\n", at + 1)) lines++;
  return { start, end, lines };
}
