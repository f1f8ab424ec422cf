import { MessageError } from "../message-error.js";

/** A qualified name, written as Java writes it: `{namespace}local`, or `local` alone for no namespace. */
export type QName = string;

export function toQName(namespace: string, local: string): QName {
  return namespace ? `{${namespace}}${local}` : local;
}

export function splitQName(name: QName): { namespace: string; local: string } {
  const end = name.startsWith("{") ? name.indexOf("}") : -1;
  return { namespace: end < 0 ? "" : name.slice(1, end), local: name.slice(end + 1) };
}

// The letters that both the fourth edition of XML 1.0, which Java follows, and the fifth allow in a name.
const LETTERS =
  "A-Za-z_\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u0131\\u0141-\\u0148\\u014a-\\u017e\\u0391-\\u03a1\\u03a3-\\u03ce" +
  "\\u0401-\\u040c\\u040e-\\u044f\\u0451-\\u045c\\u3041-\\u3094\\u30a1-\\u30fa\\u4e00-\\u9fa5\\uac00-\\ud7a3";
const NOT_IN_NAME = new RegExp(`^[^${LETTERS}]|[^${LETTERS}0-9.-]`, "g");
/** Encoding makes a name up to seven times as long, and is done in one go. */
const LONGEST_NAME = 32 * 1024;

/**
 * Makes any text a valid local name as SQL/XML and .NET do: `page size` gives `page_x0020_size`.
 * Preference names are free text in portlets and in WSRP 1.0, but QNames in 2.0.
 */
export function encodeLocalName(text: string): string {
  if (text.length > LONGEST_NAME)
    throw new MessageError("too-large", `a name is longer than ${LONGEST_NAME} characters`);
  const escape = (c: string): string => `_x${c.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  return text.replace(NOT_IN_NAME, escape) || "_";
}

/** Undoes {@link encodeLocalName}, and leaves alone a name that it would not have written. */
export function decodeLocalName(name: string): string {
  if (name.length > LONGEST_NAME || !name.includes("_x")) return name;
  const text = name.replace(/_x([0-9A-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  return encodeLocalName(text) === name ? text : name;
}
