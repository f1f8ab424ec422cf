// Serves a resource by fetching its URL, from the producer's origins and the listed ones only.
import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import type { Log } from "../../../src/observe/log.js";
import { MessageError } from "../../../src/protocol/message-error.js";
import { collectBody, decompress } from "../../../src/protocol/soap/http-body.js";
import type { StreamReply } from "../../client/remote/index.js";
import { within } from "../../client/remote/within.js";
import type { Rewriter } from "../markup/index.js";
import { PageError, type PageLimits } from "../model/index.js";
import { readBody, type PageRequest } from "../request/index.js";
import type { ResourceCommand } from "../url/index.js";
import { causeOf, type ConnectedWindow, type WindowCalls } from "../window/index.js";
import { headersForBrowser, headersForProducer, isRead, writeHead } from "./headers.js";
import { rewriteBytes } from "./rewrite.js";
import { relocateUrls } from "./stylesheet.js";

const REDIRECTS = [301, 302, 303, 307, 308];
const CSS = /^text\/css\b/i;

/** A browser says so when it loads a stylesheet. Any other client gets the file as it is. */
const loadsStylesheet = ({ method, headers }: IncomingMessage): boolean =>
  method === "GET" && CSS.test(headers.accept ?? "");

function allowed(address: string, base: string | URL, { producer, connection }: ConnectedWindow): URL {
  const url = URL.parse(address, String(base));
  if (!url || !/^https?:$/.test(url.protocol)) throw new PageError(403, "This resource has no http or https address.");
  if (connection.origins.has(url.origin) || producer.settings.resourceOrigins.includes(url.origin)) return url;
  throw new PageError(
    403,
    `This resource is on ${url.origin}, which is not an origin of the producer ${producer.settings.name}. ` +
      "To allow it, add it to that producer's resourceOrigins.",
  );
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
    command: ResourceCommand,
    response: ServerResponse,
  ): Promise<void> {
    const { http } = request;
    const fetched = await this.#fetch(request, window, command, response).finally(async () => {
      if (!isRead(http)) await this.calls.evictMarkup(request, window);
    });
    const { status } = fetched;
    const headers = headersForBrowser(fetched.headers, command.requiresRewrite);
    const isPersonal = command.requiresRewrite || fetched.hasSession;
    const isCss = CSS.test(headers["content-type"] ?? "");
    if (!command.requiresRewrite) headers.vary = isCss ? "accept, accept-encoding" : "accept-encoding";
    if (command.requiresRewrite || (isCss && status === 200 && loadsStylesheet(http))) {
      const rewrite = (text: string): Promise<string> => this.rewriter.rewrite(text, window, request.urls);
      const whole = await this.#readWhole(fetched, window);
      const { body, mimeType } = await rewriteBytes(whole, headers["content-type"], async (text) => {
        const relocated = isCss ? await relocateUrls(text, fetched.url, this.limits.stylesheetUrls, rewrite) : text;
        return command.requiresRewrite ? rewrite(relocated) : relocated;
      });
      if (mimeType) headers["content-type"] = mimeType;
      // The same file always gives the same stylesheet, so its validators hold, though not for single bytes.
      if (headers.etag) headers.etag = headers.etag.replace(/^(W\/)?/, "W/");
      delete headers["content-encoding"];
      delete headers["accept-ranges"];
      headers["content-length"] = String(body.length);
      writeHead(request, window, response, { status, headers, isPersonal });
      return void response.end(body);
    }
    const length = fetched.headers["content-length"];
    if (typeof length === "string") headers["content-length"] = length;
    writeHead(request, window, response, { status, headers, isPersonal });
    // Whichever end breaks off, the other is closed, and so the browser sees that the body is not whole.
    await pipeline(fetched.body, response).catch((error: unknown) => {
      this.log.debug({ window: window.key, cause: causeOf(error) }, "a resource was cut short");
    });
  }

  /** Follows redirects, and checks the address of each. */
  async #fetch(
    request: PageRequest,
    window: ConnectedWindow,
    command: ResourceCommand,
    response: ServerResponse,
  ): Promise<Fetched> {
    const { http, query } = request;
    let url = allowed(command.url!, window.producer.settings.wsdl, window);
    if (query) url.search += (url.search ? "&" : "") + query;
    let body = await readBody(http, response, this.limits);
    let method = http.method === "HEAD" && command.requiresRewrite ? "GET" : http.method!;
    const headers = headersForProducer(http.headers, command.requiresRewrite);
    const isDecoded = command.requiresRewrite || loadsStylesheet(http);
    headers["accept-encoding"] = isDecoded ? "gzip" : String(http.headers["accept-encoding"] ?? "identity");
    const deadline = performance.now() + window.timeoutMs;
    for (let hops = 0; ; hops++) {
      const fetched = await this.calls.send(
        request,
        window,
        deadline,
        async ({ conversation, portlet, timeoutMs, traceparent }) => {
          const reply = await window.producer.client.fetchResource(url, {
            method,
            headers,
            body,
            conversation,
            portlet,
            timeoutMs,
            traceparent,
          });
          // A body that fails while the session is being stored must not be an unhandled error. Reading it reports that.
          reply.body.on("error", () => {});
          return { ...reply, url, hasSession: !conversation.isEmpty };
        },
      );
      const { location } = fetched.headers;
      if (!REDIRECTS.includes(fetched.status) || typeof location !== "string") return fetched;
      fetched.body.destroy();
      if (hops === this.limits.resourceRedirects) {
        throw new PageError(502, `This resource redirects more than ${hops} times (limits.resourceRedirects).`);
      }
      url = allowed(location, url, window);
      if (fetched.status < 307 && method !== "HEAD") {
        [method, body] = ["GET", undefined];
        delete headers["content-type"];
      }
    }
  }

  async #readWhole({ body, headers }: StreamReply, window: ConnectedWindow): Promise<Buffer> {
    const most = this.limits.rewrittenResourceBytes;
    try {
      const bytes = await within(collectBody(body, most), window.timeoutMs, window.settings.producer);
      return await decompress(bytes, String(headers["content-encoding"] ?? ""), most);
    } catch (error) {
      body.destroy();
      if (!(error instanceof MessageError) || error.problem !== "too-large") throw error;
      throw new PageError(502, `This resource is larger than ${most} bytes (limits.rewrittenResourceBytes).`);
    }
  }
}
