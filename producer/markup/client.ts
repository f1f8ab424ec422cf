// What the consumer says of the browser.
import type { Client } from "../../src/container/invocation.js";
import { textOf } from "../../src/protocol/properties.js";
import type { ClientData, MarkupParams } from "../../src/protocol/types.js";
import type { XmlElement } from "../../src/protocol/xml/foreign.js";
import { splitQName } from "../../src/protocol/xml/qname.js";
import { LIFERAY_EXTENSION } from "../quirks.js";
import { toLanguageTag } from "../../src/text/locale.js";

/** Every text is matched against each locale, so a long list is cut. Browsers send a handful. */
const MAX_LOCALES = 32;

/** Language tags. What is none is dropped. */
export function wantedLocales(locales: string[]): string[] {
  return locales
    .slice(0, MAX_LOCALES)
    .map(toLanguageTag)
    .filter((tag) => tag !== undefined);
}

type Header = readonly [name: string, value: string];

const nameAttribute = ({ attributes = {} }: XmlElement): string | undefined =>
  Object.entries(attributes).find(([key]) => splitQName(key).local === "name")?.[1];

/**
 * 1.0 has no field for headers, so vendors made their own, and kept them in 2.0. Oracle's is a `GenericExtension` of
 * `NamedString`s. Liferay sends an element for each header, with the header's name as an attribute or as its own.
 */
function headersIn(extension: XmlElement): Header[] {
  const { local } = splitQName(extension.name);
  if (local === "GenericExtension") {
    return (extension.content ?? []).flatMap((part): Header[] => {
      const name = typeof part !== "string" && nameAttribute(part);
      return name ? [[name, textOf(part).trim()]] : [];
    });
  }
  return extension.name.startsWith(LIFERAY_EXTENSION)
    ? [[nameAttribute(extension) ?? local, textOf(extension).trim()]]
    : [];
}

/** A header in the standard field wins over the same in an extension. */
function headersOf({ clientAttributes = [], extensions = [] }: ClientData): Header[] {
  const standard = clientAttributes.map(({ name, value }): Header => [name, value ?? ""]);
  const given = new Set(standard.map(([name]) => name.toLowerCase()));
  return [...standard, ...extensions.flatMap(headersIn).filter(([name]) => !given.has(name.toLowerCase()))];
}

export function toPortletClient({ clientData, secureClientCommunication }: MarkupParams): Client {
  const headers = clientData && headersOf(clientData);
  const header = (wanted: string): string | undefined => headers?.find(([name]) => name.toLowerCase() === wanted)?.[1];
  return {
    userAgent: clientData?.userAgent ?? header("user-agent"),
    deviceClass: header("device-class"),
    headers,
    method: clientData?.requestVerb?.toUpperCase() || undefined,
    secure: secureClientCommunication,
    host: header("host"),
  };
}
