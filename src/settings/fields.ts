// The kinds of value that settings hold. Each also takes its value as text, as files and the environment give it.
import { z } from "zod";

const UNITS: Record<string, number> = { b: 1, kb: 1024, mb: 1024 ** 2, gb: 1024 ** 3 };

function toNumber(value: number | string): unknown {
  return typeof value === "string" && /^\s*-?\d+(\.\d+)?\s*$/.test(value) ? Number(value) : value;
}

function toBytes(value: number | string): unknown {
  const match = typeof value === "string" ? /^\s*(\d+)\s*([kmg]?)i?b\s*$/i.exec(value) : null;
  return match ? Number(match[1]) * UNITS[`${match[2]}b`.toLowerCase()]! : toNumber(value);
}

function toBoolean(value: boolean | string): unknown {
  if (typeof value !== "string") return value;
  if (/^\s*(true|yes|on|1)\s*$/i.test(value)) return true;
  return /^\s*(false|no|off|0)\s*$/i.test(value) ? false : value;
}

const expected = (what: string): { error: string } => ({ error: `expected ${what}` });

/** The longest delay that Node's timers can hold. */
const MAX_TIMER_SECONDS = 2_147_483;

export const count = z.preprocess(toNumber, z.int(expected("a whole number, 1 or more")).min(1));

export const port = z.preprocess(toNumber, z.int(expected("a port number from 0 to 65535")).min(0).max(65535));

/** A timeout or an interval. */
export const seconds = z.preprocess(
  toNumber,
  z
    .number(expected(`a number of seconds above 0 and up to ${MAX_TIMER_SECONDS}`))
    .positive()
    .max(MAX_TIMER_SECONDS),
);

/** A lifetime that is compared with the clock and so may be longer than a timer. */
export const longSeconds = z.preprocess(toNumber, z.number(expected("a number of seconds above 0")).positive());

export const bytes = z.preprocess(toBytes, z.int(expected('a number of bytes, or a size such as "16MB"')).min(1));

export const flag = z.preprocess(toBoolean, z.boolean(expected("true or false")));

export const httpUrl = z
  .string(expected("an http or https URL"))
  .trim()
  .pipe(z.url({ protocol: /^https?$/, ...expected("an http or https URL") }));

/** Text, or `{ "env": "NAME" }` to take it from the environment. */
export const secret = z
  .union([z.string(), z.strictObject({ env: z.string() })], expected('text, or { "env": "NAME" }'))
  .transform((value, context) => {
    if (typeof value === "string") return value;
    const found = process.env[value.env];
    if (found === undefined) context.addIssue(`the environment variable ${value.env} is not set`);
    return found ?? "";
  });

/** It is a secret, since it may hold a password. */
export const proxyUrl = secret.refine(
  (url) => /^https?:\/\//i.test(url) && URL.canParse(url),
  "expected an http or https URL",
);
