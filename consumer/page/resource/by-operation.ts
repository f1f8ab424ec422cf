// Serves a resource through getResource.
import type { CacheControl, ResourceContext } from "../../../src/protocol/types.js";
import { readForm } from "../action/form.js";
import { rewriteRedirect } from "../action/redirect.js";
import { keepPortletContext } from "../action/write-call.js";
import { isForAll } from "../markup/cache.js";
import type { PageView } from "../page-view.js";
import { decodeValue, encodeValue } from "../url/fields.js";
import type { ResourceCommand } from "../url/read-path.js";
import { timeoutOf, type WindowCall } from "../window-call.js";
import { headersForBrowser, headersForProducer, writeHead, type Headers } from "./headers.js";
import { narrow, tagsOf, type WholeResponse } from "./ranges.js";
import { rewriteBytes, rewriteText, withCharset } from "./rewrite.js";

const STATUS = "portlet.http-status-code";
const YEAR_SECONDS = 31_536_000;
const TEXT = /^text\/|javascript|json|xml/i;
/** Marks an ETag that stands for a `validateTag`. */
const OUR_TAG = /^"wsrp\.(.*)"$/;

function cachingHeaders(control: CacheControl | undefined, rewritten: boolean): Headers {
  if (!control) return { "cache-control": "no-cache" };
  // Rewritten text may hold this visitor's token, which another sign-in makes worthless.
  if (rewritten && control.expires === 0) return { "cache-control": "no-cache" };
  const seconds = control.expires < 0 ? YEAR_SECONDS : control.expires;
  const headers: Headers = { "cache-control": `public, max-age=${seconds}` };
  if (control.validateTag !== undefined && !rewritten) headers.etag = `"wsrp.${encodeValue(control.validateTag)}"`;
  return headers;
}

async function typeOf(
  { mimeType, itemString }: ResourceContext,
  declared: string | undefined,
  id = "",
): Promise<string> {
  const known = mimeType && !mimeType.includes("*") ? mimeType : declared;
  const guessed = known ?? (id.includes(".") && (await import("mime-types")).lookup(id));
  return guessed || (itemString === undefined ? "application/octet-stream" : "text/plain");
}

async function toResponse(
  reply: ResourceContext,
  command: ResourceCommand,
  call: WindowCall,
  view: PageView,
): Promise<WholeResponse & { rewritten: boolean }> {
  const given = Object.fromEntries(
    (reply.clientAttributes ?? []).map(({ name, value }) => [name.toLowerCase(), value]),
  );
  let mimeType = await typeOf(reply, given["content-type"], command.resourceID);
  const mayHoldTemplates = call.portlet.description.doesUrlTemplateProcessing && TEXT.test(mimeType);
  const asked = reply.requiresRewriting || command.requiresRewrite || mayHoldTemplates;
  const isText = reply.itemString !== undefined && !reply.itemBinary?.length;
  let body = Buffer.from((isText ? reply.itemString : reply.itemBinary) ?? "");
  const rewritten = Boolean(asked) && !given["content-encoding"] && (body.includes("wsrp_rewrite") || body.includes(0));
  if (isText) {
    mimeType = withCharset(mimeType, "utf-8");
    if (rewritten) body = Buffer.from(await rewriteText(reply.itemString!, call, view));
  } else if (rewritten) {
    const result = await rewriteBytes(body, mimeType, (text) => rewriteText(text, call, view));
    [body, mimeType] = [result.body as typeof body, result.mimeType!];
  }
  const headers: Headers = { ...cachingHeaders(reply.cacheControl, rewritten), ...headersForBrowser(given, rewritten) };
  if (reply.useCachedItem && body.length === 0) return { status: 304, headers, body, rewritten };
  headers["content-type"] = mimeType;
  if (reply.locale) headers["content-language"] ??= reply.locale;
  const status = /^[2-5]\d\d$/.test(given[STATUS] ?? "") ? Number(given[STATUS]) : 200;
  const location =
    status >= 300 && status < 400 && given.location && (await rewriteRedirect(given.location, call, view));
  if (location) headers.location = location;
  return { status, headers, body, rewritten };
}

export async function serveByOperation(
  command: ResourceCommand,
  query: string,
  call: WindowCall,
  view: PageView,
): Promise<void> {
  const { request, response, parts, conversations, visitor } = call.request;
  const form = await readForm(request, response, query, parts.limits);
  const ourTag = OUR_TAG.exec(tagsOf(request.headers["if-none-match"])[0] ?? "")?.[1];
  const attributes = Object.entries(headersForProducer(request.headers, false)).map(([name, value]) => ({
    name,
    value,
  }));
  const resourceParams = {
    ...call.markupParams(view.state, ourTag && decodeValue(ourTag), attributes),
    ...form,
    resourceID: command.resourceID ?? "",
    resourceState: command.resourceState,
    resourceCacheability: command.cacheability,
    // Without a cookie, nobody could come back to a clone.
    portletStateChange: call.request.isStranger ? ("readOnly" as const) : call.resolved.stateChange,
  };
  const conversation = await conversations.with(call.producer.settings.name);
  const options = call.options(conversation, performance.now() + timeoutOf(call.window, call.producer));
  let mayHaveChanged = request.method !== "GET" && request.method !== "HEAD";
  let reply;
  try {
    reply = await call.producer.client.getResource({ ...call.contexts(), resourceParams }, options);
    mayHaveChanged ||= reply.portletContext !== undefined;
    if (mayHaveChanged) await keepPortletContext(call, reply.portletContext);
  } finally {
    if (mayHaveChanged)
      await parts.evictions.evict(call.window, visitor.owner).catch(call.request.warnOf("could not share an eviction"));
    if (!visitor.isNew) await call.saveConversation();
  }
  const whole = await toResponse(reply.resourceContext, command, call, view);
  const { status, headers, body } = narrow(request, whole);
  const isPersonal = whole.rewritten || !isForAll(reply.resourceContext.cacheControl) || call.rows.own !== undefined;
  const hasBody = status !== 304 && status !== 204;
  writeHead(
    response,
    status,
    hasBody ? { ...headers, "content-length": String(body.length) } : headers,
    call,
    isPersonal,
  );
  response.end(hasBody ? body : undefined);
}
