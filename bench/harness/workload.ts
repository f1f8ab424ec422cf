// The work that every server is given: one portlet's 4 KB fragment, with 36 links.
import assert from "node:assert/strict";
import { join } from "node:path";
import { packagePath } from "../../src/package-files.js";
import { readResponse, writeRequest } from "../../src/protocol/codec.js";
import { soapActionOf, type Operation, type RequestOf, type ResponseOf } from "../../src/protocol/operations.js";
import { parseEnvelope, SOAP_CONTENT_TYPE } from "../../src/protocol/soap/envelope.js";
import type { RegistrationContext } from "../../src/protocol/types.js";
import type { Subject } from "./measure.js";
import { scratch, scratchFile, startWsrp, until, type Server } from "./processes.js";

export const APPLICATION = packagePath("bench", "list");
export const LINKS = 36;

let folders = 0;
export const newDataFolder = (): string => join(scratch, `data-${folders++}`);

export const startProducer = (core: string, store = ["--data", newDataFolder()]): Promise<Server> =>
  startWsrp(core, "producer", APPLICATION, ...store);

export const soapHeaders = (operation: Operation): Record<string, string> => ({
  "content-type": SOAP_CONTENT_TYPE,
  soapaction: `"${soapActionOf(2, operation)}"`,
});

/** The address of a producer's 2.0 markup port, from its WSDL. */
export async function markupUrl(producer: Server): Promise<string> {
  const wsdl = await (await fetch(`${producer.url}/portlets/wsrp2?WSDL`)).text();
  return /Markup_Binding_SOAP">\s*<soap:address location="([^"]+)"/.exec(wsdl)![1]!;
}

export async function call<O extends Operation>(
  url: string,
  operation: O,
  request: RequestOf<O>,
): Promise<ResponseOf<O>> {
  const response = await fetch(url, {
    method: "POST",
    headers: soapHeaders(operation),
    body: writeRequest(2, operation, request),
  });
  return readResponse(2, operation, parseEnvelope(await response.text()));
}

export function register(url: string): Promise<RegistrationContext> {
  return call(url, "register", {
    registrationData: { consumerName: "bench", consumerAgent: "bench.1.0", methodGetSupported: true },
  });
}

export function markupRequest(
  registrationContext: RegistrationContext,
  portletHandle = "list.List",
): RequestOf<"getMarkup"> {
  return {
    registrationContext,
    portletContext: { portletHandle },
    runtimeContext: { userAuthentication: "wsrp:none", portletInstanceKey: "home/list", namespacePrefix: "list_" },
    markupParams: {
      secureClientCommunication: false,
      locales: ["en-US", "en"],
      mimeTypes: ["text/html"],
      mode: "wsrp:view",
      windowState: "wsrp:normal",
      clientData: { userAgent: "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36" },
      markupCharacterSets: ["UTF-8"],
    },
  };
}

/** Asserts that markup holds the last item of so many fragments. */
export function expectFragments(markup: string, count: number, links = LINKS): void {
  assert.equal(
    markup.split(`>Item ${links}</a>`).length - 1,
    count,
    `expected ${count} fragments in: ${markup.slice(-300)}`,
  );
}

export function checkMarkupReply(reply: string): void {
  expectFragments(readResponse(2, "getMarkup", parseEnvelope(reply)).markupContext.itemString!, 1);
}

export function pageOf(name: string, producer: string, portlet: string, windows = 6): object {
  const columns = [Array.from({ length: windows }, (_, i) => ({ id: `w${i + 1}`, producer, portlet }))];
  return { name, title: name, public: true, columns };
}

/** The fragment is constant, as the peers' is: building six takes the producer longer than a page takes the portal. */
export function benchSite(producer: Server): { pages: object[]; producers: object[] } {
  const pages = [
    pageOf("uncached", "bench", "list.Constant"),
    pageOf("built", "bench", "list.List"),
    pageOf("changing", "bench", "list.Changing"),
    pageOf("cached", "bench", "list.CachedList"),
    pageOf("sixty", "bench", "list.Constant", 60),
    pageOf("form", "bench", "list.Form", 1),
  ];
  return { producers: [{ name: "bench", wsdl: `${producer.url}/portlets?WSDL` }], pages };
}

/** One of that site's pages. */
export function pageSubject(name: string, server: Server, page: string, headers = {}): Subject {
  function check(reply: string): void {
    expectFragments(reply, page === "sixty" ? 60 : 6);
    assert(!reply.includes("wsrp_rewrite"), "links were not rewritten");
  }
  return { name, server, url: `${server.url}/pages/${page}`, headers, check, ...(page === "sixty" && { seconds: 5 }) };
}

/** A portal with these settings, once its first page shows its portlets. */
export async function startPortal(
  core: string,
  settings: { pages: object[] } & Record<string, unknown>,
  store = ["--data", newDataFolder()],
): Promise<Server> {
  const portal = await startWsrp(
    core,
    "portal",
    "--config",
    scratchFile("portal.json", JSON.stringify(settings)),
    ...store,
  );
  const { name } = settings.pages[0] as { name: string };
  await until(async () => assert.match(await (await fetch(`${portal.url}/pages/${name}`)).text(), /Item 1</));
  return portal;
}
