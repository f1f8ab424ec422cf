/* eslint-disable no-control-regex -- finding control characters is this file's job */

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

/** Element content, with references alone. */
export function escapePlainText(text: string): string {
  return text.search(IN_TEXT) < 0 ? text : text.replace(IN_TEXT, reference);
}

/** Element content. Long markup goes as CDATA where that keeps it exact, which is quicker to write and to read. */
export function escapeText(text: string): string {
  if (text.search(IN_TEXT) < 0) return text;
  if (text.length >= CDATA_FROM_LENGTH && !NOT_FOR_CDATA.test(text) && !text.includes("]]>")) {
    return `<![CDATA[${text}]]>`;
  }
  return text.replace(IN_TEXT, reference);
}

/** The value of an attribute in double quotes. */
export function escapeAttribute(text: string): string {
  return text.search(IN_ATTRIBUTE) < 0 ? text : text.replace(IN_ATTRIBUTE, reference);
}
