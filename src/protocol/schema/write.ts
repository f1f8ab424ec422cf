// Writers, prepared once from the tables. They write the schema's order, whatever the order of a value's keys.
import { flatCopy } from "../../text/flat-copy.js";
import { versionOfTypes } from "../version.js";
import { escapeAttribute, escapePlainText, escapeText, type Escape } from "../xml/escape.js";
import { writeForeign, type XmlElement } from "../xml/foreign.js";
import { XML } from "../xml/namespaces.js";
import { encodeLocalName, splitQName, toQName } from "../xml/qname.js";
import type { LongValues } from "./long-values.js";
import { SCALARS } from "./scalars.js";
import type { Complex, Enumeration, Field, Scalar, Type } from "./table.js";

/** What is written assumes that the envelope binds this prefix to WSRP's types, and `xsi` as usual. */
export const PREFIX = "w";

/** The schemas allow only other namespaces in their open places, so an element with none is put in this one. */
const UNQUALIFIED = "urn:wsrp-portal:unqualified";

type Writer = (value: never, long?: LongValues) => string;

export type MessageWriter = (value: unknown, long?: LongValues) => string;

function refuse(where: string, expected: string): never {
  throw new TypeError(`cannot write ${where}: expected ${expected}`);
}

/** A QName's text, and the declaration of `prefix` that it needs on its element. */
function prefixName(name: string, prefix: string): [text: string, declaration: string] {
  const { namespace, local } = splitQName(name);
  if (!namespace) return [encodeLocalName(local), ""];
  if (namespace === XML) return [`xml:${encodeLocalName(local)}`, ""];
  return [`${prefix}:${encodeLocalName(local)}`, ` xmlns:${prefix}="${escapeAttribute(namespace)}"`];
}

function textWriter(type: Scalar | Enumeration, where: string): Writer {
  if (type.kind === "enumeration") {
    const prefix = type.qualified ? `${PREFIX}:` : "";
    return (value: string) => (type.values.includes(value) ? prefix + value : refuse(where, type.values.join(" or ")));
  }
  const { write, expected } = SCALARS[type.scalar as keyof typeof SCALARS];
  return (value) => write(value) ?? refuse(where, expected);
}

const escaped = (text: string, escape: Escape, long: LongValues | undefined): string =>
  long ? long.text(text, escape) : escape(text);

const isQName = (type: Type): boolean => type.kind === "scalar" && type.scalar === "QName";

function attributeWriter(name: string, type: Type, where: string): Writer {
  if (isQName(type)) {
    return (value: string) => {
      const [text, declaration] = prefixName(value, `q${name}`);
      return ` ${name}="${text}"${declaration}`;
    };
  }
  const start = ` ${name === "lang" ? "xml:lang" : name}="`;
  const text = textWriter(type as Scalar, where);
  return (value, long) => `${start}${escaped(text(value), escapeAttribute, long)}"`;
}

function writeQualified(element: XmlElement, namespaceOfTypes: string, long: LongValues | undefined): string {
  const { namespace, local } = splitQName(element.name);
  const allowed = namespace !== "" && namespace !== namespaceOfTypes;
  const qualified = allowed ? element : { ...element, name: toQName(UNQUALIFIED, local) };
  return writeForeign(qualified, (text) => escaped(text, escapePlainText, long));
}

function fieldWriter(name: string, field: Field, namespace: string, where: string): Writer {
  const writeOne = field.attribute
    ? attributeWriter(name, field.type, where)
    : elementWriter(name, field.type, namespace, where);
  // Even a nil element must have its type's required attributes. Of the nillable types, only LocalizedString has one.
  const lang = field.type.kind === "complex" && field.type.fields.lang?.required ? ' xml:lang="und"' : "";
  const absent = field.nillable ? flatCopy(`<${PREFIX}:${name}${lang} xsi:nil="true"/>`) : "";
  const writeAbsent = (): string => (field.optional ? absent : refuse(where, "a value"));
  if (!field.list)
    return (value, long) => (value === undefined || value === null ? writeAbsent() : writeOne(value, long));
  return (values: never[] | undefined, long) => {
    if (!values?.length) return writeAbsent();
    if (!Array.isArray(values)) refuse(where, "a list");
    let xml = "";
    for (const value of values) xml += writeOne(value, long);
    return xml;
  };
}

/** Writes one kind of a type's fields. Most optional fields are absent, and cost one look-up. */
function fieldsWriter(type: Complex, attributes: boolean, namespace: string, where: string): Writer {
  const fields = Object.entries(type.fields)
    .filter(([, field]) => field.attribute === attributes)
    .map(([name, field]) => ({
      name,
      always: field.required,
      write: fieldWriter(name, field, namespace, `${where}/${name}`),
    }));
  return (value: Record<string, never>, long) => {
    let xml = "";
    for (const field of fields) {
      const member = value[field.name] as never;
      if (member !== undefined || field.always) xml += field.write(member, long);
    }
    return xml;
  };
}

const tagsOf = (name: string): [start: string, open: string, close: string] => [
  flatCopy(`<${name}`),
  flatCopy(`<${name}>`),
  flatCopy(`</${name}>`),
];

function elementWriter(name: string, type: Type, namespace: string, where: string): Writer {
  const [start, open, close] = tagsOf(`${PREFIX}:${name}`);
  if (type.kind === "foreign") {
    if (!type.name) return (element, long) => writeQualified(element, namespace, long);
    return (element, long) => open + writeQualified(element, namespace, long) + close;
  }
  if (type.kind === "complex") {
    const content = fieldsWriter(type, false, namespace, where);
    if (!Object.values(type.fields).some((field) => field.attribute))
      return (value, long) => open + content(value, long) + close;
    const attributes = fieldsWriter(type, true, namespace, where);
    return (value, long) => `${start}${attributes(value, long)}>${content(value, long)}${close}`;
  }
  if (isQName(type)) {
    return (value: string) => {
      const [text, declaration] = prefixName(value, "q");
      return `${start}${declaration}>${text}${close}`;
    };
  }
  const text = textWriter(type, where);
  if (type.kind === "scalar" && type.scalar === "base64Binary") {
    return (value: unknown, long) => {
      const gap = value instanceof Uint8Array ? long?.bytes(value) : undefined;
      return open + (gap ?? text(value as never)) + close;
    };
  }
  // Peers of the 1.0 era pick strings out with SimpleXML's `text()` and the like, which pass over CDATA.
  const escape = versionOfTypes(namespace) === 1 ? escapePlainText : escapeText;
  return (value, long) => open + escaped(text(value), escape, long) + close;
}

/** Prepares the writer of a message. It throws a `TypeError` rather than write what the schema forbids. */
export function messageWriter(name: string, message: Field, namespace: string): MessageWriter {
  return fieldWriter(name, message, namespace, name) as MessageWriter;
}
