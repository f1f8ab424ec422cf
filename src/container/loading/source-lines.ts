// Finds the line of an application's source that an error came from.
import { SourceMap, type SourceMapPayload } from "node:module";
import type { SourceLocation } from "../errors.js";

interface Script {
  application: string;
  sourceMap: string | SourceMap;
}

const FRAME = /(wsrp-application-\d+):(\d+):(\d+)/g;
const scripts = new Map<string, Script>();
const marked = new WeakMap<object, SourceLocation>();
let count = 0;

/** Returns the file name to run compiled code under. Pass it to `forgetScript` when the code is retired. */
export function registerScript(application: string, sourceMap: string): string {
  const name = `wsrp-application-${++count}`;
  scripts.set(name, { application, sourceMap });
  return name;
}

export function forgetScript(name: string): void {
  scripts.delete(name);
}

/** Notes where an error came from when its stack cannot show that, as in a template. The first note stands. */
export function markLocation(error: unknown, location: SourceLocation): void {
  if (error instanceof Object && !marked.has(error)) marked.set(error, location);
}

function original(script: Script, line: number, column: number): SourceLocation | undefined {
  if (typeof script.sourceMap === "string")
    script.sourceMap = new SourceMap(JSON.parse(script.sourceMap) as SourceMapPayload);
  // The line that opens the wrapping function comes before the compiled code.
  const entry = script.sourceMap.findEntry(line - 2, column - 1);
  if (!("originalSource" in entry) || entry.generatedLine !== line - 2) return undefined;
  return { file: entry.originalSource, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}

const origins = new WeakMap<object, { application?: string; location?: SourceLocation }>();

/** Rewrites the stack of an error and of its causes to name source files, and returns where it was thrown. */
export function traceToSource(error: unknown): { application?: string; location?: SourceLocation } {
  if (!(error instanceof Error)) return {};
  if (origins.has(error)) return origins.get(error)!;
  const origin: { application?: string; location?: SourceLocation } = { location: marked.get(error) };
  origins.set(error, origin);
  const stack = String(error.stack).replace(FRAME, (frame, name: string, line: string, column: string) => {
    const script = scripts.get(name);
    const location = script && original(script, Number(line), Number(column));
    if (!location) return frame;
    origin.application ??= script.application;
    if (!location.file.includes("node_modules/")) origin.location ??= location;
    return `${script.application}/${location.file}:${location.line}:${location.column}`;
  });
  Reflect.set(error, "stack", stack);
  const fromCause = traceToSource(error.cause);
  origin.application ??= fromCause.application;
  origin.location ??= fromCause.location;
  return origin;
}

export function formatLocation(location: SourceLocation | undefined): string | undefined {
  return location && `${location.file}:${location.line}`;
}
