// XML as a row of tags and texts with their positions. Unlike a parser, it gets through any text, however broken.
import { referencedCharacter } from "../../src/protocol/xml/character-reference.js";

export interface Span {
  /** As it is written. */
  text: string;
  start: number;
}

export type XmlToken =
  | (Span & { kind: "text" | "cdata" })
  /** The span is that of its attributes. */
  | (Span & { kind: "start"; name: string; isEmpty: boolean })
  | { kind: "end"; name: string };

const TOKEN =
  /<!\[CDATA\[(.*?)(?:\]\]>|$)|<!--.*?(?:-->|$)|<(\/?)([^\s<>/!?"']+)(?=[\s/>])([^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*){0,1000})>|([^<]+)/gs;
const ATTRIBUTE = /\s([^\s="']+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

export function* xmlTokens(xml: string): Generator<XmlToken> {
  for (const { 0: all, 1: cdata, 2: slash, 3: name, 4: rest = "", 5: text, index } of xml.matchAll(TOKEN)) {
    if (cdata !== undefined) yield { kind: "cdata", text: cdata, start: index + "<![CDATA[".length };
    else if (text) yield { kind: "text", text, start: index };
    else if (name && slash) yield { kind: "end", name };
    else if (name)
      yield {
        kind: "start",
        name,
        isEmpty: rest.endsWith("/"),
        text: rest,
        start: index + all.length - rest.length - 1,
      };
  }
}

/** The span of each is that of its value. */
export function attributesIn(tag: Span): (Span & { name: string })[] {
  return [...tag.text.matchAll(ATTRIBUTE)].map(({ 0: all, 1: name, 2: double, 3: single, index }) => {
    const text = double ?? single!;
    return { name: name!, text, start: tag.start + index + all.length - text.length - 1 };
  });
}

export const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

export function unescapeXml(text: string): string {
  return text.replace(/&(#?\w{1,8});/g, (written, reference: string) => referencedCharacter(reference) ?? written);
}
