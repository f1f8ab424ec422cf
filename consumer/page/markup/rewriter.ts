// Consumer URL rewriting: turns the `wsrp_rewrite` tokens of markup, resources and redirects into the page's URLs.
import type { UrlParameters } from "../../../src/protocol/url-parameters.js";
import { scanTokensInSteps } from "../../../src/protocol/url-tokens/scan.js";
import { runInTurns, type Steps } from "../../../src/steps.js";
import type { Connection } from "../../client/remote/index.js";
import { offeredAs, type OfferedPortlet, type PlacedWindow } from "../model/index.js";
import {
  encodeStrictly,
  encodeTimes,
  field,
  fileNameOf,
  isExclusive,
  parameterChanges,
  shownNames,
  writeFilePath,
  writeFragmentCommand,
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
  readonly connection: Connection;
  /** The producer's WSDL, from which a relative `wsrp-url` starts. */
  readonly baseUrl: string;
}

/** A servlet container takes a redirect to a token for a relative URL, and puts its own folder in front. */
const BEFORE_TOKEN = /^([^?#]*\/)?(?=wsrp_rewrite(\?|%3F))/i;
const URLS_PER_STEP = 100;
const HERE = "http://portal.invalid";

/** Whether the target of a redirect is itself a token. */
export const leadsToToken = (target: string): boolean => BEFORE_TOKEN.test(target);

/** A plain file depends on no state, and a URL without any lets the browser keep it from one view to the next. */
function cacheabilityOf(url: UrlParameters): UrlStart {
  const isPlainFile = url.url && !url.resourceID && !url.preferOperation && !url.requiresRewrite;
  return isPlainFile ? "full" : (url.resourceCacheability ?? "page");
}

/** A mode or window state that may not be had is left out, so the window keeps the one that it has. */
function linkFields(url: UrlParameters, { id, portlet, modes }: TokenSource): string {
  let fields = field("n", url.navigationalState);
  if (url.mode || url.windowState) {
    const windowState = isExclusive(url.windowState) ? undefined : offeredAs(url.windowState, portlet.windowStates);
    fields += writeView({ mode: offeredAs(url.mode, modes), windowState });
  }
  if (url.navigationalValues) fields += writeParameters(parameterChanges(portlet, url.navigationalValues));
  if (isExclusive(url.windowState)) fields += writeFragmentCommand(id, url.windowState!);
  return url.urlType === "blockingAction" ? `${fields}/@action${field("i", url.interactionState)}` : fields;
}

/** Whether a resource comes by getResource. Otherwise its `wsrp-url` is fetched. */
export function usesGetResource(
  { url, resourceID, preferOperation }: { url?: unknown; resourceID?: string | undefined; preferOperation?: boolean },
  { version }: Connection,
): boolean {
  return version === 2 && (!url || Boolean(preferOperation && resourceID));
}

/** The names that a resource's link ends in. */
function fileNames(url: UrlParameters, { connection, baseUrl }: TokenSource): string[] | undefined {
  if (usesGetResource(url, connection)) {
    const name = fileNameOf(url.resourceID);
    return name ? [name] : undefined;
  }
  const upstream = url.url ? URL.parse(url.url, baseUrl) : null;
  return upstream?.pathname.startsWith("/")
    ? shownNames(upstream.pathname, connection.registration?.handle)
    : undefined;
}

export class Rewriter {
  constructor(
    private readonly signer: Signer,
    private readonly storedStates: StoredStates,
  ) {}

  /** Rewrites as much as is the same for every request. */
  async split(text: string, window: TokenSource): Promise<SplitText> {
    const writes: Promise<unknown>[] = [];
    const split = await runInTurns(this.#split(text, window, writes));
    if (writes.length) await Promise.all(writes);
    return split;
  }

  async rewrite(text: string, window: TokenSource, urls: PageUrls): Promise<string> {
    const rewritten = (await this.split(text, window)).fill((gap) => urls.fill(window.id, gap));
    await urls.stored();
    return rewritten;
  }

  /** A portlet's redirect with its tokens rewritten, or nothing if it leads to anything but http or https. */
  async redirect(target: string, window: TokenSource, urls: PageUrls): Promise<string | undefined> {
    const url = URL.parse(await this.rewrite(target.replace(BEFORE_TOKEN, ""), window, urls), HERE);
    if (!url || !/^https?:$/.test(url.protocol)) return undefined;
    return url.origin === HERE ? url.pathname.replace(/^\/+/, "/") + url.search + url.hash : url.href;
  }

  /** The URLs work once the promises added to `writes` have settled. */
  *#split(text: string, window: TokenSource, writes: Promise<unknown>[]): Steps<SplitText> {
    const { literals, urls } = yield* scanTokensInSteps(text, window.namespace);
    const pieces = [literals[0]!];
    const gaps: Gap[] = [];
    for (let i = 0; i < urls.length; i++) {
      if (i % URLS_PER_STEP === URLS_PER_STEP - 1) yield;
      const url = urls[i]!;
      const start = url.urlType === "resource" ? cacheabilityOf(url) : "link";
      let piece =
        start === "link"
          ? this.storedStates.shorten(linkFields(url, window), writes)
          : this.#resource(url, window, start, writes);
      const gap = url.secureURL ? (`secure ${start}` as const) : start;
      gaps.push(url.encodings ? `${url.encodings}% ${gap}` : gap);
      if (url.urlType === "blockingAction") {
        pieces.push(encodeTimes(`${piece}.t`, url.encodings));
        gaps.push("token");
        piece = "";
      }
      if (url.fragmentID) piece += `#${encodeStrictly(url.fragmentID.replace(/^#/, ""))}`;
      pieces.push(encodeTimes(piece, url.encodings) + literals[i + 1]!);
    }
    return new SplitText(pieces, gaps, writes.length > 0);
  }

  #resource(url: UrlParameters, window: TokenSource, cacheability: UrlStart, writes: Promise<unknown>[]): string {
    const names = fileNames(url, window);
    const shown = usesGetResource(url, window.connection) ? undefined : names?.length;
    const segment =
      `/@resource${field("w", window.id)}` +
      (url.url ? `.u~${this.signer.seal(url.url).toString("base64url")}.e${shown ?? ""}` : "") +
      field("i", url.resourceID) +
      field("r", url.resourceState) +
      field("n", url.navigationalState) +
      (cacheability === "page" ? "" : `.c${cacheability}`) +
      (url.requiresRewrite ? ".x" : "") +
      (url.preferOperation ? ".o" : "");
    const signed = `${segment}.g${this.signer.resource(window, segment)}`;
    return this.storedStates.shorten(signed, writes) + (names ? writeFilePath(names) : "");
  }
}
