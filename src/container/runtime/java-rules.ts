// Calls at which a Java container throws. Portlets written for this one may rely on their passing, so they only warn.
import type { CallScope } from "./call-scope.js";

export function javaRefuses({ slot }: CallScope, what: string): void {
  slot.application.mistakes.javaRefuses(slot.definition.handle, what);
}

export function checkName(call: CallScope, name: unknown): void {
  if (name === null || name === undefined) javaRefuses(call, "a name that is null");
}

/** Of two ways to the same content, Java allows only the one that was taken first. Returns that one. */
export function oneWay(call: CallScope, first: string | undefined, now: string): string {
  if (first && first !== now) javaRefuses(call, `${now}() after ${first}()`);
  return first ?? now;
}
