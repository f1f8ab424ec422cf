import { MessageError } from "../../../src/protocol/message-error.js";
import { decompress } from "../../../src/protocol/soap/http-body.js";
import { parseXml, type ParsedElement } from "../../../src/protocol/xml/parse.js";
import { charsetOf, decodeXml, EncodingError } from "../../../src/text/decode.js";
import { CallError } from "../call-error.js";
import { CookieJar } from "../cookie-jar.js";
import { exchange, single, type HttpReply } from "../http/exchange.js";
import { displayUrl } from "../http/network-error.js";
import { USER_AGENT, type Network } from "../http/network.js";
import { httpError, looksLikeHtml } from "../http/status-error.js";

export interface XmlDocument {
  /** Where it was found, after redirects. */
  url: URL;
  root: ParsedElement;
}

export interface FetchRules {
  /** When to give up, on the clock of `performance.now()`. */
  deadline: number;
  /** Throws if this address may not be contacted. */
  guard?: (url: URL) => void;
}

const REDIRECTS = [301, 302, 303, 307, 308];

/** An http or https address, perhaps relative to `base`. */
export function toHttpUrl(location: string, base: URL): URL | undefined {
  const url = URL.canParse(location, base.href) ? new URL(location, base) : undefined;
  return url && /^https?:$/.test(url.protocol) ? url : undefined;
}

/** Credentials go only to the WSDL's origin, or to the same host after a redirect from http to https. */
export function deservesCredentials(url: URL, wsdl: URL): boolean {
  return url.origin === wsdl.origin || (url.protocol === "https:" && url.host === wsdl.host);
}

function get(network: Network, url: URL, cookies: CookieJar, deadline: number): Promise<HttpReply> {
  const { wsdl, limits } = network.settings;
  const { dispatcher, authorization } = network.route(deservesCredentials(url, new URL(wsdl)));
  const headers = { "user-agent": USER_AGENT, accept: "text/xml, */*", authorization, cookie: cookies.headerFor(url) };
  const request = {
    url,
    dispatcher,
    options: { origin: url.origin, path: url.pathname + url.search, method: "GET", headers },
    timeoutMs: Math.max(1, Math.ceil((deadline - performance.now()) / 10) * 10),
    maxBytes: limits.wsdlBytes,
    limitName: "wsdlBytes",
    repeatable: true,
    portlet: undefined,
  };
  return new Promise((onReply, onFailure) => exchange(network.calls, request, { onReply, onFailure }));
}

async function parseDocument({ headers, body }: HttpReply, url: URL, { settings }: Network): Promise<ParsedElement> {
  const { wsdlBytes, replyDepth, replyNodes } = settings.limits;
  try {
    const bytes = await decompress(body, single(headers["content-encoding"]) ?? "", wsdlBytes);
    if (looksLikeHtml(bytes)) throw new CallError("wsdl", `${displayUrl(url)} is a web page, not a WSDL`);
    const text = decodeXml(bytes, charsetOf(single(headers["content-type"])), "windows-1252");
    return parseXml(text, { maxDepth: replyDepth, maxNodes: replyNodes });
  } catch (error) {
    if (!(error instanceof MessageError || error instanceof EncodingError)) throw error;
    const kind = error instanceof MessageError && error.problem === "too-large" ? "too-large" : "wsdl";
    throw new CallError(kind, `cannot read ${displayUrl(url)}: ${error.message}`);
  }
}

/** Fetches a WSDL or a schema, following redirects. */
export async function fetchDocument(network: Network, start: URL, rules: FetchRules): Promise<XmlDocument> {
  const { wsdlRedirects } = network.settings.limits;
  // Some gateways set a cookie and redirect to the same address.
  const cookies = new CookieJar();
  for (let url = start, redirects = 0; redirects <= wsdlRedirects; redirects++) {
    rules.guard?.(url);
    const reply = await get(network, url, cookies, rules.deadline);
    if (reply.status === 200) return { url, root: await parseDocument(reply, url, network) };
    const location = REDIRECTS.includes(reply.status) ? single(reply.headers.location) : undefined;
    const next = location && toHttpUrl(location, url);
    if (!next) throw httpError(reply, url);
    cookies.receive(url, reply.headers["set-cookie"] ?? []);
    url = next;
  }
  throw new CallError(
    "too-large",
    `${displayUrl(start)} redirects more than ${wsdlRedirects} times (limits.wsdlRedirects)`,
  );
}
