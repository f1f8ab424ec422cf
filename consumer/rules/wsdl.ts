// The rules for a service's WSDL.
import { quoted } from "../../src/protocol/message-error.js";
import { readQName } from "../../src/protocol/schema/read.js";
import { VERSIONS, wsrpNamespace, type Version } from "../../src/protocol/version.js";
import type { ParsedElement } from "../../src/protocol/xml/parse.js";
import { splitQName } from "../../src/protocol/xml/qname.js";
import { wsdlChildren } from "../client/discovery/wsdl-ports.js";
import type { Findings } from "./findings.js";

/** The versions whose OASIS bindings a service's ports name. */
function versionsOf(service: ParsedElement): Version[] {
  const namespaces = wsdlChildren(service, "port").map(
    (port) => splitQName(readQName(port.attribute("binding") ?? "", port)).namespace,
  );
  return VERSIONS.filter((version) => namespaces.includes(wsrpNamespace(version, "bind")));
}

/** GateIn reads the first document alone, and wants one service in it for each version. */
export function checkServices(definitions: ParsedElement, findings: Findings): void {
  const refuse = (what: string, advice: string): void =>
    findings.warning("consumer-refuses", `GateIn refuses this WSDL, because ${what}`, advice);
  const services = wsdlChildren(definitions, "service");
  const versions = services.map(versionsOf);
  const mixed = services[versions.findIndex((own) => own.length > 1)];
  const oneEach = "Give each version one service of its own, with 2.0 first, or publish a WSDL for each version.";
  if (mixed) refuse(`the service ${quoted(mixed.attribute("name") ?? "")} has ports of both versions`, oneEach);
  else if (services.length > 2) refuse(`it has ${services.length} services`, oneEach);
  else if (versions.flat().length > new Set(versions.flat()).size)
    refuse("two of its services have the same version", oneEach);
  else if (versions.flat().length === 0) {
    refuse(
      "it has no service of its own whose ports name the OASIS bindings",
      "Put the service in the first document, and import the OASIS bindings in place of generated ones.",
    );
  }
}

/** The words of `address-differs`. How grave it is depends on whether the address was tried. */
export function addressDifference(wsdl: URL, port: URL): { message: string; advice: string } {
  const part = port.protocol !== wsdl.protocol ? "scheme" : port.hostname !== wsdl.hostname ? "host" : "port number";
  return {
    message: `the WSDL comes from ${wsdl.origin} but gives addresses with another ${part}: ${port.origin}`,
    advice:
      "If that is one node behind a balancer or a proxy, set the producer's public URL, or endpoints.origin in the portal.",
  };
}
