// WSRP properties, which carry both preferences and the answers to a registration's questions.
import type { Property } from "../../src/protocol/types.js";
import type { XmlElement } from "../../src/protocol/xml/foreign.js";
import { XSD } from "../../src/protocol/xml/namespaces.js";
import { decodeLocalName, splitQName, toQName } from "../../src/protocol/xml/qname.js";

export const STRING_TYPE = toQName(XSD, "string");

/**
 * The name that a consumer meant. Stacks drop a name's namespace, or put it in their message's default namespace by
 * accident, so the local part decides unless the whole name is known.
 */
export function propertyName(given: string, known: readonly string[]): string {
  if (known.includes(given)) return given;
  const { local } = splitQName(given);
  return known.find((name) => [local, decodeLocalName(local)].includes(splitQName(name).local)) ?? local;
}

function textOf(element: XmlElement): string {
  return (element.content ?? []).map((part) => (typeof part === "string" ? part : textOf(part))).join("");
}

export function propertyText({ stringValue, any }: Property): string | undefined {
  return stringValue ?? any?.map(textOf).join("");
}
