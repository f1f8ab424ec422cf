// Writes the URLs of one state of a page, for one request.
import type { WindowView } from "../model/index.js";
import { field } from "./fields.js";
import { writeParameters, writeWindow, writeWindowHead, type PageState } from "./page-state.js";
import type { StoredStates } from "./stored-states.js";

/**
 * A part of a portlet's URL that depends on the request, and so cannot be cached with its markup: the start of a link,
 * the start of a resource's URL (named after its cacheability), or the visitor's action token. After `2% `, a start
 * is absolute and percent-encoded twice, for a URL that is a value inside another.
 */
export type Gap = AnyStart | `${number}% ${AnyStart}` | "token";
type AnyStart = UrlStart | `secure ${UrlStart}`;
export type UrlStart = "link" | "page" | "portlet" | "full";

/** Where the browser finds the page. */
export interface PageAddress {
  /** The page's URL with no state. It may be a path. */
  base: string;
  /** The scheme, host and port by which the browser reached us. */
  origin: string;
  /** The origin for links that a portlet wants secure, if this request is not. */
  secureOrigin: string | undefined;
  tokenFor(windowId: string): string;
}

const ORIGIN = /^https?:\/\/[^/]*/i;
const UNSAFE = /[^\w.~@!%/:[\]-]/g;

const percentEncode = (text: string): string => Buffer.from(text).toString("hex").replace(/../g, "%$&");

export const encodeTimes = (text: string, times = 0): string =>
  times === 0 ? text : encodeTimes(encodeURIComponent(text), times - 1);

export class PageUrls {
  /** Safe to write into markup as it is, though it may come from the request. */
  readonly base: string;
  readonly #writes: Promise<unknown>[] = [];
  readonly #parameters: string;
  readonly #segments = new Map<string, string>();
  readonly #whole: string;
  #path: string | undefined;

  constructor(
    private readonly state: PageState,
    private readonly address: PageAddress,
    private readonly storedStates: StoredStates,
  ) {
    this.base = address.base.replace(UNSAFE, percentEncode);
    this.#parameters = writeParameters(state.parameters);
    for (const [id, window] of state.windows) this.#segments.set(id, writeWindow(id, window));
    this.#whole = this.#without(undefined);
  }

  /** The URLs of another state, or under another base. */
  with({ state = this.state, base = this.base }: { state?: PageState; base?: string }): PageUrls {
    return new PageUrls(state, { ...this.address, base }, this.storedStates);
  }

  /** Stores state that is too long for a URL ahead of time, since hosts ask for URLs where they cannot wait. */
  async storeLongState(windowIds: Iterable<string>): Promise<void> {
    if (this.#whole.length <= this.storedStates.longestPart) return;
    this.path();
    for (const id of windowIds) this.changed(id, {});
    await this.stored();
  }

  /** Resolves once every URL given out so far works. */
  stored(): Promise<unknown> {
    return Promise.all(this.#writes);
  }

  /** What follows the base in this state's own URL. */
  path(): string {
    return (this.#path ??= this.#shorten(this.#whole));
  }

  segmentOf(id: string): string {
    return this.#segments.get(id) ?? "";
  }

  /** This state's URL, with one window in another mode or window state. */
  changed(id: string, change: Partial<WindowView>): string {
    const state = this.state.windowOf(id);
    const own = this.#shorten(field("n", state.navigationalState));
    const { mode = state.mode, windowState = state.windowState } = change;
    return this.base + this.#before(id) + writeWindowHead(id, { mode, windowState }) + own;
  }

  absolute(url: string): string {
    return ORIGIN.test(url) ? url : this.address.origin + url;
  }

  fill(id: string, gap: Gap): string {
    if (gap === "token") return this.address.tokenFor(id);
    if (gap[1] === "%") return encodeTimes(this.absolute(this.fill(id, gap.slice(3) as AnyStart)), Number(gap[0]));
    if (!gap.startsWith("secure ")) return this.base + this.#start(id, gap as UrlStart);
    const url = `${this.base}/@secure${this.#start(id, gap.slice("secure ".length) as UrlStart)}`;
    const { secureOrigin } = this.address;
    return secureOrigin === undefined ? url : secureOrigin + url.replace(ORIGIN, "");
  }

  #start(id: string, start: UrlStart): string {
    // A link adds its own fields to its window's segment, which therefore comes last.
    if (start === "link") return this.#before(id) + writeWindowHead(id, this.state.windowOf(id));
    if (start === "portlet") {
      // Long parameters are stored once, and not again for each window.
      if (this.#parameters.length <= this.storedStates.longestPart)
        return this.#shorten(this.#parameters + this.segmentOf(id));
      return this.#shorten(this.#parameters) + this.#shorten(this.segmentOf(id));
    }
    return start === "page" ? this.path() : "";
  }

  /**
   * What stands before a window's own segment. If it has to be stored, the whole state serves for every window, since a
   * later segment replaces an earlier one. Storing the rest for each window would take that many times the room.
   */
  #before(id: string): string {
    const others = this.#without(id);
    return others.length <= this.storedStates.longestPart ? others : this.path();
  }

  #without(id: string | undefined): string {
    let path = this.#parameters;
    for (const [other, segment] of this.#segments) if (other !== id) path += segment;
    return path;
  }

  #shorten(part: string): string {
    return this.storedStates.shorten(part, this.#writes);
  }
}
