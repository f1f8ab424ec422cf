// Events between a portlet and the wire.
import type { EventDefinition } from "../../src/container/definitions.js";
import type { PortletEvent } from "../../src/container/invocation.js";
import type { Event } from "../../src/protocol/types.js";
import { wsrpNamespace } from "../../src/protocol/version.js";
import { XSD } from "../../src/protocol/xml/namespaces.js";
import { splitQName, toQName, type QName } from "../../src/protocol/xml/qname.js";
import { fromNamedStrings } from "./parameters.js";
import { elementToValue, simpleTypeOf, valueToElement } from "./xml-value.js";

const NAMED_STRINGS = toQName(wsrpNamespace(2), "NamedStringArray");

const SCHEMA_TYPES = new Map<string, QName>([
  ...["string", "boolean", "byte", "short", "int", "long", "float", "double"].map((n) => [n, toQName(XSD, n)] as const),
  ["integer", toQName(XSD, "int")],
  ["number", toQName(XSD, "double")],
  ["bigdecimal", toQName(XSD, "decimal")],
  ["biginteger", toQName(XSD, "integer")],
  ["namedstringarray", NAMED_STRINGS],
]);

/** The schema type for a descriptor's `value-type`, such as `java.lang.String`. Other classes have none. */
export function schemaTypeOf(valueType: string | undefined): QName | undefined {
  return SCHEMA_TYPES.get(valueType?.replace(/^java\.(lang|math)\.|^\w+:/, "").toLowerCase() ?? "");
}

function declaredType(name: QName, definitions: EventDefinition[] = []): QName | undefined {
  return schemaTypeOf(definitions.find((event) => event.name === name || event.aliases.includes(name))?.valueType);
}

const schemaLocal = (type: QName | undefined): string | undefined =>
  type && splitQName(type).namespace === XSD ? splitQName(type).local : undefined;

export function readEvent({ name, type, payload }: Event, definitions: EventDefinition[] | undefined): PortletEvent {
  if (payload?.namedStringArray) {
    const entries = [...fromNamedStrings(payload.namedStringArray.NamedString, "")];
    return {
      name,
      value: Object.fromEntries(entries.map(([key, values]) => [key, values.length > 1 ? values : values[0]])),
    };
  }
  return {
    name,
    value: payload?.any && elementToValue(payload.any, schemaLocal(type ?? declaredType(name, definitions))),
  };
}

export function writeEvent({ name, value }: PortletEvent, definitions: EventDefinition[] | undefined): Event {
  if (value === undefined) return { name };
  const declared = declaredType(name, definitions);
  if (declared === NAMED_STRINGS && typeof value === "object" && value !== null) {
    const NamedString = Object.entries(value).flatMap(([key, values]) =>
      [values].flat().map((one) => ({ name: key, value: String(one) })),
    );
    return { name, type: declared, payload: { namedStringArray: { NamedString } } };
  }
  const simple = simpleTypeOf(value, schemaLocal(declared));
  return { name, type: simple && toQName(XSD, simple), payload: { any: valueToElement(name, value, simple) } };
}
