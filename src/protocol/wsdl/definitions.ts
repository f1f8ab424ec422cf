// The WSDL documents: those that every producer imports, and the one that gives a producer's addresses.
import { bindingOf, operationsOf, PORTS, soapActionOf, type Operation, type Port } from "../operations.js";
import type { OperationTable } from "../schema/operation.js";
import { VERSIONS, wsrpNamespace, type Version } from "../version.js";
import { WS_POLICY, WSDL, WSDL_SOAP, XSD } from "../xml/namespaces.js";
import { document, tag, type Tag } from "./tags.js";
import { faultsOf, typesSchema, XML_SCHEMA_FILE, xmlSchema } from "./xsd.js";

/** The names that OASIS gave these files, which some consumers look for. */
export const FILES = {
  1: { types: "wsrp_v1_types.xsd", interfaces: "wsrp_v1_interfaces.wsdl", bindings: "wsrp_v1_bindings.wsdl" },
  2: { types: "wsrp-2.0-types.xsd", interfaces: "wsrp-2.0-interfaces.wsdl", bindings: "wsrp-2.0-bindings.wsdl" },
} as const;

const portTypeOf = (version: Version, port: Port): string => `WSRP_v${version}_${port}_PortType`;

function definitions(targetNamespace: string, prefixes: Record<string, string>, content: Tag[]): string {
  const declarations = Object.entries({ wsdl: WSDL, ...prefixes }).map(([prefix, uri]) => [`xmlns:${prefix}`, uri] as const);
  return document(tag("wsdl:definitions", { ...Object.fromEntries(declarations), targetNamespace }, content));
}

function operationsOn(version: Version, port: Port): [Operation, OperationTable][] {
  return [...operationsOf(version)].filter(([, operation]) => operation.port === port);
}

function interfaces(version: Version, messageSuffix: string): string {
  const [types, intf] = [wsrpNamespace(version), wsrpNamespace(version, "intf")];
  const message = (name: string, part = name): Tag =>
    tag("wsdl:message", { name: name + messageSuffix }, [tag("wsdl:part", { name: part, element: `types:${name}` })]);
  const use = (role: string, name: string): Tag => tag(`wsdl:${role}`, { name, message: `intf:${name}${messageSuffix}` });
  const operation = (name: string, { faults }: OperationTable): Tag =>
    tag("wsdl:operation", { name }, [use("input", name), use("output", `${name}Response`), ...faults.toSorted().map((fault) => use("fault", fault))]);
  const schema = tag("xsd:schema", { targetNamespace: intf }, [tag("xsd:import", { namespace: types, schemaLocation: FILES[version].types })]);
  return definitions(intf, { xsd: XSD, types, intf }, [
    tag("wsdl:types", {}, [schema]),
    ...faultsOf(version).map((name) => message(name, "fault")),
    ...[...operationsOf(version).keys()].flatMap((name) => [message(name), message(`${name}Response`)]),
    ...PORTS.map((port) => tag("wsdl:portType", { name: portTypeOf(version, port) }, operationsOn(version, port).map((entry) => operation(...entry)))),
  ]);
}

const WS_POLICY_PREFIX = { "xmlns:wsp": WS_POLICY };
const policyReference = (id: string): Tag => tag("wsp:PolicyReference", { ...WS_POLICY_PREFIX, URI: `#${id}` });

function bindings(version: Version, markupPolicy: string | undefined): string {
  const intf = wsrpNamespace(version, "intf");
  const literal = [tag("soap:body", { use: "literal" })];
  const operation = (name: Operation, { faults, port }: OperationTable): Tag =>
    tag("wsdl:operation", { name }, [
      tag("soap:operation", { soapAction: soapActionOf(version, name) }),
      tag("wsdl:input", { name }, markupPolicy && port === "Markup" ? [policyReference(markupPolicy), ...literal] : literal),
      tag("wsdl:output", { name: `${name}Response` }, literal),
      ...faults.toSorted().map((fault) => tag("wsdl:fault", { name: fault }, [tag("soap:fault", { name: fault, use: "literal" })])),
    ]);
  const binding = (port: Port): Tag =>
    tag("wsdl:binding", { name: bindingOf(version, port), type: `intf:${portTypeOf(version, port)}` }, [
      tag("soap:binding", { style: "document", transport: "http://schemas.xmlsoap.org/soap/http" }),
      ...operationsOn(version, port).map((entry) => operation(...entry)),
    ]);
  return definitions(wsrpNamespace(version, "bind"), { soap: WSDL_SOAP, intf }, [
    tag("wsdl:import", { namespace: intf, location: FILES[version].interfaces }),
    ...PORTS.map(binding),
  ]);
}

/**
 * The files of `wsdl/`, by name. They import one another by these bare names.
 *
 * PHP and wsimport ignore a message's namespace, so where both versions are loaded `together`, the messages of 1.0 get
 * a suffix. Their names never reach the wire, but generated classes are named after them, so 1.0 alone keeps OASIS's.
 * That set has to load in every stack, so its schemas are also in the form that Axis 1 can compile.
 * `markupPolicy` is the id of a policy for the requests of the markup port to refer to.
 */
export function standardFiles({ together = false, markupPolicy }: { together?: boolean; markupPolicy?: string } = {}): Map<string, string> {
  const files = new Map([[XML_SCHEMA_FILE, xmlSchema()]]);
  for (const version of VERSIONS) {
    files.set(FILES[version].types, typesSchema(version, together));
    files.set(FILES[version].interfaces, interfaces(version, together && version === 1 ? "V1" : ""));
    files.set(FILES[version].bindings, bindings(version, markupPolicy));
  }
  return files;
}

export interface ServicePort {
  version: Version;
  port: Port;
  name: string;
  address: string;
}

/** A WS-Policy, and where it applies. */
export interface WsdlPolicy {
  id: string;
  element: Tag;
  markupOnly: boolean;
  /** As in WebLogic, the markup operations refer to it, in the bindings that the WSDL imports. */
  onOperations: boolean;
}

/**
 * A producer's own WSDL. `filesUrl` is where it serves the standard files, with its closing slash.
 *
 * GateIn refuses a service that mixes versions, and Liferay and PHP take the first that they find. So each version has
 * a service of its own, and the newest comes first.
 */
export function serviceWsdl(ports: readonly ServicePort[], filesUrl: string, policy?: WsdlPolicy): string {
  const versions = VERSIONS.filter((version) => ports.some((port) => port.version === version)).reverse();
  const newest = versions[0]!;
  const prefixes = Object.fromEntries(versions.map((version) => [`bind${version}`, wsrpNamespace(version, "bind")]));
  const attachment = (port: Port): Tag[] =>
    policy && !(port === "Markup" ? policy.onOperations : policy.markupOnly) ? [policyReference(policy.id)] : [];
  const port = ({ version, port, name, address }: ServicePort): Tag =>
    tag("wsdl:port", { name, binding: `bind${version}:${bindingOf(version, port)}` }, [tag("soap:address", { location: address }), ...attachment(port)]);
  const service = (version: Version): Tag =>
    tag("wsdl:service", { name: version === newest ? "WSRPService" : `WSRP_v${version}_Service` }, ports.filter((one) => one.version === version).map(port));
  return definitions(wsrpNamespace(newest, "wsdl"), { soap: WSDL_SOAP, ...prefixes }, [
    ...versions.map((version) => tag("wsdl:import", { namespace: wsrpNamespace(version, "bind"), location: filesUrl + FILES[version].bindings })),
    ...(policy?.onOperations ? [tag("wsp:UsingPolicy", WS_POLICY_PREFIX)] : []),
    ...(policy ? [policy.element] : []),
    ...versions.map(service),
  ]);
}
