// Serves what comes in a SOAP reply: a resource from getResource, or a bare fragment from getMarkup.
import type { ServerResponse } from "node:http";
import { addTo } from "../../../src/reply-headers.js";
import { compressFile } from "../../../src/compression.js";
import { bodiesInTransit } from "../../../src/in-flight.js";
import type { CacheControl, ResourceContext } from "../../../src/protocol/types.js";
import { isForAll, type Rewriter } from "../markup/index.js";
import { PageError, type PageLimits } from "../model/index.js";
import { withForm, type Form, type PageRequest } from "../request/index.js";
import {
  decodeValue,
  encodeValue,
  fileNameOf,
  namesIn,
  type FragmentCommand,
  type ResourceCommand,
} from "../url/index.js";
import {
  contexts,
  markupParams,
  stateWith,
  type ConnectedWindow,
  type ReturnedMarkup,
  type WindowCalls,
} from "../window/index.js";
import { headersForBrowser, headersForProducer, isRead, writeHead, type Headers } from "./headers.js";
import { narrow, tagsOf, type WholeResponse } from "./ranges.js";
import { bytesOf, decodeBody, isUtf16Or32, rewriteBytes, withCharset } from "./rewrite.js";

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

/** A header that is a list may come as several attributes. Of any other, the last counts. */
function headersIn({ clientAttributes = [] }: ResourceContext): Headers {
  const headers = Object.create(null) as Headers;
  for (const attribute of clientAttributes) {
    const name = attribute.name.toLowerCase();
    if (attribute.value === undefined) continue;
    const isList = name in headers && /^(vary|cache-control|content-security-policy)$/.test(name);
    headers[name] = isList ? `${headers[name]}, ${attribute.value}` : attribute.value;
  }
  return headers;
}

export class ResourceOperation {
  constructor(
    private readonly calls: WindowCalls,
    private readonly returned: ReturnedMarkup,
    private readonly rewriter: Rewriter,
    private readonly limits: PageLimits,
  ) {}

  async serve(
    request: PageRequest,
    window: ConnectedWindow,
    command: ResourceCommand,
    response: ServerResponse,
  ): Promise<void> {
    const { filePath, resourceID, requiresRewrite } = command;
    if (
      filePath !== undefined &&
      command.shownSegments === undefined &&
      namesIn(filePath).join("/") !== fileNameOf(resourceID)
    ) {
      throw new PageError(404, "A resource that comes by getResource has no files beside it.");
    }
    const reply = await withForm(request, response, this.limits, (form) =>
      this.#getResource(request, window, command, form),
    );
    const whole = await this.#toResponse(request, window, reply, { resourceID, requiresRewrite });
    const { status, headers, body } = narrow(request.http, whole);
    // It stays in memory until the browser has read it.
    bodiesInTransit.shareUntilClosed(response).add(whole.body.length);
    const isPersonal = whole.rewritten || !isForAll(reply.cacheControl) || window.resolved.own !== undefined;
    const hasBody = status !== 304 && status !== 204;
    if (hasBody) headers["content-length"] = String(body.length);
    // The portlet is told the visitor's languages.
    addTo(headers, "vary", "accept-language");
    const sent = status === 200 ? await compressFile(response, headers, body) : body;
    writeHead(request, window, response, { status, headers, isPersonal });
    response.end(hasBody ? sent : undefined);
  }

  /** A window's markup as the portlet wrote it, which need not be HTML: portlets of JSR 168 had no other way to serve data. */
  async serveFragment(
    request: PageRequest,
    window: ConnectedWindow,
    { windowState }: FragmentCommand,
    response: ServerResponse,
  ): Promise<void> {
    const state = stateWith(request, window, { windowState });
    const message = { ...contexts(request, window), markupParams: markupParams(request, window, { state }) };
    const markupContext =
      (await this.returned.take(request, window, state)) ??
      (
        await this.calls.send(request, window, performance.now() + window.timeoutMs, (options) =>
          window.producer.client.getMarkup(message, options),
        )
      ).markupContext;
    const { status, headers, body } = await this.#toResponse(request, window, markupContext, {
      resourceID: "fragment.html",
    });
    // Like a page, it holds the visitor's action token. A sandboxed one is not the portal's, and may be in any frame.
    Object.assign(headers, {
      "cache-control": "no-store",
      "x-content-type-options": "nosniff",
      "referrer-policy": "same-origin",
    });
    if (!request.options.sessionId) headers["x-frame-options"] = "SAMEORIGIN";
    writeHead(request, window, response, { status, headers, isPersonal: true });
    response.end(body);
  }

  async #getResource(
    request: PageRequest,
    window: ConnectedWindow,
    command: ResourceCommand,
    form: Form,
  ): Promise<ResourceContext> {
    const { http, visitor } = request;
    const ourTag = OUR_TAG.exec(tagsOf(http.headers["if-none-match"])[0] ?? "")?.[1];
    const headers = Object.entries(headersForProducer(http.headers, window, false)).map(([name, value]) => ({
      name,
      value,
    }));
    const state = stateWith(request, window, { navigationalState: command.navigationalState });
    const resourceParams = {
      ...markupParams(request, window, { state, validateTag: ourTag && decodeValue(ourTag), headers }),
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
    reply: ResourceContext,
    { resourceID, requiresRewrite }: { resourceID: string | undefined; requiresRewrite?: boolean },
  ): Promise<WholeResponse & { rewritten: boolean }> {
    const given = headersIn(reply);
    const isText = reply.itemString !== undefined && !reply.itemBinary?.length;
    const declared = await typeOf(reply, given["content-type"], resourceID);
    let mimeType = isText ? withCharset(declared, "utf-8") : declared;
    let body = isText ? await bytesOf(reply.itemString!) : (reply.itemBinary ?? Buffer.alloc(0));
    const mayHoldTemplates = window.portlet.description.doesUrlTemplateProcessing && TEXT.test(mimeType);
    const asked = reply.requiresRewriting || requiresRewrite || mayHoldTemplates;
    const plain =
      asked && body.length ? await decodeBody(body, isText ? "" : given["content-encoding"], this.limits) : undefined;
    // In UTF-16 and UTF-32, the mark of a token is spelled otherwise.
    const rewritten = plain !== undefined && (plain.includes("wsrp_rewrite") || isUtf16Or32(plain));
    if (rewritten) {
      const result = await rewriteBytes(plain, mimeType, (text) => this.rewriter.rewrite(text, window, urls));
      [body, mimeType] = [result.body, result.mimeType!];
    }
    const headers: Headers = {
      ...cachingHeaders(reply.cacheControl, rewritten),
      ...headersForBrowser(given, window, rewritten),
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
