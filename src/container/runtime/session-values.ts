// Session attributes as text. V8 copies the data; the classes of the application's own instances are noted beside it.
import { types } from "node:util";
import { deserialize, serialize } from "node:v8";
import type { OwnClasses } from "../loading/own-classes.js";

/** Starts a text that has classes noted. It is no character of base64. */
const WITH_CLASSES = "@";

const BUILT_IN = [Object, Array, Map, Set, Date, RegExp, ArrayBuffer, DataView, Buffer, Number, String, Boolean];
const ERRORS = [Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
const COPIED = new Set<unknown>([null, ...[...BUILT_IN, ...ERRORS].map(({ prototype }) => prototype as unknown)]);
const TYPED_ARRAY = Object.getPrototypeOf(Uint8Array.prototype) as unknown;

type Noted = [instance: object, classId: string, fields: object | undefined];

export const classNameOf = (prototype: object): string =>
  (prototype as { constructor?: { name?: string } }).constructor?.name?.replace(/^_/, "") || "a class with no name";

/** V8 copies what these hold, and none of the fields that a subclass gives them. */
const dropsFields = (value: object): boolean =>
  types.isMap(value) || types.isSet(value) || types.isDate(value) || types.isNativeError(value);

const obstacles = new WeakMap<object, string | null>();

/** Why an instance cannot be made again from its fields, if it cannot. */
function obstacleOf(prototype: object, classes: OwnClasses): string | null {
  if (COPIED.has(prototype)) return null;
  let obstacle = obstacles.get(prototype);
  if (obstacle !== undefined) return obstacle;
  const name = classNameOf(prototype);
  if (!classes.idOf(prototype))
    obstacle = `${name} is not a named class at the top level of one of the application's modules`;
  else if (/\bthis\.#|__private\w+\(this/.test(String(prototype.constructor)))
    obstacle = `${name} has #private members, which cannot be copied; use TypeScript's private`;
  else obstacle = obstacleOf(Object.getPrototypeOf(prototype) as object, classes);
  obstacles.set(prototype, obstacle);
  return obstacle;
}

/** Throws for what cannot be copied at all, such as a function. `loss` says what the copy will lack. */
export function encodeValue(value: unknown, classes: OwnClasses): { text: string; loss?: string } {
  const noted: Noted[] = [];
  let loss: string | undefined;
  const reached = new Set<unknown>([value]);
  const reach = (member: unknown): void => void (typeof member === "object" && reached.add(member));
  for (const item of reached) {
    if (typeof item !== "object" || item === null) continue;
    const prototype = Object.getPrototypeOf(item) as object;
    if (ArrayBuffer.isView(item) && (COPIED.has(prototype) || Object.getPrototypeOf(prototype) === TYPED_ARRAY))
      continue;
    if (!COPIED.has(prototype)) {
      const obstacle = obstacleOf(prototype, classes);
      if (obstacle) loss ??= obstacle;
      else noted.push([item, classes.idOf(prototype)!, dropsFields(item) ? { ...item } : undefined]);
    }
    if (types.isMap(item)) for (const entry of item) entry.forEach(reach);
    else if (types.isSet(item)) item.forEach(reach);
    Object.values(item).forEach(reach);
  }
  // One copy holds both, so that each noted instance is the very object that the value has.
  const text = noted.length
    ? WITH_CLASSES + serialize([value, noted]).toString("base64")
    : serialize(value).toString("base64");
  return { text, loss };
}

/** No constructor runs, as in Java. An instance whose class is gone stays a plain object, and `lost` names the class. */
export function decodeValue(text: string, classes: OwnClasses): { value: unknown; lost?: string } {
  if (!text.startsWith(WITH_CLASSES)) return { value: deserialize(Buffer.from(text, "base64")) };
  const [value, noted] = deserialize(Buffer.from(text.slice(1), "base64")) as [unknown, Noted[]];
  let lost: string | undefined;
  for (const [instance, id, fields] of noted) {
    const prototype = classes.prototypeOf(id);
    Object.assign(instance, fields);
    if (prototype) Object.setPrototypeOf(instance, prototype);
    else lost = id;
  }
  return { value, lost };
}
