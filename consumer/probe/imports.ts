// Loads everything that a WSDL imports. Our client needs little of it, but code generators need it all.
import { WSDL, XML, XSD } from "../../src/protocol/xml/namespaces.js";
import type { ParsedElement } from "../../src/protocol/xml/parse.js";
import { describeFailure } from "../client/advice.js";
import { fetchDocument, toHttpUrl, type XmlDocument } from "../client/discovery/fetch-document.js";
import { isStandardNamespace } from "../client/discovery/wsdl-ports.js";
import type { Network } from "../client/http/network.js";
import type { Findings } from "../rules/findings.js";
import type { ProbeOptions } from "./options.js";
import { guardFor, NotFollowed } from "./origins.js";
import type { Report } from "./report.js";

function importsIn(parent: ParsedElement): { location: string; namespace: string | undefined }[] {
  return parent.children.flatMap((child) => {
    if (child.namespace !== WSDL && child.namespace !== XSD) return [];
    if (child.name === "types" || child.name === "schema") return importsIn(child);
    const location =
      /^(import|include)$/.test(child.name) && (child.attribute("location") ?? child.attribute("schemaLocation"));
    return location ? [{ location, namespace: child.attribute("namespace") }] : [];
  });
}

function reportFailure(findings: Findings, error: unknown, namespace: string | undefined): void {
  const isStandard = isStandardNamespace(namespace) || namespace === XML;
  if (error instanceof NotFollowed) {
    const advice = `Use --follow to check it.${isStandard ? " This portal never fetches the standard files." : ""}`;
    return findings.note("import-not-followed", `an import was not loaded: ${error.message}`, advice);
  }
  const advice = `Have the producer serve it. ${isStandard ? "This portal does without the standard files, but" : "Most"} other consumers load every import.`;
  findings.error("import", `an import does not load: ${describeFailure(error)}`, advice);
}

export async function checkImports(
  wsdl: XmlDocument,
  network: Network,
  findings: Findings,
  { follow, progress, signal }: ProbeOptions,
): Promise<Report["imports"]> {
  const { settings } = network;
  const guard = guardFor(settings, follow);
  const results: Report["imports"] = [];
  const seen = new Set([wsdl.url.href]);
  const documents = [wsdl];
  for (const document of documents) {
    for (const { location, namespace } of importsIn(document.root)) {
      const url = toHttpUrl(location, document.url);
      if (signal?.aborted || seen.has(url?.href ?? location)) continue;
      if (results.length >= settings.limits.wsdlImports) {
        findings.warning(
          "imports-unchecked",
          `only the first ${results.length} imports were loaded`,
          "Raise limits.wsdlImports to load more.",
        );
        return results;
      }
      seen.add(url?.href ?? location);
      const result: Report["imports"][number] = { url: url?.href ?? location, outcome: "loaded" };
      results.push(result);
      progress?.(`Loading ${result.url}`);
      try {
        if (!url) throw new Error(`${location} is no http or https URL`);
        documents.push(
          await fetchDocument(network, url, { deadline: performance.now() + settings.timeoutSeconds * 1000, guard }),
        );
      } catch (error) {
        result.outcome = error instanceof NotFollowed ? "not followed" : "failed";
        reportFailure(findings, error, namespace);
      }
    }
  }
  return results;
}
