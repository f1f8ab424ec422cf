// Text with its tokens rewritten as far as that is possible without knowing the request. This is what gets cached.
import type { UrlParameters } from "../../../src/protocol/url-parameters.js";
import { scanTokens } from "../../../src/protocol/url-tokens/scan.js";
import type { PlacedWindow } from "../page-plan.js";
import { offeredAs, type PortletFacts } from "../portlet-facts.js";
import { field } from "../url/fields.js";
import { parameterChanges, writeParameters, writeView } from "../url/page-state.js";
import type { Signer } from "../url/signer.js";
import type { StoredStates } from "../url/stored-states.js";

/** What the request supplies: the start of a link, the start of a resource's URL by cacheability, or its token. */
type Start = "link" | "page" | "portlet" | "full";
export type Gap = Start | `secure ${Start}` | "token";

export interface LinkRules {
  window: PlacedWindow;
  portlet: PortletFacts;
  modes: readonly string[];
  namespace: string;
  signer: Signer;
  storedStates: StoredStates;
}

export class SplitText {
  /** One more than there are gaps. */
  readonly #pieces: string[];
  readonly #gaps: Gap[];
  readonly #onlyLinks: boolean;
  #lastStart: string | undefined;
  #lastText = "";

  constructor(pieces: string[], gaps: Gap[] = []) {
    this.#pieces = pieces;
    this.#gaps = gaps;
    this.#onlyLinks = gaps.every((gap) => gap === "link");
  }

  fill(valueOf: (gap: Gap) => string): string {
    if (this.#gaps.length === 0) return this.#pieces[0]!;
    if (this.#onlyLinks) {
      // Most views of a cached page are of one state, its default.
      const start = valueOf("link");
      if (start !== this.#lastStart) [this.#lastStart, this.#lastText] = [start, this.#pieces.join(start)];
      return this.#lastText;
    }
    const values: Partial<Record<Gap, string>> = {};
    let text = this.#pieces[0]!;
    this.#gaps.forEach((gap, i) => (text += (values[gap] ??= valueOf(gap)) + this.#pieces[i + 1]!));
    return text;
  }
}

function resourceSegment(url: UrlParameters, { window, signer }: LinkRules, cacheability: Start): string {
  const segment =
    `/@resource${field("w", window.id)}${field("u", url.url)}${field("i", url.resourceID)}` +
    field("r", url.resourceState) +
    (cacheability === "page" ? "" : `.c${cacheability}`) +
    (url.requiresRewrite ? ".x" : "") +
    (url.preferOperation ? ".o" : "");
  return `${segment}.g${signer.resource(window, segment)}`;
}

/** A plain file depends on no state, and a URL without any lets the browser keep it from one view to the next. */
function cacheabilityOf(url: UrlParameters): Start {
  const isPlainFile = url.url && !url.resourceID && !url.preferOperation && !url.requiresRewrite;
  return isPlainFile ? "full" : (url.resourceCacheability ?? "page");
}

/** A mode or window state that may not be had is left out, so the window keeps the one that it has. */
function linkFields(url: UrlParameters, { portlet, modes }: LinkRules): string {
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

/** The URLs work once the promises added to `writes` have settled. */
export function splitText(text: string, rules: LinkRules, writes: Promise<unknown>[]): SplitText {
  const { literals, urls } = scanTokens(text, rules.namespace);
  const pieces = [literals[0]!];
  const gaps: Gap[] = [];
  for (let i = 0; i < urls.length; i++) {
    const url = urls[i]!;
    const start = url.urlType === "resource" ? cacheabilityOf(url) : "link";
    const own = start === "link" ? linkFields(url, rules) : resourceSegment(url, rules, start);
    let piece = rules.storedStates.shorten(own, writes);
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
