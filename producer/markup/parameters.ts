// Portlets' parameters, as WSRP's opaque state and as its lists of named strings.
import type { ParameterMap } from "../../src/container/invocation.js";
import type { NamedString } from "../../src/protocol/types.js";

const NO_PARAMETERS: ParameterMap = new Map();

const PLAIN = Uint8Array.from({ length: 128 }, (_, code) => Number(/[A-Za-z0-9]/.test(String.fromCharCode(code))));

/** For words as short as these, a loop is quicker than a pattern. */
function isPlain(text: string): boolean {
  for (let i = 0; i < text.length; i++) if (PLAIN[Math.min(text.charCodeAt(i), 127)] === 0) return false;
  return true;
}

/**
 * State is written in base64url's alphabet, since some consumers do not percent-decode it. Most links have only plain
 * words, which are short and quick to write as they are: `p_page-2_sort-name`. Bookmarks hold this format.
 */
export function encodeParameters(parameters: ParameterMap): string {
  if (parameters.size === 0) return "";
  let state = "p";
  for (const [name, values] of parameters) {
    if (values.length === 0 || !isPlain(name) || !values.every(isPlain)) {
      return `j${Buffer.from(JSON.stringify([...parameters])).toString("base64url")}`;
    }
    state += `_${name}-${values.length === 1 ? values[0] : values.join("-")}`;
  }
  return state;
}

function isEntry(entry: unknown): entry is [string, string[]] {
  if (!Array.isArray(entry) || typeof entry[0] !== "string" || !Array.isArray(entry[1])) return false;
  return entry[1].every((value) => typeof value === "string");
}

/** State that we did not write, such as a mangled bookmark's, gives the default view. */
export function decodeParameters(state: string | null | undefined): ParameterMap {
  const text = state?.trim();
  if (text?.startsWith("p_")) {
    const entries = text
      .slice(2)
      .split("_")
      .map((entry) => entry.split("-"));
    return new Map(entries.filter((entry) => entry.length > 1).map((entry) => [entry[0]!, entry.slice(1)]));
  }
  if (!text?.startsWith("j")) return NO_PARAMETERS;
  try {
    const entries: unknown = JSON.parse(Buffer.from(text.slice(1), "base64url").toString());
    return Array.isArray(entries) && entries.every(isEntry) ? new Map(entries) : NO_PARAMETERS;
  } catch {
    return NO_PARAMETERS;
  }
}

/** An entry with no value stands for `absent`, or is left out. */
export function fromNamedStrings(list: NamedString[] | undefined, absent?: string): ParameterMap {
  if (!list) return NO_PARAMETERS;
  const parameters = new Map<string, string[]>();
  for (const { name, value = absent } of list) {
    if (value === undefined) continue;
    const values = parameters.get(name);
    if (values) values.push(value);
    else parameters.set(name, [value]);
  }
  return parameters;
}

/** A parameter with no values becomes an entry with no value, which clears it. */
export function toNamedStrings(parameters: ParameterMap): NamedString[] {
  return [...parameters].flatMap(([name, values]) =>
    values.length ? values.map((value) => ({ name, value })) : { name },
  );
}

/** WSRP demands a resource id, and consumers take an empty one as absent. So none is `~`, and tildes gain one more. */
export function encodeResourceId(id: string | undefined): string {
  if (id === undefined) return "~";
  return /^~*$/.test(id) ? `${id}~~` : id;
}

export function decodeResourceId(id: string): string | undefined {
  if (!/^~*$/.test(id)) return id;
  return id.length < 2 ? undefined : id.slice(2);
}
