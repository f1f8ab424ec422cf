// The kinds of value that several descriptor elements share.
import { qualify } from "../../portlet/event.js";
import { toLanguageTag } from "../../text/locale.js";
import type { LocalizedText } from "../definitions.js";
import type { ClassReference } from "./model.js";
import type { Element } from "./xml-tree.js";

/** The texts of repeated elements, by their `xml:lang`. */
export function readLocalized(parent: Element | undefined, name: string): LocalizedText {
  const texts: Record<string, string> = {};
  for (const element of parent?.all(name) ?? []) {
    if (element.phrase) texts[toLanguageTag(element.attributes["xml:lang"] ?? "") ?? ""] ??= element.phrase;
  }
  return texts;
}

export function readClass(parent: Element, name: string): ClassReference | undefined {
  const element = parent.one(name);
  return element?.text ? { name: element.phrase, where: element.where } : undefined;
}

export function requireClass(parent: Element, name: string): ClassReference {
  return readClass(parent, name) ?? parent.fail(`<${parent.name}> needs a <${name}>`);
}

/** Name and value pairs. Both the portlet spelling and the servlet spelling are read, since people mix them up. */
export function readParameters(parent: Element, name: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const element of parent.all(name)) {
    element.all("description");
    const key = element.optional("param-name") ?? element.required("name");
    if (parameters.has(key)) element.warn(`"${key}" is set twice; the last value counts`);
    parameters.set(key, (element.one("param-value") ?? element.one("value"))?.text ?? "");
  }
  return parameters;
}

/** The text of an element as a QName. */
export function readQName(element: Element): string {
  const { text } = element;
  if (text.startsWith("{")) return qualify(text, "");
  const colon = text.indexOf(":");
  const prefix = text.slice(0, Math.max(colon, 0));
  const namespace = element.namespaceOf(prefix);
  if (!text) element.fail(`<${element.name}> is empty`);
  if (prefix && namespace === undefined) element.fail(`the prefix of "${text}" needs an xmlns:${prefix} attribute`);
  return qualify(text.slice(colon + 1), namespace ?? "");
}

/** The `<qname>` of an element, or its `<name>` in the default namespace. */
export function readName(parent: Element, defaultNamespace: string): string {
  const qname = parent.one("qname");
  if (qname) return readQName(qname);
  return qualify(
    parent.optional("name") ?? parent.fail(`<${parent.name}> needs a <qname> or a <name>`),
    defaultNamespace,
  );
}

/** Reads each element, and refuses two that have the same key. */
export function readDistinct<T>(elements: Element[], keyOf: (value: T) => string, read: (element: Element) => T): T[] {
  const lines = new Map<string, number>();
  return elements.map((element) => {
    const value = read(element);
    const key = keyOf(value);
    if (lines.has(key)) element.fail(`<${element.name}> "${key}" is already declared on line ${lines.get(key)}`);
    lines.set(key, element.line);
    return value;
  });
}
