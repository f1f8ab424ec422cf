// Consumer URL rewriting: turns the `wsrp_rewrite` tokens of markup, resources and redirects into the page's URLs.
import { unescape } from "node:querystring";
import type { UrlParameters } from "../../../src/protocol/url-parameters.js";
import { scanTokens } from "../../../src/protocol/url-tokens/scan.js";
import { offeredAs, type OfferedPortlet, type PlacedWindow } from "../model/index.js";
import {
  field,
  parameterChanges,
  writeParameters,
  writeView,
  type Gap,
  type PageUrls,
  type Signer,
  type StoredStates,
  type UrlStart,
} from "../url/index.js";
import { SplitText } from "./split-text.js";

/** The window whose portlet wrote the tokens. */
export interface TokenSource extends PlacedWindow {
  readonly portlet: OfferedPortlet;
  /** The modes that its links may ask for. */
  readonly modes: readonly string[];
}

/** A token that was escaped to be a value in another URL's query, such as the way back from a sign-in page. */
const ESCAPED_TOKEN = /wsrp_rewrite%3F[^&#]*?%2Fwsrp_rewrite/gi;
const HERE = "http://portal.invalid";

/** A plain file depends on no state, and a URL without any lets the browser keep it from one view to the next. */
function cacheabilityOf(url: UrlParameters): UrlStart {
  const isPlainFile = url.url && !url.resourceID && !url.preferOperation && !url.requiresRewrite;
  return isPlainFile ? "full" : (url.resourceCacheability ?? "page");
}

/** A mode or window state that may not be had is left out, so the window keeps the one that it has. */
function linkFields(url: UrlParameters, { portlet, modes }: TokenSource): string {
  let fields = field("n", url.navigationalState);
  if (url.mode || url.windowState) {
    const windowState = offeredAs(url.windowState, portlet.windowStates);
    fields += writeView({ mode: offeredAs(url.mode, modes), windowState });
  }
  if (url.navigationalValues) fields += writeParameters(parameterChanges(portlet, url.navigationalValues));
  return url.urlType === "blockingAction" ? `${fields}/@action${field("i", url.interactionState)}` : fields;
}

function writeFragment(id: string): string {
  const escape = (c: string): string => `%${c.charCodeAt(0).toString(16).toUpperCase()}`;
  return `#${encodeURIComponent(id.replace(/^#/, "").toWellFormed()).replace(/['()*]/g, escape)}`;
}

export class Rewriter {
  constructor(
    private readonly signer: Signer,
    private readonly storedStates: StoredStates,
  ) {}

  /** Rewrites as much as is the same for every request. */
  async split(text: string, window: TokenSource): Promise<SplitText> {
    const writes: Promise<unknown>[] = [];
    const split = this.#split(text, window, writes);
    await Promise.all(writes);
    return split;
  }

  async rewrite(text: string, window: TokenSource, urls: PageUrls): Promise<string> {
    const rewritten = (await this.split(text, window)).fill((gap) => urls.fill(window.id, gap));
    await urls.stored();
    return rewritten;
  }

  /** A portlet's redirect with its tokens rewritten, or nothing if it leads to anything but http or https. */
  async redirect(target: string, window: TokenSource, urls: PageUrls): Promise<string | undefined> {
    const writes: Promise<unknown>[] = [];
    const rewrite = (text: string): string =>
      this.#split(text, window, writes).fill((gap) => urls.fill(window.id, gap));
    const unescaped = target.replace(ESCAPED_TOKEN, (token, index: number) =>
      index === 0 ? unescape(token) : encodeURIComponent(urls.absolute(rewrite(unescape(token)))),
    );
    const url = URL.parse(rewrite(unescaped), HERE);
    await Promise.all([...writes, urls.stored()]);
    if (!url || !/^https?:$/.test(url.protocol)) return undefined;
    return url.origin === HERE ? url.pathname.replace(/^\/+/, "/") + url.search + url.hash : url.href;
  }

  /** The URLs work once the promises added to `writes` have settled. */
  #split(text: string, window: TokenSource, writes: Promise<unknown>[]): SplitText {
    const { literals, urls } = scanTokens(text, window.namespace);
    const pieces = [literals[0]!];
    const gaps: Gap[] = [];
    for (let i = 0; i < urls.length; i++) {
      const url = urls[i]!;
      const start = url.urlType === "resource" ? cacheabilityOf(url) : "link";
      const own = start === "link" ? linkFields(url, window) : this.#resourceSegment(url, window, start);
      let piece = this.storedStates.shorten(own, writes);
      gaps.push(url.secureURL ? `secure ${start}` : start);
      if (url.urlType === "blockingAction") {
        pieces.push(`${piece}.t`);
        gaps.push("token");
        piece = "";
      }
      pieces.push(piece + (url.fragmentID ? writeFragment(url.fragmentID) : "") + literals[i + 1]!);
    }
    return new SplitText(pieces, gaps);
  }

  #resourceSegment(url: UrlParameters, window: PlacedWindow, cacheability: UrlStart): string {
    const segment =
      `/@resource${field("w", window.id)}${field("u", url.url)}${field("i", url.resourceID)}` +
      field("r", url.resourceState) +
      (cacheability === "page" ? "" : `.c${cacheability}`) +
      (url.requiresRewrite ? ".x" : "") +
      (url.preferOperation ? ".o" : "");
    return `${segment}.g${this.signer.resource(window, segment)}`;
  }
}
