// Serves a resource by fetching its URL, from the producer's origins and the listed ones only.
import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { compressFile } from "../../../src/compression.js";
import { addTo, describeNewBytes } from "../../../src/reply-headers.js";
import type { Log } from "../../../src/observe/log.js";
import { collectBody } from "../../../src/protocol/soap/http-body.js";
import type { ResourceFetchOptions, StreamReply } from "../../client/remote/index.js";
import { within } from "../../client/remote/within.js";
import { leadsToToken, type Rewriter } from "../markup/index.js";
import { PageError, type PageLimits } from "../model/index.js";
import { readBody, type PageRequest } from "../request/index.js";
import { causeOf, type ConnectedWindow, type WindowCalls } from "../window/index.js";
import { headersForBrowser, headersForProducer, isRead, writeHead, type Headers } from "./headers.js";
import { decodeBody, namingLimit, rewriteBytes } from "./rewrite.js";
import { relocateUrls } from "./stylesheet.js";
import { allowedUrl, confirmedType, refuseSoapPort, type Upstream } from "./upstream.js";

const REDIRECTS = [301, 302, 303, 307, 308];
const CSS = /^text\/css\b/i;

/** A browser says so when it loads a stylesheet. Any other client gets the file as it is. */
const loadsStylesheet = ({ method, headers }: IncomingMessage): boolean =>
  method === "GET" && CSS.test(headers.accept ?? "");

/** For a file that was allowed by its name alone: withholds a sign-in page, an error page or a servlet's data. */
function requireStatic({ status, body }: StreamReply, staticType: string, headers: Headers): void {
  if (status === 304) return;
  const type = status < 300 ? confirmedType(staticType, headers["content-type"]) : undefined;
  if (!type) {
    body.destroy();
    if (status === 404 || status === 410) throw new PageError(404, "The producer has no such file.");
    if (status >= 300) throw new PageError(502, `The producer answered ${status} for this file.`);
    throw new PageError(
      403,
      "This is no script, style, image or font. To allow it, add its folder to the producer's resourcePaths.",
    );
  }
  headers["content-type"] = type;
  headers["x-content-type-options"] = "nosniff";
  // Opened by itself, an SVG image could run a script as the portal.
  if (/xml/i.test(type)) addTo(headers, "content-security-policy", "sandbox");
}

type Fetched = StreamReply & { url: URL; hasSession: boolean };

export class ResourceProxy {
  constructor(
    private readonly calls: WindowCalls,
    private readonly rewriter: Rewriter,
    private readonly log: Log,
    private readonly limits: PageLimits,
  ) {}

  async serve(
    request: PageRequest,
    window: ConnectedWindow,
    { url, staticType }: Upstream,
    requiresRewrite: boolean,
    response: ServerResponse,
  ): Promise<void> {
    const { http } = request;
    // The parts of a script may hold tokens as it does. The images beside it cannot.
    const hasTokens = requiresRewrite && (staticType?.startsWith("text/") ?? true);
    const fetched = await this.#fetch(request, window, url, hasTokens, response).finally(async () => {
      if (!isRead(http)) await this.calls.evictMarkup(request, window);
    });
    const { status } = fetched;
    if ("location" in fetched) {
      writeHead(request, window, response, { status, headers: { location: fetched.location }, isPersonal: true });
      return void response.end();
    }
    const headers = headersForBrowser(fetched.headers, window, hasTokens);
    if (staticType) requireStatic(fetched, staticType, headers);
    const head = { status, headers, isPersonal: hasTokens || fetched.hasSession };
    const isCss = CSS.test(headers["content-type"] ?? "");
    if (!hasTokens) addTo(headers, "vary", ...(isCss ? ["accept"] : []), "accept-encoding");
    if (hasTokens || (isCss && status === 200 && loadsStylesheet(http))) {
      const body = await compressFile(
        response,
        headers,
        await this.#rewrite(request, window, fetched, headers, hasTokens),
      );
      writeHead(request, window, response, head);
      return void response.end(body);
    }
    const length = fetched.headers["content-length"];
    if (typeof length === "string") headers["content-length"] = length;
    writeHead(request, window, response, head);
    // Whichever end breaks off, the other is closed, and so the browser sees that the body is not whole.
    await pipeline(fetched.body, response).catch((error: unknown) => {
      this.log.debug({ window: window.key, cause: causeOf(error) }, "a resource was cut short");
    });
  }

  /** Follows redirects, and checks the address of each. One that leads to a token is for the browser to follow. */
  async #fetch(
    request: PageRequest,
    window: ConnectedWindow,
    first: URL,
    hasTokens: boolean,
    response: ServerResponse,
  ): Promise<Fetched | { status: number; location: string }> {
    const { http, query } = request;
    let url = new URL(first);
    if (query) url.search += (url.search ? "&" : "") + query;
    let body = await readBody(http, response, this.limits);
    let method = http.method === "HEAD" && hasTokens ? "GET" : http.method!;
    const headers = headersForProducer(http.headers, window, hasTokens);
    const isDecoded = hasTokens || loadsStylesheet(http);
    headers["accept-encoding"] = isDecoded ? "gzip" : String(http.headers["accept-encoding"] ?? "identity");
    const deadline = performance.now() + window.timeoutMs;
    for (let hops = 0; ; hops++) {
      const fetched = await this.#fetchOnce(request, window, url, { method, headers, body }, deadline);
      const { status } = fetched;
      let { location } = fetched.headers;
      if (!REDIRECTS.includes(status) || typeof location !== "string") return fetched;
      fetched.body.destroy();
      if (location.includes("wsrp_rewrite")) {
        const isToken = leadsToToken(location);
        const target = isToken ? location : (URL.parse(location, url.href)?.href ?? "");
        location = (await this.rewriter.redirect(target, window, request.urls)) ?? location;
        if (isToken && !location.includes("wsrp_rewrite")) return { status, location };
      }
      if (hops === this.limits.resourceRedirects) {
        throw new PageError(502, `This resource redirects more than ${hops} times (limits.resourceRedirects).`);
      }
      url = allowedUrl(location, url, window);
      if (status < 307 && method !== "HEAD") {
        [method, body] = ["GET", undefined];
        delete headers["content-type"];
      }
      if (body) refuseSoapPort(url, first, window);
    }
  }

  #fetchOnce(
    request: PageRequest,
    window: ConnectedWindow,
    url: URL,
    message: ResourceFetchOptions,
    deadline: number,
  ): Promise<Fetched> {
    return this.calls.send(
      request,
      window,
      deadline,
      async ({ conversation, portlet, timeoutMs, traceparent, browserCookies }) => {
        const options = { ...message, conversation, portlet, timeoutMs, traceparent, browserCookies };
        const reply = await window.producer.client.fetchResource(url, options);
        return { ...reply, url, hasSession: !conversation.isEmpty || browserCookies !== undefined };
      },
    );
  }

  /** Rewrites tokens and a stylesheet's URLs, and corrects `headers` to match. */
  async #rewrite(
    { urls }: PageRequest,
    window: ConnectedWindow,
    fetched: Fetched,
    headers: Headers,
    hasTokens: boolean,
  ): Promise<Buffer> {
    const rewrite = (text: string): Promise<string> => this.rewriter.rewrite(text, window, urls);
    const type = headers["content-type"];
    const { body, mimeType } = await rewriteBytes(await this.#readWhole(fetched, window), type, async (text) => {
      const relocated = CSS.test(type ?? "")
        ? await relocateUrls(text, fetched.url, this.limits.stylesheetUrls, rewrite)
        : text;
      return hasTokens ? rewrite(relocated) : relocated;
    });
    if (mimeType) headers["content-type"] = mimeType;
    // The same file always gives the same stylesheet, so its validators hold, though not for single bytes.
    describeNewBytes(headers, body);
    delete headers["content-encoding"];
    return body;
  }

  async #readWhole({ body, headers }: StreamReply, window: ConnectedWindow): Promise<Buffer> {
    const collecting = collectBody(body, this.limits.rewrittenResourceBytes);
    const bytes = await within(collecting, window.timeoutMs, window.settings.producer).catch((error: unknown) => {
      body.destroy();
      throw namingLimit(error, this.limits);
    });
    return decodeBody(bytes, String(headers["content-encoding"] ?? ""), this.limits);
  }
}
