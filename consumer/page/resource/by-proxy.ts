// Serves a resource by fetching its URL, from the producer's origins and the listed ones only.
import { pipeline } from "node:stream/promises";
import { MessageError } from "../../../src/protocol/message-error.js";
import { collectBody, decompress } from "../../../src/protocol/soap/http-body.js";
import type { Conversation, StreamReply } from "../../client/remote/index.js";
import { readBody } from "../action/form.js";
import { PageError } from "../page-error.js";
import type { PageView } from "../page-view.js";
import { withinTime } from "../prepare-call.js";
import type { ResourceCommand } from "../url/read-path.js";
import { timeoutOf, type WindowCall } from "../window-call.js";
import { causeOf } from "../window-failure.js";
import { headersForBrowser, headersForProducer, writeHead } from "./headers.js";
import { rewriteBytes, rewriteText } from "./rewrite.js";
import { relocateUrls } from "./stylesheet.js";

const REDIRECTS = [301, 302, 303, 307, 308];
const CSS = /^text\/css\b/i;

/** A browser says so when it loads a stylesheet. Any other client gets the file as it is. */
const loadsStylesheet = ({ request: { request } }: WindowCall): boolean =>
  request.method === "GET" && CSS.test(request.headers.accept ?? "");

function allowed(address: string, base: string | URL, { producer, connection }: WindowCall): URL {
  const url = URL.parse(address, String(base));
  if (!url || !/^https?:$/.test(url.protocol)) throw new PageError(403, "This resource has no http or https address.");
  if (connection.origins.has(url.origin) || producer.settings.resourceOrigins.includes(url.origin)) return url;
  throw new PageError(
    403,
    `This resource is on ${url.origin}, which is not an origin of the producer ${producer.settings.name}. ` +
      "To allow it, add it to that producer's resourceOrigins.",
  );
}

async function fetchFollowing(
  command: ResourceCommand,
  query: string,
  call: WindowCall,
  conversation: Conversation,
): Promise<StreamReply & { url: URL }> {
  const { request, response, parts, trace } = call.request;
  let url = allowed(command.url!, call.producer.settings.wsdl, call);
  if (query) url.search += (url.search ? "&" : "") + query;
  let body = await readBody(request, response, parts.limits);
  let method = request.method === "HEAD" && command.requiresRewrite ? "GET" : request.method!;
  const headers = headersForProducer(request.headers, command.requiresRewrite);
  headers["accept-encoding"] =
    command.requiresRewrite || loadsStylesheet(call)
      ? "gzip"
      : String(request.headers["accept-encoding"] ?? "identity");
  const deadline = performance.now() + timeoutOf(call.window, call.producer);
  for (let hops = 0; ; hops++) {
    const { portlet, timeoutMs } = call.options(conversation, deadline);
    const options = { method, headers, body, conversation, portlet, timeoutMs, traceparent: trace.traceparent };
    const fetched = await call.producer.client.fetchResource(url, options);
    const { location } = fetched.headers;
    if (!REDIRECTS.includes(fetched.status) || typeof location !== "string") return { ...fetched, url };
    fetched.body.on("error", () => {}).destroy();
    if (hops === parts.limits.resourceRedirects) {
      throw new PageError(502, `This resource redirects more than ${hops} times (limits.resourceRedirects).`);
    }
    url = allowed(location, url, call);
    if (fetched.status < 307 && method !== "HEAD") {
      [method, body] = ["GET", undefined];
      delete headers["content-type"];
    }
  }
}

async function readWhole({ body, headers }: StreamReply, call: WindowCall): Promise<Buffer> {
  const most = call.request.parts.limits.rewrittenResourceBytes;
  try {
    const bytes = await withinTime(collectBody(body, most), call.window, call.producer);
    return await decompress(bytes, String(headers["content-encoding"] ?? ""), most);
  } catch (error) {
    body.destroy();
    if (!(error instanceof MessageError) || error.problem !== "too-large") throw error;
    throw new PageError(502, `This resource is larger than ${most} bytes (limits.rewrittenResourceBytes).`);
  }
}

export async function serveByProxy(
  command: ResourceCommand,
  query: string,
  call: WindowCall,
  view: PageView,
): Promise<void> {
  const { request, response, conversations, visitor, parts } = call.request;
  const conversation = await conversations.with(call.producer.settings.name);
  const fetched = await fetchFollowing(command, query, call, conversation).finally(async () => {
    if (request.method === "GET" || request.method === "HEAD") return;
    await parts.evictions.evict(call.window, visitor.owner).catch(call.request.warnOf("could not share an eviction"));
  });
  // A body that fails while we wait for the database must not be an unhandled error; reading it reports that.
  fetched.body.on("error", () => {});
  const saving = visitor.isNew ? undefined : call.saveConversation();
  const headers = headersForBrowser(fetched.headers, command.requiresRewrite);
  const isCss = CSS.test(headers["content-type"] ?? "");
  if (!command.requiresRewrite) headers.vary = isCss ? "accept, accept-encoding" : "accept-encoding";
  if (command.requiresRewrite || (isCss && fetched.status === 200 && loadsStylesheet(call))) {
    const { body, mimeType } = await rewriteBytes(
      await readWhole(fetched, call),
      headers["content-type"],
      async (text) => {
        const relocated = isCss ? await relocateUrls(text, fetched.url, call, view) : text;
        return command.requiresRewrite ? rewriteText(relocated, call, view) : relocated;
      },
    );
    if (mimeType) headers["content-type"] = mimeType;
    // The same file always gives the same stylesheet, so its validators hold, though not for single bytes.
    if (headers.etag) headers.etag = headers.etag.replace(/^(W\/)?/, "W/");
    delete headers["content-encoding"];
    delete headers["accept-ranges"];
    headers["content-length"] = String(body.length);
    await saving;
    writeHead(response, fetched.status, headers, call, command.requiresRewrite || !conversation.isEmpty);
    response.end(body);
    return;
  }
  await saving;
  const length = fetched.headers["content-length"];
  if (typeof length === "string") headers["content-length"] = length;
  writeHead(response, fetched.status, headers, call, !conversation.isEmpty);
  // Whichever end breaks off, the other is closed, and so the browser sees that the body is not whole.
  await pipeline(fetched.body, response).catch((error: unknown) => {
    call.request.parts.log.debug({ window: call.window.key, cause: causeOf(error) }, "a resource was cut short");
  });
}
