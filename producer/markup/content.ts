// What markup and resources have in common on their way out.
import type { ContentResult } from "../../src/container/invocation.js";
import type { ResourceContext } from "../../src/protocol/types.js";
import type { PortletWindow } from "./window.js";

/** How both kinds of token start. It is also found in one that a framework has escaped. */
const TOKEN = "wsrp_rewrite";
const TEXT_TYPE = /^text\/|[/+](xml|json|javascript)\b/i;
// eslint-disable-next-line no-control-regex -- these are what XML cannot carry
const NOT_FOR_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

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

/** A download must arrive exactly, so text that XML cannot carry goes as bytes. */
export function toExactResponse(window: PortletWindow, result: ContentResult, body: string | Buffer): ResourceContext {
  if (typeof body !== "string" || !NOT_FOR_XML.test(body)) return toMimeResponse(window, result, body);
  const mimeType = /charset=/i.test(result.mimeType) ? result.mimeType : `${result.mimeType}; charset=UTF-8`;
  return toMimeResponse(window, { ...result, mimeType }, Buffer.from(body));
}
