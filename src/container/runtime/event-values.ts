// An event's value as JSON can hold it, since it may go to another application or to another vendor's portlet.
import { types } from "node:util";
import { classNameOf } from "./session-values.js";

/** An instance whose class only declares fields loses nothing by arriving as a plain object. */
function hasMethods(prototype: object | null): boolean {
  if (prototype === null || prototype === Object.prototype || prototype === Array.prototype) return false;
  return (
    Object.getOwnPropertyNames(prototype).length > 1 || hasMethods(Object.getPrototypeOf(prototype) as object | null)
  );
}

/**
 * Throws for what JSON refuses, such as a circle. `loss` says what the receiver will lack. A value with `toJSON` has
 * said itself how it travels, but few authors expect a Date to arrive as text, so `hasDate` tells of one.
 */
export function toPayload(value: unknown): { payload: unknown; loss?: string; hasDate?: boolean } {
  if (value === null || value === undefined) return { payload: undefined };
  let loss: string | undefined;
  let hasDate = false;
  const converted = new Map<object, object>();
  const json = JSON.stringify(value, function (this: Record<string, unknown>, key, member: unknown) {
    hasDate ||= types.isDate(this[key]);
    if (typeof member === "function" || typeof member === "symbol") loss ??= `a ${typeof member} is left out`;
    else if (typeof member === "number" && !Number.isFinite(member)) loss ??= `${member} arrives as null`;
    else if (types.isMap(member) || types.isSet(member)) {
      const isMap = types.isMap(member);
      loss ??= isMap ? "a Map arrives as a plain object" : "a Set arrives as an array";
      // The same copy each time, or a circle through it would never be noticed.
      if (!converted.has(member))
        converted.set(member, isMap ? Object.fromEntries(member as Map<string, unknown>) : [...member]);
      return converted.get(member);
    } else if (typeof member === "object" && member !== null) {
      const prototype = Object.getPrototypeOf(member) as object | null;
      if (hasMethods(prototype)) loss ??= `an instance of ${classNameOf(prototype!)} arrives without its methods`;
    }
    return member;
  });
  return { payload: JSON.parse(json), loss, hasDate };
}
