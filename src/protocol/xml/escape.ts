/* eslint-disable no-control-regex -- finding control characters is this file's job */
import { STEP_SIZE } from "../../steps.js";
import { piecesOf } from "../../text/long-text.js";
import { MessageError } from "../message-error.js";

// XML cannot carry these in any form, so they become U+FFFD. A lone surrogate becomes the same when encoded as UTF-8.
const FORBIDDEN = "\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\ufffe\\uffff";
export const FORBIDDEN_CHARACTER = new RegExp(`[${FORBIDDEN}]`, "g");
const IN_TEXT = new RegExp(`[&<>\\r${FORBIDDEN}]`, "g");
const IN_ATTRIBUTE = new RegExp(`[&<>"\\t\\n\\r${FORBIDDEN}]`, "g");
/** What XML forbids, and CR, which a parser would change. */
export const NOT_FOR_CDATA = /[\x00-\x08\x0b-\x1f\ufffe\uffff]/;
const CDATA_FROM_LENGTH = 200;

// A parser turns a literal CR into LF, and literal white space in an attribute into spaces.
const REFERENCES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};

const reference = (character: string): string => REFERENCES[character] ?? "\ufffd";

/** A reference is up to six times as long as its character, so escaping could make any text too large for the heap. */
const MOST_ADDED = 32 * 1024 ** 2;

/** Long text is done in pieces, since V8 lists all the matches before it replaces any. */
function* piecesWithReferences(text: string, pattern: RegExp): Generator<string> {
  let added = 0;
  for (const piece of piecesOf(text)) {
    const escaped = piece.replace(pattern, reference);
    added += escaped.length - piece.length;
    if (added > MOST_ADDED) throw new MessageError("too-large", "a text is too large to be written as XML");
    yield escaped;
  }
}

function withReferences(text: string, pattern: RegExp): string {
  if (text.length <= STEP_SIZE) return text.replace(pattern, reference);
  let escaped = "";
  for (const piece of piecesWithReferences(text, pattern)) escaped += piece;
  return escaped;
}

/** At most how many characters the escaping of element content adds. */
export function addedByEscaping(text: string): number {
  let added = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === 0x0d || code === 0x26 || code === 0x3c || code === 0x3e) added += 4;
  }
  return added;
}

/** Element content, with references alone. */
export function escapePlainText(text: string): string {
  return text.search(IN_TEXT) < 0 ? text : withReferences(text, IN_TEXT);
}

/** Element content. Long markup goes as CDATA where that keeps it exact, which is quicker to write and to read. */
export function escapeText(text: string): string {
  if (text.search(IN_TEXT) < 0) return text;
  if (text.length >= CDATA_FROM_LENGTH && !NOT_FOR_CDATA.test(text) && !text.includes("]]>")) {
    return `<![CDATA[${text}]]>`;
  }
  return withReferences(text, IN_TEXT);
}

/** The value of an attribute in double quotes. */
export function escapeAttribute(text: string): string {
  return text.search(IN_ATTRIBUTE) < 0 ? text : withReferences(text, IN_ATTRIBUTE);
}

/** One of the three functions above. */
export type Escape = (text: string) => string;

/** What `escape` makes of a long text, with little work for each piece. Some pieces are empty. */
export function* escapeInPieces(text: string, escape: Escape): Generator<string> {
  let [fitsCdata, needsEscaping] = [escape === escapeText && text.length >= CDATA_FROM_LENGTH, false];
  for (let at = 0; fitsCdata && at < text.length; at += STEP_SIZE) {
    const piece = text.slice(at, at + STEP_SIZE + "]]".length);
    fitsCdata = !NOT_FOR_CDATA.test(piece) && !piece.includes("]]>");
    needsEscaping ||= piece.search(IN_TEXT) >= 0;
    yield "";
  }
  if (!fitsCdata) yield* piecesWithReferences(text, escape === escapeAttribute ? IN_ATTRIBUTE : IN_TEXT);
  else if (needsEscaping) yield* ["<![CDATA[", ...piecesOf(text), "]]>"];
  else yield* piecesOf(text);
}
