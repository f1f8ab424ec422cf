import { quoted } from "../../../src/protocol/message-error.js";
import { PORTS } from "../../../src/protocol/operations.js";
import { WSDL } from "../../../src/protocol/xml/namespaces.js";
import { CallError } from "../call-error.js";
import { displayUrl } from "../http/network-error.js";
import type { Network } from "../http/network.js";
import { chooseEndpoints, type Endpoints } from "./endpoints.js";
import { fetchDocument, toHttpUrl, type FetchRules, type XmlDocument } from "./fetch-document.js";
import { isStandardNamespace, portsIn, wsdlChildren, type WsdlPort } from "./wsdl-ports.js";

export interface Discovery extends Endpoints {
  /** Every WSRP port that the WSDL lists, of both versions, before any override. */
  ports: WsdlPort[];
  wsdl: XmlDocument;
}

/** The imports but for the OASIS files: we know what those say, and they often point at hosts that no longer exist. */
function vendorImports({ root, url }: XmlDocument): URL[] {
  return wsdlChildren(root, "import")
    .filter((element) => !isStandardNamespace(element.attribute("namespace")))
    .flatMap((element) => toHttpUrl(element.attribute("location") ?? "", url) ?? []);
}

/** Reads a producer's WSDL, and its imports for as long as they could add a port. */
export async function discover(network: Network, guard?: FetchRules["guard"]): Promise<Discovery> {
  const { settings } = network;
  const { wsdlImports, wsdlImportDepth } = settings.limits;
  const rules = { deadline: performance.now() + settings.timeoutSeconds * 1000, guard };
  const wsdl = await fetchDocument(network, new URL(settings.wsdl), rules);
  if (wsdl.root.name !== "definitions" || wsdl.root.namespace !== WSDL) {
    throw new CallError("wsdl", `${displayUrl(wsdl.url)} is not a WSDL: its root element is ${quoted(wsdl.root.name)}`);
  }
  const documents = [wsdl];
  const seen = new Set([wsdl.url.href]);
  const pending = vendorImports(wsdl).map((url) => ({ url, depth: 1 }));
  let failure: Error | undefined;
  for (;;) {
    const { ports, unresolved } = portsIn(documents);
    const chosen = chooseEndpoints(ports, settings);
    const usable = !(chosen instanceof CallError);
    while (pending[0] && seen.has(pending[0].url.href)) pending.shift();
    const next = pending.shift();
    if (usable && (!next || !unresolved || PORTS.every((port) => chosen.urls[port]))) return { ...chosen, ports, wsdl };
    if (!next) throw failure ?? (chosen as CallError);
    seen.add(next.url.href);
    try {
      if (seen.size - 1 > wsdlImports) {
        pending.length = 0;
        throw new CallError("too-large", `the WSDL has more than ${wsdlImports} imports (limits.wsdlImports)`);
      }
      if (next.depth > wsdlImportDepth) {
        throw new CallError(
          "too-large",
          `the WSDL's imports nest more than ${wsdlImportDepth} deep (limits.wsdlImportDepth)`,
        );
      }
      const document = await fetchDocument(network, next.url, rules);
      documents.push(document);
      for (const url of vendorImports(document)) pending.push({ url, depth: next.depth + 1 });
    } catch (error) {
      // An import that fails matters only if the ports are not found without it.
      failure ??= error as Error;
    }
  }
}
