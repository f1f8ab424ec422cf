// The text of simple values.
import type { ScalarKind } from "./table.js";

export interface ScalarCodec {
  /** `undefined` for text that is no such value. */
  read: (text: string) => unknown;
  /** Text that is not yet escaped, or `undefined` for a value that has none. */
  write: (value: never) => string | undefined;
  expected: string;
}

const LANGUAGE = /^[a-z]{1,8}(-[a-z0-9]{1,8})*$/i;
const DATE_TIME = /^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?$/;
const DURATION = /^-?P(?=.)(\d+Y)?(\d+M)?(\d+D)?(T(?=.)(\d+H)?(\d+M)?(\d+(\.\d+)?S)?)?$/;
export const NOT_BASE64 = /[^A-Za-z0-9+/=\s]/;
const INT_LIMIT = 2 ** 31;

const hyphenate = (text: string): string => (text.includes("_") ? text.replaceAll("_", "-") : text).trim();

function toLanguage(text: string): string {
  const tag = hyphenate(text);
  return tag.length < 100 && LANGUAGE.test(tag) ? tag : "und";
}

function readBoolean(text: string): boolean | undefined {
  const word = text.trim().toLowerCase();
  if (word === "true" || word === "1") return true;
  return word === "false" || word === "0" ? false : undefined;
}

function readInteger(text: string): number | undefined {
  return /^[+-]?\d{1,20}$/.test(text.trim()) ? Number(text) : undefined;
}

function writeInteger(value: number, limit: number): string | undefined {
  return Number.isNaN(Number(value)) ? undefined : String(Math.max(-limit, Math.min(limit - 1, Math.trunc(value))));
}

/** A time with no zone is taken as UTC, not as the time of whichever machine reads it. */
function readDateTime(text: string): Date | undefined {
  const match = DATE_TIME.exec(text.trim());
  if (!match) return undefined;
  const date = new Date(`${match[0].slice(0, 10)}${match[1] ?? "T00:00:00"}${match[3] ?? "Z"}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

function writeDateTime(value: Date): string | undefined {
  return value.getUTCFullYear() >= 1 ? value.toISOString().replace(/^\+0*/, "") : undefined;
}

const asDuration = (text: string): string | undefined => (DURATION.test(text.trim()) ? text.trim() : undefined);
const asText = (value: string): string | undefined => (typeof value === "string" ? value : undefined);
const trimmed: ScalarCodec = { read: (text) => text.trim(), write: asText, expected: "text" };

/** QNames are missing here: they need the prefixes of the element that holds them. */
export const SCALARS: Record<Exclude<ScalarKind, "QName">, ScalarCodec> = {
  string: { read: (text) => text, write: asText, expected: "text" },
  token: trimmed,
  anyURI: trimmed,
  locale: { read: hyphenate, write: hyphenate, expected: "a locale" },
  language: { read: toLanguage, write: toLanguage, expected: "a language" },
  boolean: { read: readBoolean, write: (value: boolean) => (value ? "true" : "false"), expected: "true or false" },
  int: { read: readInteger, write: (value: number) => writeInteger(value, INT_LIMIT), expected: "a whole number" },
  integer: { read: readInteger, write: (value: number) => writeInteger(value, 2 ** 53), expected: "a whole number" },
  base64Binary: {
    read: (text) => (NOT_BASE64.test(text) ? undefined : Buffer.from(text, "base64")),
    write: (value: Uint8Array) =>
      value instanceof Uint8Array
        ? Buffer.from(value.buffer, value.byteOffset, value.length).toString("base64")
        : undefined,
    expected: "binary data (base64)",
  },
  dateTime: { read: readDateTime, write: writeDateTime, expected: "a date and time" },
  duration: { read: asDuration, write: asDuration, expected: "a duration such as PT1H" },
};
