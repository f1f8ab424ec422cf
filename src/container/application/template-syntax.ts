// Finds the line of a template that holds a JavaScript syntax error. Eta says only that there is one.
import { compileFunction } from "node:vm";
import type { Eta } from "eta";

/** Eta writes this before the code of each tag. */
const TAG_START = /^__eta\.line=(\d+)$/;

/** The template's line at which `code`, compiled from it, stops making sense. */
function failingLine(code: string): number | undefined {
  try {
    compileFunction(code, [], { filename: "template" });
    return undefined;
  } catch (error) {
    const lines = code.split("\n").slice(0, Number(/^template:(\d+)/.exec(String((error as Error).stack))?.[1]));
    const start = lines.findLastIndex((line) => TAG_START.test(line));
    if (start < 0) return 1;
    // What follows the tag's own lines is Eta's, and starts with its variable.
    const own = lines.slice(start + 2).findIndex((line) => line.startsWith("__eta."));
    return Number(TAG_START.exec(lines[start]!)![1]) + (own < 0 ? Math.max(lines.length - start - 2, 0) : own);
  }
}

/** A brace too many or too few is noticed only at the end, so it is found by counting. */
function unmatchedBrace(eta: Eta, text: string): number | undefined {
  const open: number[] = [];
  for (const tag of eta.parse(text)) {
    if (typeof tag === "string" || tag.t !== "e") continue;
    let line = tag.lineNo ?? 1;
    for (const [token] of tag.val.matchAll(/\/\/.*|\/\*[^]*?\*\/|(["'`])(?:\\.|(?!\1)[^\\])*\1|[{}\n]/g)) {
      if (token === "{") open.push(line);
      else if (token === "}" && open.pop() === undefined) return line;
      line += token.split("\n").length - 1;
    }
  }
  return open.at(-1);
}

export function lineOfSyntaxError(eta: Eta, template: string): number {
  // Eta drops the line breaks at the start of a tag, so they are put before it.
  const text = template.replace(
    /<%[-_]?\s*[=~]?\s*/g,
    (start) => start.replace(/[^\n]/g, "") + start.replace(/\s/g, "") + " ",
  );
  const body = eta.compileBody(eta.parse(text));
  const failing = failingLine(body);
  const unmatched = unmatchedBrace(eta, text);
  const line = Math.min(failing ?? Infinity, unmatched ?? Infinity);
  return Number.isFinite(line) ? line : 1;
}
