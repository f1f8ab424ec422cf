// Messages made from the protocol's tables, each with one field grown.
import { operationsOf, type Operation } from "../../src/protocol/operations.js";
import type { Field, Type } from "../../src/protocol/schema/table.js";
import { writeEnvelope } from "../../src/protocol/soap/envelope.js";
import type { Version } from "../../src/protocol/version.js";
import { fill } from "./server.js";

type Direction = "request" | "response";

/** As XML. */
const SHAPES = {
  letters: "a",
  spaces: " ",
  references: "&lt;",
  Cyrillic: "я",
  punctuation: "a=%41&amp;;,-/:{+._x\\",
};

/** What a field holds when it is not the one that grows: by its name, or else by its kind. */
const USUAL: Record<string, string> = {
  portletHandle: "echo.Echo",
  mimeTypes: "text/html",
  mimeType: "text/html",
  modes: "wsrp:view",
  windowStates: "wsrp:normal",
  mode: "wsrp:view",
  windowState: "wsrp:normal",
  locales: "en",
  userAuthentication: "wsrp:none",
  boolean: "false",
  int: "1",
  integer: "1",
  base64Binary: "AAAA",
  dateTime: "2100-01-01T00:00:00Z",
  duration: "PT1H",
};

function usualText(name: string, type: Type): string {
  if (type.kind === "enumeration") return type.values[0]!;
  return USUAL[name] ?? USUAL[type.kind === "scalar" ? type.scalar : ""] ?? "a";
}

/** A field with its required parts, and with `text` if it is a simple one. `inner` gives a part that is to be there too. */
function write(
  name: string,
  { type, attribute }: Field,
  text = usualText(name, type),
  inner?: [string, string],
): string {
  if (type.kind === "complex") {
    const parts = (attributes: boolean): string =>
      Object.entries(type.fields)
        .filter(([, field]) => field.attribute === attributes)
        .map(([key, field]) => (key === inner?.[0] ? inner[1] : field.optional ? "" : write(key, field)))
        .join("");
    return `<w:${name}${parts(true)}>${parts(false)}</w:${name}>`;
  }
  if (attribute) return ` ${name}="${text}"`;
  if (type.kind !== "foreign") return `<w:${name}>${text}</w:${name}>`;
  const foreign = `<x:a xmlns:x="urn:sweep">${text}</x:a>`;
  return type.name ? `<w:${name}>${foreign}</w:${name}>` : foreign;
}

interface GrownField {
  /** Its path and its shape. */
  name: string;
  envelope(bytes: number): string;
}

function* grow(
  path: string,
  name: string,
  field: Field,
  wrap: (xml: string) => string,
  seen: Set<Field>,
): Generator<GrownField> {
  if (seen.has(field)) return;
  seen.add(field);
  if (field.list) yield { name: `${path}, repeated`, envelope: (bytes) => wrap(fill(write(name, field), bytes)) };
  if (field.type.kind === "complex") {
    for (const [key, inner] of Object.entries(field.type.fields)) {
      yield* grow(`${path}/${key}`, key, inner, (xml) => wrap(write(name, field, "", [key, xml])), seen);
    }
    return;
  }
  for (const [shape, unit] of Object.entries(SHAPES)) {
    // The ends keep white space from being trimmed away.
    yield { name: `${path}, ${shape}`, envelope: (bytes) => wrap(write(name, field, `a${fill(unit, bytes)}!`)) };
  }
}

function messageOf(version: Version, operation: Operation, direction: Direction): [name: string, field: Field] {
  return [
    direction === "request" ? operation : `${operation}Response`,
    operationsOf(version).get(operation)![direction],
  ];
}

/** Every field of a message in every shape. A field in `seen` is passed over, since many messages share their types. */
export function grownFields(
  version: Version,
  operation: Operation,
  direction: Direction,
  seen: Set<Field>,
): GrownField[] {
  const [name, field] = messageOf(version, operation, direction);
  return [...grow(`field: ${version}.0 ${name}`, name, field, (xml) => writeEnvelope(version, xml), seen)];
}

/** The smallest valid message, with `xml` as one of its parts. */
export function messageWith(version: Version, operation: Operation, direction: Direction, part = "", xml = ""): string {
  const [name, field] = messageOf(version, operation, direction);
  return writeEnvelope(version, write(name, field, "", [part, xml]));
}
