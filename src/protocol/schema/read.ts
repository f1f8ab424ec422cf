// Readers, prepared once from the tables. They match by namespace and local name, in any order, and pass over the rest.
import { charsetOf, decodeText, EncodingError } from "../../text/decode.js";
import { takeAttachment, type Attachment } from "../attachments.js";
import { MessageError, quoted } from "../message-error.js";
import { versionOfTypes } from "../version.js";
import { readForeign } from "../xml/foreign.js";
import { XML, XSI } from "../xml/namespaces.js";
import type { ParsedElement } from "../xml/parse.js";
import { decodeLocalName, splitQName, toQName } from "../xml/qname.js";
import { SCALARS } from "./scalars.js";
import type { Complex, Enumeration, Field, Scalar, Type } from "./table.js";

export interface ReadOptions {
  /** Those that the message refers to are taken out. */
  attachments?: Attachment[];
  /**
   * With this, a broken part that the message can do without is reported here and left out, and a required list may
   * be empty. Without it, either is an error.
   */
  onProblem?: (problem: MessageError) => void;
}

type TextReader = (text: string, element: ParsedElement) => unknown;
type Reader = (element: ParsedElement, options: ReadOptions) => unknown;
type Value = Record<string, unknown>;

/** An undeclared prefix is dropped. */
export function readQName(text: string, element: ParsedElement): string {
  const name = text.trim();
  if (name.startsWith("{")) return name;
  const colon = name.indexOf(":");
  const namespace = element.namespaceOf(colon < 0 ? "" : name.slice(0, colon));
  return toQName(namespace ?? "", decodeLocalName(name.slice(colon + 1)));
}

/** The events and types that WSRP itself names. */
const WSRP_NAMES = new Set([
  "eventHandlingFailed",
  "newNavigationalContextScope",
  "HandleEventsFailed",
  "NamedStringArray",
]);

/**
 * The name of an event, parameter or property. Axis and .NET write a name that has no namespace without a prefix, even
 * where WSRP's is the default namespace, so that is not taken for the name's own.
 */
function readDeclaredName(text: string, element: ParsedElement): string {
  const name = readQName(text, element);
  const { namespace, local } = splitQName(name);
  return versionOfTypes(namespace) && !text.includes(":") && !WSRP_NAMES.has(local) ? local : name;
}

export function isNil(element: ParsedElement): boolean {
  if (element.attributes.length === 0) return false;
  const nil = element.attribute("nil", XSI)?.trim();
  return nil === "true" || nil === "1";
}

/** An empty element where a number, a date or the like belongs is taken as absent. */
function textReader(type: Scalar | Enumeration, where: string): TextReader {
  const refuse = (text: string, expected: string): undefined => {
    if (text.trim() === "") return undefined;
    throw new MessageError("invalid", `${where} is ${quoted(text)}; expected ${expected}`);
  };
  if (type.kind === "enumeration") {
    return (text) => {
      const word = text
        .slice(text.lastIndexOf(":") + 1)
        .trim()
        .toLowerCase();
      const found = type.values.find((value) => value.toLowerCase() === word);
      return found ?? type.fallback ?? refuse(text, type.values.join(" or "));
    };
  }
  if (type.scalar === "QName") return readDeclaredName;
  const { read, expected } = SCALARS[type.scalar];
  return (text) => read(text) ?? refuse(text, expected);
}

function attachedText({ body, type }: Attachment, where: string): string {
  try {
    return decodeText(body, charsetOf(type), "windows-1252");
  } catch (error) {
    throw error instanceof EncodingError ? new MessageError("invalid", `${where}: ${error.message}`) : error;
  }
}

function simpleReader(type: Scalar | Enumeration, where: string): Reader {
  const read = textReader(type, where);
  const scalar = type.kind === "scalar" && type.scalar;
  if (scalar !== "string" && scalar !== "base64Binary") return (element) => read(element.text, element);
  return (element, { attachments }) => {
    const attachment = attachments && takeAttachment(element, attachments);
    if (!attachment) return read(element.text, element);
    return scalar === "string" ? attachedText(attachment, where) : attachment.body;
  };
}

function attributeReader(name: string, field: Field, where: string): Reader {
  const read = textReader(field.type as Scalar, where);
  return (element) => {
    let text = element.attribute(name) ?? element.attribute(name, name === "lang" ? XML : element.namespace);
    if (name === "lang" && field.required) text ??= "";
    return text === undefined ? undefined : read(text, element);
  };
}

interface Member {
  name: string;
  field: Field;
  read: Reader;
}

function readMember({ name, field, read }: Member, element: ParsedElement, into: Value, options: ReadOptions): void {
  let value: unknown;
  try {
    value = read(element, options);
  } catch (error) {
    if (!(error instanceof MessageError && options.onProblem && (field.optional || field.list))) throw error;
    options.onProblem(error);
  }
  if (value === undefined) return;
  if (!field.list) into[name] ??= value;
  else if (into[name]) (into[name] as unknown[]).push(value);
  else into[name] = [value];
}

function complexReader(type: Complex, namespace: string, where: string): Reader {
  const members = Object.entries(type.fields).map(([name, field]): Member => {
    if (field.attribute) return { name, field, read: attributeReader(name, field, `${where}/@${name}`) };
    return { name, field, read: elementReader(field.type, namespace, `${where}/${name}`) };
  });
  const open = members.find(({ field }) => field.type.kind === "foreign" && !field.type.name);
  const attributes = members.filter(({ field }) => field.attribute);
  const elements = new Map(members.filter((m) => !m.field.attribute && m !== open).map((m) => [m.name, m]));
  const required = members.filter(({ field }) => !field.optional);

  return (element, options) => {
    const value: Value = {};
    for (const member of attributes) readMember(member, element, value, options);
    for (const child of element.content) {
      if (typeof child === "string") continue;
      // Some stacks leave inner elements unqualified.
      const known = child.namespace === namespace || child.namespace === "" ? elements.get(child.name) : undefined;
      if (known && isNil(child)) continue;
      const member = known ?? open;
      if (member) readMember(member, child, value, options);
    }
    for (const { name, field } of required) {
      if (value[name] !== undefined) continue;
      const error = new MessageError("missing", `${where}/${field.attribute ? "@" : ""}${name} is missing`);
      if (!field.list || !options.onProblem) throw error;
      options.onProblem(error);
      value[name] = [];
    }
    return value;
  };
}

function elementReader(type: Type, namespace: string, where: string): Reader {
  if (type.kind === "complex") return complexReader(type, namespace, where);
  if (type.kind !== "foreign") return simpleReader(type, where);
  if (!type.name) return readForeign;
  return (element) => {
    const [inner] = element.children;
    return inner && readForeign(inner);
  };
}

/** Prepares the reader of a message. It throws a `MessageError` that gives the path of what is wrong. */
export function messageReader(name: string, message: Field, namespace: string): Reader {
  const read = elementReader(message.type, namespace, name);
  return (element, options) => (message.nillable && isNil(element) ? undefined : read(element, options));
}
