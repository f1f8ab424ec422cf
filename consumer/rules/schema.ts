// Checks a message as a validating parser would, from the message tables. Our own reader forgives most of this.
import { quoted } from "../../src/protocol/message-error.js";
import { operationsOf, type Operation } from "../../src/protocol/operations.js";
import { isNil } from "../../src/protocol/schema/read.js";
import { SCALARS } from "../../src/protocol/schema/scalars.js";
import type { Complex, Enumeration, Field, Scalar, ScalarKind } from "../../src/protocol/schema/table.js";
import { wsrpNamespace, type Version } from "../../src/protocol/version.js";
import { XML, XOP, XSI } from "../../src/protocol/xml/namespaces.js";
import type { ParsedElement } from "../../src/protocol/xml/parse.js";

export type Direction = "request" | "response";

export interface SchemaProblem {
  path: string;
  line: number;
  problem: string;
}

interface Place {
  path: string;
  namespace: string;
  problems: SchemaProblem[];
}

const STRICT: Partial<Record<ScalarKind, [pattern: RegExp, expected: string]>> = {
  boolean: [/^(true|false|0|1)$/, "true or false"],
  language: [/^([a-z]{1,8}(-[a-z0-9]{1,8})*)?$/i, "a language tag such as en-US"],
  dateTime: [/^-?\d{4,}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$/, "a date and time"],
};
const QNAME = /^(?:([\p{L}_][\p{L}\p{M}\p{N}._-]*):)?[\p{L}_][\p{L}\p{M}\p{N}._-]*$/u;

/** What was expected, if the text is not that. */
function wrongValue(type: Scalar | Enumeration, text: string, element: ParsedElement): string | undefined {
  const value = text.trim();
  if (type.kind === "enumeration") {
    const word = type.qualified ? value.slice(value.indexOf(":") + 1) : text;
    return type.values.includes(word) ? undefined : type.values.join(" or ");
  }
  if (type.scalar === "QName") {
    const match = QNAME.exec(value);
    return match && element.namespaceOf(match[1] ?? "") !== undefined ? undefined : "a name with a declared prefix";
  }
  const strict = STRICT[type.scalar];
  if (strict) return strict[0].test(value) ? undefined : strict[1];
  const { read, expected } = SCALARS[type.scalar];
  const parsed = read(text);
  const overflows = type.scalar === "int" && parsed !== ((parsed as number) | 0);
  const unpadded = type.scalar === "base64Binary" && value.replace(/\s/g, "").length % 4 !== 0;
  return parsed === undefined || overflows || unpadded ? expected : undefined;
}

const report = ({ path, problems }: Place, { line }: ParsedElement, problem: string): void =>
  void problems.push({ path, line, problem });

function checkAttributes(fields: [string, Field][], element: ParsedElement, place: Place): void {
  const namespaceOf = (name: string): string => (name === "lang" ? XML : "");
  for (const [name, field] of fields) {
    const text = element.attribute(name, namespaceOf(name));
    const label = name === "lang" ? "xml:lang" : name;
    const expected = text === undefined ? undefined : wrongValue(field.type as Scalar, text, element);
    if (text === undefined && field.required) report(place, element, `the attribute ${label} is missing`);
    if (expected) report(place, element, `the attribute ${label} is ${quoted(text!)}; expected ${expected}`);
  }
  for (const { name, namespace } of element.attributes) {
    const isDeclared = namespace === namespaceOf(name) && fields.some(([known]) => known === name);
    if (!isDeclared && namespace !== XSI) report(place, element, `the attribute ${quoted(name)} is not allowed`);
  }
}

function checkChildren(type: Complex, element: ParsedElement, place: Place): void {
  const fields = Object.entries(type.fields).filter(([, field]) => !field.attribute);
  const open = fields.findIndex(([, field]) => field.type.kind === "foreign" && !field.type.name);
  const seen = new Set<number>();
  let reached = 0;
  if (element.text.trim()) report(place, element, "holds text, where only elements belong");
  for (const child of element.children) {
    const isOurs = child.namespace === place.namespace || child.namespace === "";
    const index = isOurs ? fields.findIndex(([name], i) => name === child.name && i !== open) : open;
    if (index < 0) {
      report(place, child, `the element ${quoted(child.name)} is not allowed`);
      continue;
    }
    const [name, field] = fields[index]!;
    if (child.namespace === "") report(place, child, `${name} is in no namespace`);
    if (index < reached) report(place, child, `${name} must come before ${fields[reached]![0]}`);
    else if (seen.has(index) && !field.list) report(place, child, `${name} may come only once`);
    seen.add(index);
    reached = Math.max(reached, index);
    if (index !== open) checkElement(field, child, { ...place, path: `${place.path}/${name}` });
  }
  fields.forEach(
    ([name, field], index) => field.required && !seen.has(index) && report(place, element, `${name} is missing`),
  );
}

function checkElement(field: Field, element: ParsedElement, place: Place): void {
  const { type } = field;
  const attributes = type.kind === "complex" ? Object.entries(type.fields).filter(([, one]) => one.attribute) : [];
  if (isNil(element) && !field.nillable) return report(place, element, "may not be nil");
  checkAttributes(attributes, element, place);
  if (isNil(element)) return;
  if (type.kind === "complex") return checkChildren(type, element, place);
  const { children, text } = element;
  if (type.kind === "foreign") {
    const isForeign = children.length === 1 && ![place.namespace, ""].includes(children[0]!.namespace);
    return isForeign ? undefined : report(place, element, "must hold one element of another namespace");
  }
  if (children[0]?.namespace === XOP) return;
  if (children.length) return report(place, element, "holds elements, where only text belongs; markup must be escaped");
  const expected = text === "" && field.default ? undefined : wrongValue(type, text, element);
  if (expected) report(place, element, `is ${quoted(text)}; expected ${expected}`);
}

/** What is wrong with a message's element. Rules that choose between two elements are not checked. */
export function schemaProblems(
  version: Version,
  operation: Operation,
  payload: ParsedElement,
  direction: Direction = "response",
): SchemaProblem[] {
  const place: Place = { path: payload.name, namespace: wsrpNamespace(version), problems: [] };
  checkElement(operationsOf(version).get(operation)![direction], payload, place);
  return place.problems;
}
