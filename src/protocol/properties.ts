// WSRP properties, which carry both preferences and the answers to a registration's questions.
import type { Property } from "./types.js";
import type { XmlElement } from "./xml/foreign.js";
import { XSD } from "./xml/namespaces.js";
import { decodeLocalName, splitQName, toQName } from "./xml/qname.js";

export const STRING_TYPE = toQName(XSD, "string");

/**
 * Finds the name that a consumer meant. Stacks drop a name's namespace, or put it in their message's default namespace
 * by accident, so the local part decides unless the whole name is known.
 */
export function propertyNamer(known: readonly string[]): (given: string) => string {
  const names = new Map([
    ...known.map((name) => [splitQName(name).local, name] as const),
    ...known.map((name) => [name, name] as const),
  ]);
  return (given) => {
    const { local } = splitQName(given);
    return names.get(given) ?? names.get(local) ?? names.get(decodeLocalName(local)) ?? local;
  };
}

export function textOf(element: XmlElement): string {
  return (element.content ?? []).map((part) => (typeof part === "string" ? part : textOf(part))).join("");
}

export function propertyText({ stringValue, any }: Property): string | undefined {
  return stringValue ?? any?.map(textOf).join("");
}
