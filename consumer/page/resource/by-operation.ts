// Serves a resource through getResource.
import type { ServerResponse } from "node:http";
import type { CacheControl, ResourceContext } from "../../../src/protocol/types.js";
import { isForAll, type Rewriter } from "../markup/index.js";
import type { PageLimits } from "../model/index.js";
import { readForm, type Form, type PageRequest } from "../request/index.js";
import { decodeValue, encodeValue, type ResourceCommand } from "../url/index.js";
import { contexts, markupParams, type ConnectedWindow, type WindowCalls } from "../window/index.js";
import { headersForBrowser, headersForProducer, isRead, writeHead, type Headers } from "./headers.js";
import { narrow, tagsOf, type WholeResponse } from "./ranges.js";
import { rewriteBytes, withCharset } from "./rewrite.js";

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

export class ResourceOperation {
  constructor(
    private readonly calls: WindowCalls,
    private readonly rewriter: Rewriter,
    private readonly limits: PageLimits,
  ) {}

  async serve(
    request: PageRequest,
    window: ConnectedWindow,
    command: ResourceCommand,
    response: ServerResponse,
  ): Promise<void> {
    const form = await readForm(request.http, response, request.query, this.limits);
    const reply = await this.#getResource(request, window, command, form);
    const whole = await this.#toResponse(request, window, command, reply);
    const { status, headers, body } = narrow(request.http, whole);
    const isPersonal = whole.rewritten || !isForAll(reply.cacheControl) || window.resolved.own !== undefined;
    const hasBody = status !== 304 && status !== 204;
    if (hasBody) headers["content-length"] = String(body.length);
    writeHead(request, window, response, { status, headers, isPersonal });
    response.end(hasBody ? body : undefined);
  }

  async #getResource(
    request: PageRequest,
    window: ConnectedWindow,
    command: ResourceCommand,
    form: Form,
  ): Promise<ResourceContext> {
    const { http, visitor } = request;
    const ourTag = OUR_TAG.exec(tagsOf(http.headers["if-none-match"])[0] ?? "")?.[1];
    const headers = Object.entries(headersForProducer(http.headers, false)).map(([name, value]) => ({ name, value }));
    const resourceParams = {
      ...markupParams(request, window, { validateTag: ourTag && decodeValue(ourTag), headers }),
      ...form,
      resourceID: command.resourceID ?? "",
      resourceState: command.resourceState,
      resourceCacheability: command.cacheability,
      // Without a cookie, nobody could come back to a clone.
      portletStateChange: visitor.isStranger ? ("readOnly" as const) : window.resolved.stateChange,
    };
    let mayHaveChanged = !isRead(http);
    try {
      const reply = await this.calls.send(request, window, performance.now() + window.timeoutMs, (options) =>
        window.producer.client.getResource({ ...contexts(request, window), resourceParams }, options),
      );
      mayHaveChanged ||= reply.portletContext !== undefined;
      if (mayHaveChanged) await this.calls.keepClone(request, window, reply.portletContext);
      return reply.resourceContext;
    } finally {
      if (mayHaveChanged) await this.calls.evictMarkup(request, window);
    }
  }

  async #toResponse(
    { urls }: PageRequest,
    window: ConnectedWindow,
    command: ResourceCommand,
    reply: ResourceContext,
  ): Promise<WholeResponse & { rewritten: boolean }> {
    const given = Object.fromEntries(
      (reply.clientAttributes ?? []).map(({ name, value }) => [name.toLowerCase(), value]),
    );
    const rewrite = (text: string): Promise<string> => this.rewriter.rewrite(text, window, urls);
    let mimeType = await typeOf(reply, given["content-type"], command.resourceID);
    const mayHoldTemplates = window.portlet.description.doesUrlTemplateProcessing && TEXT.test(mimeType);
    const asked = reply.requiresRewriting || command.requiresRewrite || mayHoldTemplates;
    const isText = reply.itemString !== undefined && !reply.itemBinary?.length;
    let body = Buffer.from((isText ? reply.itemString : reply.itemBinary) ?? "");
    const rewritten =
      Boolean(asked) && !given["content-encoding"] && (body.includes("wsrp_rewrite") || body.includes(0));
    if (isText) {
      mimeType = withCharset(mimeType, "utf-8");
      if (rewritten) body = Buffer.from(await rewrite(reply.itemString!));
    } else if (rewritten) {
      const result = await rewriteBytes(body, mimeType, rewrite);
      [body, mimeType] = [result.body as typeof body, result.mimeType!];
    }
    const headers: Headers = {
      ...cachingHeaders(reply.cacheControl, rewritten),
      ...headersForBrowser(given, rewritten),
    };
    if (reply.useCachedItem && body.length === 0) return { status: 304, headers, body, rewritten };
    headers["content-type"] = mimeType;
    if (reply.locale) headers["content-language"] ??= reply.locale;
    const status = /^[2-5]\d\d$/.test(given[STATUS] ?? "") ? Number(given[STATUS]) : 200;
    const isRedirect = status >= 300 && status < 400;
    const location = isRedirect && given.location && (await this.rewriter.redirect(given.location, window, urls));
    if (location) headers.location = location;
    return { status, headers, body, rewritten };
  }
}
