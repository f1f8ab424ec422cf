import { createRequire } from "node:module";
import { pino } from "pino";

type LogMethod = (fields: object | string, message?: string) => void;

/** Where the servers report what happens. A `pino` logger fits, and so does `console`. */
export interface Log {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
}

export interface LogOptions {
  level?: "debug" | "info" | "warn" | "error" | "silent";
  /** The default is `pretty` on a terminal and `json` elsewhere. */
  format?: "json" | "pretty";
  destination?: { write(line: string): void };
}

/** Libraries hang requests, credentials included, on their errors, so only these fields of one are logged. */
function describeError(error: unknown, depth = 0): unknown {
  if (!(error instanceof Error)) return String(error);
  const { name, message, stack, cause, code } = error as NodeJS.ErrnoException;
  return { type: name, message, code, stack, cause: cause && depth < 4 ? describeError(cause, depth + 1) : undefined };
}

function prettyDestination(): { write(line: string): void } {
  const { prettyFactory } = createRequire(import.meta.url)("pino-pretty") as typeof import("pino-pretty");
  const format = prettyFactory({ singleLine: true, translateTime: "SYS:HH:MM:ss", colorize: process.stderr.isTTY });
  // A peer's text must not steer the terminal or forge a line: control characters are shown as their escapes.
  const tame = (key: string, value: unknown): unknown =>
    typeof value === "string"
      ? value.replace(key === "stack" ? /[^\P{Cc}\n]/gu : /\p{Cc}/gu, (c) => encodeURIComponent(c))
      : value;
  return { write: (line) => process.stderr.write(format(JSON.parse(line, tame))) };
}

/** A structured log on standard error. */
export function createLog(options: LogOptions = {}): Log {
  const pretty = options.format ? options.format === "pretty" : process.stderr.isTTY;
  return pino(
    {
      level: options.level ?? "info",
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: (error: unknown) => describeError(error) },
    },
    options.destination ?? (pretty ? prettyDestination() : process.stderr),
  );
}

const ignore = (): void => {};
export const silentLog: Log = { debug: ignore, info: ignore, warn: ignore, error: ignore };
