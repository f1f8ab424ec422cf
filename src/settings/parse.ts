import type { z } from "zod";
import { UserError } from "../user-error.js";

/** Settings that cannot be used. The message never repeats a value, which may be a secret. */
export class SettingsError extends UserError {
  override name = "SettingsError";
}

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

function keyOf(path: Path): string {
  return path.map((part, i) => (typeof part === "number" ? `[${part}]` : `${i ? "." : ""}${String(part)}`)).join("");
}

/** The keys that `schema` allows at `path`, looking through defaults, arrays and transforms. */
function keysAt(schema: unknown, path: Path): string[] {
  const def = (schema as { def?: Record<string, unknown> } | undefined)?.def;
  if (!def) return [];
  const shape = def.shape as Record<PropertyKey, unknown> | undefined;
  if (shape) return path.length ? keysAt(shape[path[0]!], path.slice(1)) : Object.keys(shape);
  const item = def.element ?? def.valueType;
  if (item) return keysAt(item, path.slice(1));
  const inner = [def.innerType, def.in, def.out, ...((def.options as unknown[] | undefined) ?? [])];
  return [...new Set(inner.flatMap((next) => keysAt(next, path)))];
}

function describeUnknownKey(key: string, known: string[]): string {
  const plain = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, "");
  const near = known.filter((name) => plain(name).startsWith(plain(key)) || plain(key).startsWith(plain(name)));
  return near.length ? `unknown key; did you mean ${near.join(" or ")}?` : `unknown key; expected ${known.join(", ")}`;
}

function describe(schema: z.ZodType, issue: Issue): { path: Path; problem: string } {
  if (issue.code === "unrecognized_keys") {
    const key = issue.keys[0]!;
    return { path: [...issue.path, key], problem: describeUnknownKey(key, keysAt(schema, issue.path)) };
  }
  const problem = issue.message.replace(/^Invalid (input|option): /, "").replace(", received undefined", "");
  const missing = issue.code === "invalid_type" && issue.input === undefined;
  return { path: issue.path, problem: missing ? `missing; ${problem}` : problem };
}

/**
 * Checks settings against their schema. The error is one line: where, which key, and what was expected.
 * `source` names the file or function that the settings came from, or finds that out for a key.
 */
export function parseSettings<S extends z.ZodType>(
  schema: S,
  input: unknown,
  source: string | ((path: Path) => string),
): z.output<S> {
  const result = schema.safeParse(input, { reportInput: true });
  if (result.success) return result.data;
  const { issues } = result.error;
  // A misspelt key also shows as a missing one; the misspelling is the cause.
  const { path, problem } = describe(schema, issues.find((i) => i.code === "unrecognized_keys") ?? issues[0]!);
  const where = typeof source === "string" ? source : source(path);
  throw new SettingsError([where, keyOf(path), problem].filter(Boolean).join(": "));
}
