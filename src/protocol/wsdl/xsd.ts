// The XML Schema of a version, from its tables.
import { operationsOf } from "../operations.js";
import type { Complex, Field, ScalarKind, Type } from "../schema/table.js";
import { wsrpNamespace, type Version } from "../version.js";
import { XML, XSD } from "../xml/namespaces.js";
import { document, tag, type Tag } from "./tags.js";

const AS_STRING: ScalarKind[] = ["token", "locale"];

export const XML_SCHEMA_FILE = "xml.xsd";

function typeName(type: Type): string {
  if (type.kind !== "scalar") return `types:${type.name}`;
  return AS_STRING.includes(type.scalar) ? "xsd:string" : `xsd:${type.scalar}`;
}

const wildcard = (occurs = {}): Tag => tag("xsd:any", { namespace: "##other", processContents: "lax", ...occurs });

function declareField(name: string, field: Field): Tag {
  const { type } = field;
  if (field.attribute) {
    const naming = name === "lang" ? { ref: "xml:lang" } : { name, type: typeName(type) };
    return tag("xsd:attribute", { ...naming, use: field.required ? "required" : undefined });
  }
  const occurs = { minOccurs: field.required ? undefined : "0", maxOccurs: field.list ? "unbounded" : undefined };
  if (type.kind === "foreign" && !type.name) return wildcard(occurs);
  if (type.kind === "complex" && !type.name) return tag("xsd:element", { name }, [declareComplex(type)]);
  const nillable = field.nillable ? "true" : undefined;
  return tag("xsd:element", { name, type: typeName(type), ...occurs, nillable, default: field.default });
}

function extension(name: string, base: string, content: Tag[] = []): Tag {
  return tag("xsd:complexType", { name }, [tag("xsd:complexContent", {}, [tag("xsd:extension", { base }, content)])]);
}

function declareComplex({ name, base, fields }: Complex): Tag {
  const own = Object.entries(fields).filter(([field]) => !base?.fields[field]);
  const declare = (attributes: boolean): Tag[] =>
    own.filter(([, field]) => field.attribute === attributes).map(([field, type]) => declareField(field, type));
  const content = [...(declare(false).length ? [tag("xsd:sequence", {}, declare(false))] : []), ...declare(true)];
  return base ? extension(name, typeName(base), content) : tag("xsd:complexType", { name: name || undefined }, content);
}

/** A type that repeats its base's fields instead of extending it, where the base has attributes. The XML is the same. */
function flattened(type: Complex): Complex {
  return Object.values(type.base?.fields ?? {}).some((field) => field.attribute) ? { ...type, base: undefined } : type;
}

/** Declares `type` and the types that it uses, each once. */
function declareType(type: Type, declared: Map<string, Tag>, flat: boolean): void {
  if (type.kind === "scalar" || (type.name && declared.has(type.name))) return;
  if (type.kind === "complex") {
    if (type.base) declareType(type.base, declared, flat);
    for (const field of Object.values(type.fields)) declareType(field.type, declared, flat);
  }
  const { name } = type;
  if (!name) return;
  if (type.kind === "complex") declared.set(name, declareComplex(flat ? flattened(type) : type));
  else if (type.kind === "foreign") declared.set(name, tag("xsd:complexType", { name }, [tag("xsd:sequence", {}, [wildcard()])]));
  else {
    const values = type.values.map((value) => tag("xsd:enumeration", { value: type.qualified ? `types:${value}` : value }));
    const restriction = tag("xsd:restriction", { base: type.qualified ? "xsd:QName" : "xsd:string" }, values);
    declared.set(name, tag("xsd:simpleType", { name }, [restriction]));
  }
}

export function faultsOf(version: Version): string[] {
  return [...new Set([...operationsOf(version).values()].flatMap((operation) => operation.faults))].sort();
}

/** `flat` is for Axis 1, whose class for a type does not compile if the type inherits attributes. */
export function typesSchema(version: Version, flat: boolean): string {
  const types = new Map<string, Tag>();
  const elements = [...operationsOf(version)].flatMap(([name, { request, response }]) => {
    declareType(request.type, types, flat);
    declareType(response.type, types, flat);
    return [declareField(name, request), declareField(`${name}Response`, response)];
  });
  const faults = faultsOf(version).flatMap((name) => [
    extension(`${name}Fault`, "types:Fault"),
    tag("xsd:element", { name, type: `types:${name}Fault` }),
  ]);
  const namespace = wsrpNamespace(version);
  const root = { "xmlns:xsd": XSD, "xmlns:types": namespace, targetNamespace: namespace, elementFormDefault: "qualified" };
  return document(
    tag("xsd:schema", root, [
      tag("xsd:import", { namespace: XML, schemaLocation: XML_SCHEMA_FILE }),
      ...types.values(),
      ...elements,
      tag("xsd:complexType", { name: "Fault" }, [tag("xsd:sequence")]),
      ...faults,
    ]),
  );
}

/** Declares `xml:lang`, so that no client has to fetch that from the W3C. */
export function xmlSchema(): string {
  const lang = tag("xsd:attribute", { name: "lang", type: "xsd:language" });
  return document(tag("xsd:schema", { "xmlns:xsd": XSD, targetNamespace: XML }, [lang]));
}
