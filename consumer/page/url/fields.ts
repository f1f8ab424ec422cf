// Page state is written in the URL's path, so that a GET form keeps it:
//
//   /pages/home/@p.kQ7wXa2b.v42/news.nAbc.smaximized/hello.medit/@action.iSave.tToken
//
// A segment is a name and its fields, separated by dots. A field is one letter and a value. Nothing needs escaping in
// HTML, a script or a style, and no state is percent-encoded, which proxies would undo.
import { PageError } from "../model/index.js";

const PLAIN = /^[\w-]*$/;

const inBase64 = (text: string): string => `~${Buffer.from(text).toString("base64url")}`;

export function encodeValue(text: string): string {
  return PLAIN.test(text) ? text : inBase64(text);
}

export function decodeValue(value: string): string {
  return value.startsWith("~") ? Buffer.from(value.slice(1), "base64url").toString() : value;
}

/** A mode or a window state. The standard ones lose their prefix. */
export function encodeName(name: string): string {
  return name.startsWith("wsrp:") && PLAIN.test(name.slice(5)) ? name.slice(5) : inBase64(name);
}

export function decodeName(value: string): string {
  return value.startsWith("~") ? decodeValue(value) : `wsrp:${value}`;
}

export function field(letter: string, text: string | undefined): string {
  return text === undefined ? "" : `.${letter}${encodeValue(text)}`;
}

export function damagedAddress(): PageError {
  return new PageError(400, "This address is damaged: it does not describe a view of this page.");
}
