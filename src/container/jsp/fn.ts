// `fn` in a converted page: the functions of JSTL.
import { raw, type Html } from "../../text/html.js";
import { itemsOf, sizeOf } from "./properties.js";
import { toLong, toText, trim } from "./values.js";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&#034;", "'": "&#039;" };

function onText<R>(work: (...texts: [string, string, string]) => R): (...values: unknown[]) => R {
  return (a, b, c) => work(toText(a), toText(b), toText(c));
}

/** As Java's `StringTokenizer`: each character is a delimiter, and there are no empty parts. */
export function tokensOf(text: string, delimiters: string): string[] {
  const tokens = [""];
  for (const character of text) {
    if (delimiters.includes(character)) tokens.push("");
    else tokens[tokens.length - 1] += character;
  }
  return tokens.filter(Boolean);
}

export const fn = {
  contains: onText((text, part) => text.includes(part)),
  containsIgnoreCase: onText((text, part) => text.toUpperCase().includes(part.toUpperCase())),
  startsWith: onText((text, part) => text.startsWith(part)),
  endsWith: onText((text, part) => text.endsWith(part)),
  indexOf: onText((text, part) => text.indexOf(part)),
  escapeXml: onText((text): Html => raw(text.replace(/[&<>"']/g, (character) => ENTITIES[character]!))),
  join: (items: unknown, separator: unknown): string => itemsOf(items).map(toText).join(toText(separator)),
  length: sizeOf,
  replace: onText((text, from, to) => (from ? text.replaceAll(from, () => to) : text)),
  split: onText((text, delimiters) => (text ? tokensOf(text, delimiters) : [""])),
  substring(text: unknown, begin: unknown, end: unknown): string {
    return toText(text).slice(Math.max(0, toLong(begin)), toLong(end) < 0 ? undefined : toLong(end));
  },
  substringAfter: onText((text, part) => (text.includes(part) ? text.slice(text.indexOf(part) + part.length) : "")),
  substringBefore: onText((text, part) => text.slice(0, Math.max(0, text.indexOf(part)))),
  toLowerCase: onText((text) => text.toLowerCase()),
  toUpperCase: onText((text) => text.toUpperCase()),
  trim: onText(trim),
};
