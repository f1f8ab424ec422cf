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
import type { Complex, Enumeration, Field, Scalar } from "./table.js";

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

/** Names the field in the error for an encoding that is not known. */
export function decoding<Text>(where: string, decode: () => Text): Text {
  try {
    return decode();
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
    if (scalar === "base64Binary") return attachment.body;
    return decoding(where, () => decodeText(attachment.body, charsetOf(attachment.type), "windows-1252"));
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

export interface Member {
  name: string;
  field: Field;
  /** Its path, for errors. */
  where: string;
  read: Reader;
  /** For a complex type, the parts of `read`. */
  complex: ComplexReader | undefined;
}

export function keep({ name, field }: Member, value: unknown, into: Value): void {
  if (value === undefined) return;
  if (!field.list) into[name] ??= value;
  else if (into[name]) (into[name] as unknown[]).push(value);
  else into[name] = [value];
}

/** Reports a broken part that the message can do without, and throws any other error. */
export function tolerate({ field }: Member, error: unknown, { onProblem }: ReadOptions): void {
  const isBroken = error instanceof MessageError && error.problem !== "too-large";
  if (!(isBroken && onProblem && (field.optional || field.list))) throw error;
  onProblem(error);
}

function readMember(member: Member, element: ParsedElement, into: Value, options: ReadOptions): void {
  try {
    keep(member, member.read(element, options), into);
  } catch (error) {
    tolerate(member, error, options);
  }
}

export class ComplexReader {
  readonly #namespace: string;
  readonly #open: Member | undefined;
  readonly #attributes: Member[];
  readonly #elements: Map<string, Member>;
  readonly #required: Member[];

  constructor(type: Complex, namespace: string, where: string) {
    const members = Object.entries(type.fields).map(([name, field]) =>
      memberOf(name, field, namespace, `${where}/${field.attribute ? "@" : ""}${name}`),
    );
    this.#namespace = namespace;
    this.#open = members.find(({ field }) => field.type.kind === "foreign" && !field.type.name);
    this.#attributes = members.filter(({ field }) => field.attribute);
    this.#elements = new Map(members.filter((m) => !m.field.attribute && m !== this.#open).map((m) => [m.name, m]));
    this.#required = members.filter(({ field }) => !field.optional);
  }

  read(element: ParsedElement, options: ReadOptions): Value {
    const value = this.start(element, options);
    for (const child of element.content) {
      if (typeof child === "string") continue;
      const member = this.memberFor(child);
      if (member) readMember(member, child, value, options);
    }
    return this.finish(value, options);
  }

  /** A value that has the element's attributes. */
  start(element: ParsedElement, options: ReadOptions): Value {
    const value: Value = {};
    for (const member of this.#attributes) readMember(member, element, value, options);
    return value;
  }

  /** Nothing for a child that is nil or not known. */
  memberFor(child: ParsedElement): Member | undefined {
    // Some stacks leave inner elements unqualified.
    const isOurs = child.namespace === this.#namespace || child.namespace === "";
    const known = isOurs ? this.#elements.get(child.name) : undefined;
    if (!known) return this.#open;
    return isNil(child) ? undefined : known;
  }

  /** Checks that nothing is missing. */
  finish(value: Value, options: ReadOptions): Value {
    for (const { name, field, where } of this.#required) {
      if (value[name] !== undefined) continue;
      const error = new MessageError("missing", `${where} is missing`);
      if (!field.list || !options.onProblem) throw error;
      options.onProblem(error);
      value[name] = [];
    }
    return value;
  }
}

function memberOf(name: string, field: Field, namespace: string, where: string): Member {
  const { type } = field;
  const member = (read: Reader, complex?: ComplexReader): Member => ({ name, field, where, read, complex });
  if (field.attribute) return member(attributeReader(name, field, where));
  if (type.kind === "complex") {
    const complex = new ComplexReader(type, namespace, where);
    return member((element, options) => complex.read(element, options), complex);
  }
  if (type.kind !== "foreign") return member(simpleReader(type, where));
  return member((element) => {
    const inner = type.name ? element.firstChild : element;
    return inner && readForeign(inner);
  });
}

/** Prepares the reader of a message. It throws a `MessageError` that gives the path of what is wrong. */
export function messageReader(name: string, message: Field, namespace: string): Member {
  const member = memberOf(name, message, namespace, name);
  if (!message.nillable) return member;
  return { ...member, read: (element, options) => (isNil(element) ? undefined : member.read(element, options)) };
}
