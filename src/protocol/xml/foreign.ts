// Elements of other namespaces (extensions, event payloads), kept as plain data so that they can be passed on.
import { escapeAttribute, escapePlainText } from "./escape.js";
import { XML } from "./namespaces.js";
import type { ParsedElement } from "./parse.js";
import { encodeLocalName, splitQName, toQName, type QName } from "./qname.js";

/**
 * An XML element that WSRP carries without looking inside.
 *
 * @example
 * const payload: XmlElement = { name: "{urn:shop}order", attributes: { id: "7" }, content: ["paid"] };
 */
export interface XmlElement {
  name: QName;
  attributes?: Record<QName, string>;
  content?: (XmlElement | string)[];
  /** The prefixes that its values use, such as `xs` in `xsi:type="xs:int"`. */
  prefixes?: Record<string, string>;
}

const PREFIXED_VALUE = /^\s*([A-Za-z_][\w.-]{0,63}):[^\s:/]+\s*$/;

const readContent = ({ content }: ParsedElement): (XmlElement | string)[] =>
  content.filter((part) => part !== "").map((part) => (typeof part === "string" ? part : readForeign(part)));

export function readForeign(source: ParsedElement, content = readContent(source)): XmlElement {
  const element: XmlElement = { name: toQName(source.namespace, source.name) };
  if (source.attributes.length) {
    element.attributes = Object.fromEntries(source.attributes.map((a) => [toQName(a.namespace, a.name), a.value]));
  }
  if (content.length) element.content = content;
  const prefixes: [string, string][] = [];
  for (const value of [source.text, ...source.attributes.map((attribute) => attribute.value)]) {
    const prefix = PREFIXED_VALUE.exec(value)?.[1];
    const namespace = prefix && prefix !== "xml" && source.namespaceOf(prefix);
    if (namespace) prefixes.push([prefix, namespace]);
  }
  if (prefixes.length) element.prefixes = Object.fromEntries(prefixes);
  return element;
}

/** Writes an element with every declaration that it needs. It must stand where there is no default namespace. */
export function writeForeign(element: XmlElement, writeText = escapePlainText): string {
  const declared = new Map(Object.entries(element.prefixes ?? {}));
  /** The prefix for each namespace that a name has used. */
  const chosen = new Map<string, string>();
  let serial = 0;
  const prefixed = (name: QName): string => {
    const { namespace, local } = splitQName(name);
    if (!namespace) return encodeLocalName(local);
    if (namespace === XML) return `xml:${encodeLocalName(local)}`;
    while (!chosen.has(namespace)) {
      const prefix = `n${serial++}`;
      if (!declared.has(prefix)) declared.set(prefix, namespace);
      if (!chosen.has(declared.get(prefix)!)) chosen.set(declared.get(prefix)!, prefix);
    }
    return `${chosen.get(namespace)}:${encodeLocalName(local)}`;
  };
  const tag = prefixed(element.name);
  let xml = `<${tag}`;
  for (const [name, value] of Object.entries(element.attributes ?? {})) {
    xml += ` ${prefixed(name)}="${escapeAttribute(value)}"`;
  }
  for (const [prefix, namespace] of declared)
    xml += ` xmlns:${encodeLocalName(prefix)}="${escapeAttribute(namespace)}"`;
  const content = (element.content ?? []).map((part) =>
    typeof part === "string" ? writeText(part) : writeForeign(part, writeText),
  );
  return `${xml}>${content.join("")}</${tag}>`;
}
