// Properties and methods as the expression language finds them: on a list, a `Map`, a getter or a field.
import { isNull, isRecord, isText, plain, toLong, toText, trim } from "./values.js";

type Members = Record<string, unknown>;

/** A key may come from a request, and must not lead to the workings of an object. */
const isInternal = (name: string): boolean => name in Object.prototype || name === "prototype";
const capitalized = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

function methodOf(target: unknown, name: string): ((...values: unknown[]) => unknown) | undefined {
  const member = isInternal(name) ? undefined : (target as Members)[name];
  return typeof member === "function" ? (member.bind(target) as () => unknown) : undefined;
}

function property(target: unknown, key: unknown): unknown {
  if (target instanceof Map) return target.get(plain(key));
  if (Array.isArray(target)) return target[toLong(key)];
  const name = toText(key);
  // A `Locale` is a language tag here.
  if (isText(target) && name === "language") return toText(target).split("-")[0];
  if (isText(target) && name === "country") return /-([A-Z]{2}|\d{3})\b/.exec(toText(target))?.[1] ?? "";
  const getter = name && (methodOf(target, `get${capitalized(name)}`) ?? methodOf(target, `is${capitalized(name)}`));
  if (getter) return getter();
  const value = isInternal(name) && !Object.hasOwn(target as object, name) ? null : (target as Members)[name];
  return typeof value === "function" ? null : value;
}

/** Follows the keys, and gives `null` as soon as anything on the way is missing. */
export function get(target: unknown, ...keys: unknown[]): unknown {
  for (const key of keys) target = isNull(target) || isNull(key) ? null : property(target, key);
  return target ?? null;
}

export function setProperty(target: unknown, key: unknown, value: unknown): void {
  const name = toText(key);
  if (typeof target !== "object" || !target) throw new TypeError(`There is no object to set ${name} on.`);
  if (target instanceof Map) return void (isNull(value) ? target.delete(name) : target.set(name, value));
  if (isInternal(name)) throw new TypeError(`The property ${name} cannot be set.`);
  const setter = methodOf(target, `set${capitalized(name)}`);
  if (setter) setter(plain(value));
  else (target as Members)[name] = plain(value);
}

export function isWritable(target: unknown, name: string): boolean {
  return !isInternal(name) && (Object.hasOwn(target as object, name) || !!methodOf(target, `set${capitalized(name)}`));
}

/** What a loop sees: the items of a collection, the entries of a map, or the parts of a text between commas. */
export function itemsOf(value: unknown): unknown[] {
  if (isNull(value)) return [];
  if (isText(value)) return toText(value).split(",").filter(Boolean);
  if (value instanceof Map || isRecord(value)) {
    const entries = value instanceof Map ? [...(value as Map<unknown, unknown>)] : Object.entries(value);
    return entries.map(([key, item]) => ({ key, value: item, toString: () => `${toText(key)}=${toText(item)}` }));
  }
  if (Symbol.iterator in Object(value)) return [...(value as Iterable<unknown>)];
  throw new TypeError(`${JSON.stringify(toText(value).slice(0, 60))} is not a collection.`);
}

export const sizeOf = (value: unknown): number => (isText(value) ? toText(value) : itemsOf(value)).length;

/** The methods of Java's strings and collections that JavaScript's lack, or give another meaning. */
const JAVA_METHODS = new Map<string, (target: unknown, ...values: unknown[]) => unknown>(
  Object.entries({
    size: sizeOf,
    length: sizeOf,
    isEmpty: (target: unknown) => sizeOf(target) === 0,
    get: (target: unknown, key: unknown) => get(target, key),
    contains: (target: unknown, item: unknown) =>
      isText(target) ? toText(target).includes(toText(item)) : itemsOf(target).includes(item),
    containsKey: (target: unknown, key: unknown) => itemsOf(target).some((entry) => get(entry, "key") === key),
    keySet: (target: unknown) => itemsOf(target).map((entry) => get(entry, "key")),
    values: (target: unknown) => itemsOf(target).map((entry) => get(entry, "value")),
    entrySet: itemsOf,
    equalsIgnoreCase: (target: unknown, other: unknown) =>
      !isNull(other) && toText(target).toLowerCase() === toText(other).toLowerCase(),
    trim: (target: unknown) => trim(toText(target)),
    replace: (target: unknown, from: unknown, to: unknown) => toText(target).replaceAll(toText(from), () => toText(to)),
    replaceAll: (target: unknown, from: unknown, to: unknown) =>
      toText(target).replace(new RegExp(toText(from), "g"), toText(to)),
    matches: (target: unknown, pattern: unknown) => new RegExp(`^(?:${toText(pattern)})$`).test(toText(target)),
    split(target: unknown, pattern: unknown) {
      const parts = toText(target).split(new RegExp(toText(pattern)));
      while (parts.length > 1 && parts.at(-1) === "") parts.pop();
      return parts;
    },
  }),
);

export function call(object: unknown, name: string, ...given: unknown[]): unknown {
  if (isNull(object)) return null;
  if (name === "toString") return toText(object);
  const [target, values] = [plain(object), given.map(plain)];
  const isBuiltIn = isText(target) || Array.isArray(target) || target instanceof Map || target instanceof Set;
  const own = methodOf(target, name);
  const java = isBuiltIn || (isRecord(target) && !own) ? JAVA_METHODS.get(name) : undefined;
  if (java) return java(target, ...values) ?? null;
  if (own) return own(...values) ?? null;
  if (name === "equals") return target === values[0];
  // An enum is its name here.
  if (name === "name" && isText(target)) return target;
  const field = /^(?:get|is)([A-Z])(.*)/.exec(name);
  if (field && values.length === 0) return get(target, field[1]!.toLowerCase() + field[2]!);
  throw new TypeError(`There is no method ${name}.`);
}
