// `el` in a converted page: the operators of the expression language, which coerce as JavaScript's do not.
import { Html } from "../../text/html.js";
import { call, get, sizeOf } from "./properties.js";
import { double, isDouble, isNull, isNumber, isRecord, isText, toBoolean, toDouble, toLong, toText } from "./values.js";

const isFraction = (value: unknown): boolean => isDouble(value) || (isText(value) && /[.eE]/.test(toText(value)));

function arithmetic(operate: (a: number, b: number) => number): (a: unknown, b: unknown) => unknown {
  return (a, b) => {
    if (isNull(a) && isNull(b)) return 0;
    if (isFraction(a) || isFraction(b)) return double(operate(toDouble(a), toDouble(b)));
    const result = operate(toLong(a), toLong(b));
    if (Number.isNaN(result)) throw new RangeError("Division by zero.");
    return result + 0;
  };
}

/** As `Double.compare`: NaN is the greatest number, and -0 is less than 0. */
function compareDoubles(a: number, b: number): number {
  if (Object.is(a, b)) return 0;
  return Number.isNaN(a) || a > b || (a === b && Object.is(b, -0)) ? 1 : -1;
}

function eq(a: unknown, b: unknown): boolean {
  if (isNull(a) || isNull(b)) return isNull(a) && isNull(b);
  if (isDouble(a) || isDouble(b)) return Object.is(toDouble(a), toDouble(b));
  if (isNumber(a) || isNumber(b)) return toLong(a) === toLong(b);
  if (typeof a === "boolean" || typeof b === "boolean") return toBoolean(a) === toBoolean(b);
  if (isText(a) || isText(b)) return toText(a) === toText(b);
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, i) => item === b[i]);
  return a === b || call(a, "equals", b) === true;
}

/** NaN, for which no comparison holds, if just one is null. */
function compare(a: unknown, b: unknown): number {
  if (eq(a, b)) return 0;
  if (isNull(a) || isNull(b)) return NaN;
  if (isDouble(a) || isDouble(b)) return compareDoubles(toDouble(a), toDouble(b));
  if (isNumber(a) || isNumber(b)) return toLong(a) - toLong(b);
  if (isText(a) || isText(b)) return toText(a) < toText(b) ? -1 : 1;
  return typeof a === "boolean" || a instanceof Date ? Number(a) - Number(b) : Number(call(a, "compareTo", b));
}

const evaluated = (value: unknown): unknown => (typeof value === "function" ? (value as () => unknown)() : value);

function empty(value: unknown): boolean {
  const isCollection = Array.isArray(value) || value instanceof Map || value instanceof Set || isRecord(value);
  return isNull(value) || ((isText(value) || isCollection) && sizeOf(value) === 0);
}

export const el = {
  get,
  call,
  double,
  empty,
  test: toBoolean,
  /** The values as one text. */
  text: (...values: unknown[]): string => values.map(toText).join(""),
  /** For `<%= %>`: Java's text for the value, unless it is markup already. */
  show: (value: unknown): unknown => (value instanceof Html ? value : toText(value)),
  eq,
  lt: (a: unknown, b: unknown): boolean => !isNull(a) && compare(a, evaluated(b)) < 0,
  le: (a: unknown, b: unknown): boolean => compare(a, b) <= 0,
  gt: (a: unknown, b: unknown): boolean => !isNull(a) && compare(a, evaluated(b)) > 0,
  ge: (a: unknown, b: unknown): boolean => compare(a, b) >= 0,
  add: arithmetic((a, b) => a + b),
  subtract: arithmetic((a, b) => a - b),
  multiply: arithmetic((a, b) => a * b),
  mod: arithmetic((a, b) => a % b),
  divide: (a: unknown, b: unknown): unknown => (isNull(a) && isNull(b) ? 0 : double(toDouble(a) / toDouble(b))),
  negate(value: unknown): unknown {
    if (value === "") throw new TypeError('Cannot convert "" to a number.');
    return isFraction(value) ? double(-toDouble(value)) : 0 - toLong(value);
  },
};
