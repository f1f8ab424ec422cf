// 1.0 has no field for the browser's headers, and its schema takes no extension that a validator does not know. So
// they travel in an HTTP header of our own, which other producers pass over.
import type { NamedString } from "../types.js";

export const CLIENT_HEADER = "wsrp-client-attributes";
/** Old servers refuse a request whose headers are large. */
const LONGEST = 2000;

export function writeClientHeader(attributes: readonly NamedString[] | undefined): string | undefined {
  if (!attributes?.length) return undefined;
  const text = new URLSearchParams(
    attributes.map(({ name, value = "" }): [string, string] => [name, value]),
  ).toString();
  return text.length > LONGEST ? undefined : text;
}

export function readClientHeader(text: string | string[] | undefined): NamedString[] | undefined {
  return typeof text === "string"
    ? [...new URLSearchParams(text)].map(([name, value]) => ({ name, value }))
    : undefined;
}
