// JSON values as XML, in the shape that JAXB gives a bean: a child for each member, repeated for a list. Attributes of
// our own say what that shape leaves open, so that a value comes back as it was sent.
import type { XmlElement } from "../../src/protocol/xml/foreign.js";
import { XSD, XSI } from "../../src/protocol/xml/namespaces.js";
import { decodeLocalName, encodeLocalName, splitQName, toQName, type QName } from "../../src/protocol/xml/qname.js";

const OURS = "urn:wsrp-portal:value";
/** `array`, `object` or a simple type, where nothing else shows it. */
const KIND = toQName(OURS, "kind");
/** Marks a member that is a list, though it may have one item. */
const ITEM = toQName(OURS, "item");
/** A member's name, where an element's cannot hold it. */
const KEY = toQName(OURS, "key");
const TYPE = toQName(XSI, "type");
const NIL = toQName(XSI, "nil");

const INTEGER_BITS: Record<string, number> = { byte: 8, short: 16, int: 32, long: 54, integer: 54 };
const NUMERIC = /^(byte|short|int|long|float|double|decimal|unsigned\w+|\w*[iI]nteger)$/;

const localOf = (type: string): string => type.slice(type.lastIndexOf(":") + 1);

function fits(value: number, type: string): boolean {
  const bits = INTEGER_BITS[type];
  if (bits) return Number.isInteger(value) && Math.abs(value) < 2 ** (bits - 1);
  return type === "double" || type === "float" || (type === "decimal" && !String(value).includes("e"));
}

/** The schema type of a simple value: the preferred one, if the value fits it. */
export function simpleTypeOf(value: unknown, preferred = ""): string | undefined {
  if (typeof value === "string" || typeof value === "boolean") return typeof value;
  return typeof value === "number" ? [preferred, "int", "long", "double"].find((type) => fits(value, type)) : undefined;
}

function members(key: string, value: unknown): XmlElement[] {
  const isList = Array.isArray(value) && value.length > 0;
  const exact = decodeLocalName(encodeLocalName(key)) === key && !key.startsWith("{");
  const marks = { ...(isList && { [ITEM]: "true" }), ...(!exact && { [KEY]: key }) };
  return (isList ? value : [value]).map((item) => {
    const element = valueToElement(exact ? key : "member", item);
    if (exact && !isList) return element;
    // An element whose xsi:type is simple may have no other attributes.
    const { [TYPE]: type, ...attributes } = element.attributes ?? {};
    return {
      name: element.name,
      content: element.content,
      attributes: { ...attributes, ...(type && { [KIND]: localOf(type) }), ...marks },
    };
  });
}

export function valueToElement(name: QName, value: unknown, type = simpleTypeOf(value)): XmlElement {
  if (type) return { name, attributes: { [TYPE]: `xs:${type}` }, prefixes: { xs: XSD }, content: [String(value)] };
  if (value === null || typeof value !== "object") return { name, attributes: { [NIL]: "true" } };
  if (Array.isArray(value)) {
    return { name, attributes: { [KIND]: "array" }, content: value.map((item) => valueToElement("item", item)) };
  }
  const content = Object.entries(value).flatMap(([key, member]) => (member === undefined ? [] : members(key, member)));
  return content.length ? { name, content } : { name, attributes: { [KIND]: "object" } };
}

function simpleValue(text: string, type: string): unknown {
  if (type === "boolean") return /^\s*(true|1)\s*$/.test(text);
  const number = NUMERIC.test(type) && text.trim() ? Number(text) : NaN;
  // A Java long may have more digits than a number holds. It then stays text.
  const exact = Number.isFinite(number) && (Math.abs(number) < 2 ** 53 || type === "double" || type === "float");
  return exact ? number : text;
}

/** Another's attributes become members named `@name`, and the text beside them `#text`. */
export function elementToValue({ attributes = {}, content = [] }: XmlElement, type?: string): unknown {
  if (/^(true|1)$/.test(attributes[NIL] ?? "")) return null;
  const children = content.filter((part) => typeof part !== "string");
  if (attributes[KIND] === "array") return children.map((child) => elementToValue(child));
  const text = content.filter((part) => typeof part === "string").join("");
  const own = Object.entries(attributes).filter(([name]) => ![XSI, OURS].includes(splitQName(name).namespace));
  if (!children.length && !own.length && attributes[KIND] !== "object") {
    return simpleValue(text, localOf(attributes[TYPE] ?? attributes[KIND] ?? type ?? ""));
  }
  const groups = new Map<string, XmlElement[]>();
  for (const child of children) {
    const key = child.attributes?.[KEY] ?? decodeLocalName(splitQName(child.name).local);
    if (!groups.get(key)?.push(child)) groups.set(key, [child]);
  }
  return Object.fromEntries([
    ...own.map(([name, value]) => [`@${splitQName(name).local}`, value]),
    ...(text.trim() ? [["#text", text]] : []),
    ...[...groups].map(([key, group]) => {
      const values = group.map((child) => elementToValue(child));
      return [key, group.length > 1 || group[0]!.attributes?.[ITEM] ? values : values[0]];
    }),
  ]);
}
