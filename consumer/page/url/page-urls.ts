// The parts of URLs that depend on the request: the base, and the state of the page.
import type { WindowView } from "../types.js";
import { field } from "./fields.js";
import { writeParameters, writeWindow, writeWindowHead, type PageState } from "./page-state.js";
import type { StoredStates } from "./stored-states.js";

export class PageUrls {
  /** Long state that is being stored. Wait for it before a URL is given out. */
  readonly writes: Promise<unknown>[] = [];
  readonly #state: PageState;
  readonly #stored: StoredStates;
  readonly #parameters: string;
  readonly #segments = new Map<string, string>();
  readonly #whole: string;

  constructor(state: PageState, stored: StoredStates) {
    this.#state = state;
    this.#stored = stored;
    this.#parameters = writeParameters(state.parameters);
    for (const [id, window] of state.windows) this.#segments.set(id, writeWindow(id, window));
    this.#whole = this.#without(undefined);
  }

  get isLong(): boolean {
    return this.#whole.length > this.#stored.longestPart;
  }

  /** Stores the long parts of the URLs that a host may ask for without being able to wait. */
  async store(windowIds: Iterable<string>): Promise<void> {
    this.whole();
    for (const id of windowIds) this.changed(id, {});
    await Promise.all(this.writes);
  }

  whole(): string {
    return this.#shorten(this.#whole);
  }

  segmentOf(id: string): string {
    return this.#segments.get(id) ?? "";
  }

  /** What all the links of a window start with. They add their own fields to its segment. */
  linkStart(id: string): string {
    return this.#shorten(this.#without(id)) + writeWindowHead(id, this.#state.windowOf(id));
  }

  changed(id: string, change: Partial<WindowView>): string {
    const state = this.#state.windowOf(id);
    const own = this.#shorten(field("n", state.navigationalState));
    return this.#shorten(this.#without(id)) + writeWindowHead(id, { ...state, ...change }) + own;
  }

  /** The state that a resource with the cacheability `portlet` depends on. */
  portletOnly(id: string): string {
    return this.#shorten(this.#parameters + this.segmentOf(id));
  }

  #without(id: string | undefined): string {
    let path = this.#parameters;
    for (const [other, segment] of this.#segments) if (other !== id) path += segment;
    return path;
  }

  #shorten(part: string): string {
    return this.#stored.shorten(part, this.writes);
  }
}
