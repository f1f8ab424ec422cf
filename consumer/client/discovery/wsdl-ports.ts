// What WSDL documents say about ports. Service and port names are the vendor's choice, so only bindings count.
import { PORTS, type Port } from "../../../src/protocol/operations.js";
import { readQName } from "../../../src/protocol/schema/read.js";
import type { Version } from "../../../src/protocol/version.js";
import { WSDL, WSDL_SOAP } from "../../../src/protocol/xml/namespaces.js";
import type { ParsedElement } from "../../../src/protocol/xml/parse.js";
import { splitQName, toQName } from "../../../src/protocol/xml/qname.js";
import { toHttpUrl, type XmlDocument } from "./fetch-document.js";

export interface WsdlPort {
  version: Version;
  port: Port;
  /** The address as it is written. */
  location: string;
  /** Absent if the location is no http or https URL. */
  url: URL | undefined;
}

const STANDARD_NAME = new RegExp(`^WSRP_v([12])_(${PORTS.join("|")})_(?:Binding_SOAP|PortType)$`);

export const isStandardNamespace = (namespace = ""): boolean =>
  /^urn:oasis:names:tc:wsrp:v[12]:(bind|intf|types)$/.test(namespace.trim());

export const wsdlChildren = (parent: ParsedElement, name: string): ParsedElement[] =>
  parent.children.filter((child) => child.name === name && child.namespace === WSDL);

const qnameIn = (element: ParsedElement, attribute: string): string =>
  readQName(element.attribute(attribute) ?? "", element);

/** The port type of each binding that the documents define. A generated WSDL has bindings of its own. */
function portTypesOf(documents: readonly XmlDocument[]): Map<string, string> {
  return new Map(
    documents.flatMap(({ root }) =>
      wsdlChildren(root, "binding").map((binding): [string, string] => [
        toQName(root.attribute("targetNamespace") ?? "", binding.attribute("name") ?? ""),
        qnameIn(binding, "type"),
      ]),
    ),
  );
}

/** The WSRP ports over SOAP 1.1, and whether other ports have bindings that these documents do not define. */
export function portsIn(documents: readonly XmlDocument[]): { ports: WsdlPort[]; unresolved: boolean } {
  const portTypes = portTypesOf(documents);
  const ports: WsdlPort[] = [];
  let unresolved = false;
  for (const { root, url } of documents) {
    for (const element of wsdlChildren(root, "service").flatMap((service) => wsdlChildren(service, "port"))) {
      const location = element.child("address", WSDL_SOAP)?.attribute("location")?.trim();
      if (location === undefined) continue;
      const binding = qnameIn(element, "binding");
      const names = [binding, portTypes.get(binding) ?? ""];
      const match = names.map((name) => STANDARD_NAME.exec(splitQName(name).local)).find(Boolean);
      if (!match) unresolved ||= !portTypes.has(binding);
      else {
        // Generators leave REPLACE_WITH_ACTUAL_URL, which would pass for a relative address.
        const address = /[/:]/.test(location) ? toHttpUrl(location, url) : undefined;
        ports.push({ version: Number(match[1]) as Version, port: match[2] as Port, location, url: address });
      }
    }
  }
  return { ports, unresolved };
}
