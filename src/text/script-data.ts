import { Html, raw, refusePromise } from "./html.js";

function simplify(_key: string, value: unknown): unknown {
  refusePromise(value);
  if (value instanceof Map) return Object.fromEntries(value);
  if (value instanceof Set) return [...value];
  return value instanceof Html ? value.toString() : value;
}

/** JSON, in which a `Map` is an object, a `Set` is an array and markup is its text. */
export const toJson = (value: unknown): string => JSON.stringify(value, simplify) ?? "null";

/**
 * A value as JSON that is safe inside a `<script>` element, whatever text it holds. A portlet's URLs keep working.
 * In an attribute, use `JSON.stringify` and let `html` escape it.
 *
 * @example
 * html`<script>start(${scriptData({ user, url: response.createResourceURL() })})</script>`
 */
export function scriptData(value: unknown): Html {
  // An ampersand stays, since the portal must still recognise the URLs that it is to rewrite.
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return raw(toJson(value).replace(/[<>\u2028\u2029]/g, escape));
}
