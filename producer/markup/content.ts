// What markup and resources have in common on their way out.
import type { ContentResult } from "../../src/container/invocation.js";
import type { MarkupContext, ResourceContext } from "../../src/protocol/types.js";
import type { PortletWindow } from "./window.js";

/** How both kinds of token start. It is also found in one that a framework has escaped. */
const TOKEN = "wsrp_rewrite";
const TEXT_TYPE = /^text\/|[/+](xml|json|javascript)\b/i;
// eslint-disable-next-line no-control-regex -- these are what XML cannot carry
const NOT_FOR_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;
const NOT_ASCII = /[\u0080-\uffff]/;

export function toMimeResponse(window: PortletWindow, result: ContentResult, body: string | Buffer): ResourceContext {
  const { cache, headers, useCached } = result;
  // Filled templates can hold anything of the user's, so such content is never for all.
  const userScope = cache?.shared && !window.templates ? "wsrp:forAll" : "wsrp:perUser";
  const cacheControl = cache && { expires: cache.expires, userScope, validateTag: cache.etag };
  const clientAttributes = headers?.map(([name, value]) => ({ name, value }));
  if (useCached) return { useCachedItem: true, cacheControl, clientAttributes };
  const isText = typeof body === "string";
  return {
    mimeType: result.mimeType,
    itemString: isText ? body : undefined,
    itemBinary: isText ? undefined : body,
    locale: result.locale,
    requiresRewriting: (isText || TEXT_TYPE.test(result.mimeType)) && body.includes(TOKEN),
    cacheControl,
    clientAttributes,
  };
}

/** Adds what the schema leaves optional and some consumer insists on. WSRP4J refuses markup that names no locale. */
export function completeMarkup({ call, quirks, definition }: PortletWindow, context: MarkupContext): MarkupContext {
  // A portlet that declares no locales is given the visitor's own, which says nothing of the language that it writes.
  if (definition.locales.length === 0) context.locale = undefined;
  if (call.version === 1 && !context.useCachedItem) context.locale ??= "en";
  return quirks.needsFlags ? { useCachedItem: false, requiresRewriting: false, ...context } : context;
}

/** A download must arrive exactly, so text that XML cannot carry, or that the consumer would cut, goes as bytes. */
export function toExactResponse(window: PortletWindow, result: ContentResult, body: string | Buffer): ResourceContext {
  const asBytes =
    typeof body === "string" && (NOT_FOR_XML.test(body) || (window.quirks.countsCharacters && NOT_ASCII.test(body)));
  if (!asBytes) return toMimeResponse(window, result, body);
  const mimeType = /charset=/i.test(result.mimeType) ? result.mimeType : `${result.mimeType}; charset=UTF-8`;
  return toMimeResponse(window, { ...result, mimeType }, Buffer.from(body));
}
