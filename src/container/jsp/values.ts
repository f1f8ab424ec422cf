// Java's values in JavaScript, and how the expression language turns one kind into another.
import { formatDate } from "../../text/date-format.js";
import { escapeHtml, Html } from "../../text/html.js";

/** A whole number that Java holds as a `double`, and so writes as `2.0`. Any other fraction is a plain number. */
class WholeDouble {
  constructor(readonly value: number) {}

  valueOf(): number {
    return this.value;
  }

  toString(): string {
    return doubleText(this.value);
  }
}

/** Text whose markup is already known, such as a message in which only the arguments need escaping. */
export class MarkedText extends Html {
  constructor(
    readonly text: string,
    markup: string,
  ) {
    super(markup);
  }
}

export const double = (value: number): unknown => (Number.isInteger(value) ? new WholeDouble(value) : value);

export const isNull = (value: unknown): value is null | undefined => value === null || value === undefined;
export const isText = (value: unknown): boolean => typeof value === "string" || value instanceof Html;
export const isDouble = (value: unknown): boolean =>
  value instanceof WholeDouble || (typeof value === "number" && !Number.isInteger(value));
export const isNumber = (value: unknown): boolean =>
  typeof value === "number" || typeof value === "bigint" || value instanceof WholeDouble;

/** An object literal, which stands for a `Map` as often as for a bean. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === "object" &&
    value !== null &&
    [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null)
  );
}

/** The value as the application's own code would want it. */
export function plain(value: unknown): unknown {
  return value instanceof WholeDouble ? value.value : value instanceof Html ? toText(value) : value;
}

function doubleText(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const withPoint = (digits: string): string => (digits.includes(".") ? digits : `${digits}.0`);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return withPoint(String(value));
  const [digits, exponent] = value.toExponential().split("e");
  return `${withPoint(digits!)}E${Number(exponent)}`;
}

export function toText(value: unknown): string {
  if (typeof value === "string") return value;
  if (isNull(value)) return "";
  if (value instanceof MarkedText) return value.text;
  if (isDouble(value)) return doubleText(Number(value));
  if (value instanceof Date) return formatDate(value, "EEE MMM dd HH:mm:ss zzz yyyy", "en-US");
  const item = (each: unknown): string => toText(each ?? "null");
  if (Array.isArray(value) || value instanceof Set) return `[${[...value].map(item).join(", ")}]`;
  const isMap = value instanceof Map || (isRecord(value) && !Object.hasOwn(value, "toString"));
  if (!isMap) return (value as { toString(): string }).toString();
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return `{${entries.map(([key, each]) => `${item(key)}=${item(each)}`).join(", ")}}`;
}

export const toMarkup = (value: unknown): string =>
  value instanceof Html ? value.toString() : escapeHtml(toText(value));

function refuse(value: unknown, kind: string): never {
  throw new TypeError(`Cannot convert ${JSON.stringify(toText(value).slice(0, 60))} to ${kind}.`);
}

export function toBoolean(value: unknown): boolean {
  if (typeof value === "boolean") return value;
  return isNull(value) || isText(value) ? toText(value).toLowerCase() === "true" : refuse(value, "true or false");
}

export function toLong(value: unknown): number {
  // Adding zero turns -0, which a long cannot be, into 0.
  if (isNumber(value)) return Math.trunc(Number(value)) + 0;
  if ((isNull(value) || isText(value)) && /^([+-]?\d+)?$/.test(toText(value))) return Number(toText(value)) + 0;
  return refuse(value, "a whole number");
}

export function toDouble(value: unknown): number {
  if (isNumber(value)) return typeof value === "number" ? value + 0 : Number(value);
  const text = isNull(value) || isText(value) ? toText(value) : refuse(value, "a number");
  if (text === "") return 0;
  const digits = /^\s*([+-]?(?:NaN|Infinity|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?))[fd]?\s*$/i.exec(text)?.[1];
  return digits === undefined ? refuse(value, "a number") : Number(digits);
}

/** Java's `trim`, which leaves a no-break space alone. */
export function trim(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text[start]! <= " ") start++;
  while (end > start && text[end - 1]! <= " ") end--;
  return text.slice(start, end);
}
