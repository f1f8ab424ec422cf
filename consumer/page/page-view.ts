import type { Gap } from "./markup/split-text.js";
import type { PageRequest } from "./page-request.js";
import type { PageState } from "./url/page-state.js";
import { PageUrls } from "./url/page-urls.js";

const ORIGIN = /^https?:\/\/[^/]*/i;
const UNSAFE = /[^\w.~@!%/:[\]-]/g;

/** A base may come from the request, and is written into markup as it is. */
function tame(base: string): string {
  return base.replace(UNSAFE, (c) =>
    [...Buffer.from(c)].map((byte) => `%${byte.toString(16).padStart(2, "0")}`).join(""),
  );
}

/** One state of a page under one base URL. */
export class PageView {
  readonly request: PageRequest;
  readonly state: PageState;
  readonly base: string;
  readonly urls: PageUrls;

  constructor(request: PageRequest, state: PageState, base: string) {
    this.request = request;
    this.state = state;
    this.base = tame(base);
    this.urls = new PageUrls(state, request.parts.storedStates);
  }

  /** Makes a URL of this portal absolute. */
  absolute(url: string): string {
    if (ORIGIN.test(url)) return url;
    return `${this.request.options.secure ? "https" : "http"}://${this.request.host}${url}`;
  }

  /** What the request puts in a gap of a window's markup. */
  fillGap(windowId: string, gap: Gap): string {
    if (gap === "link") return this.base + this.urls.linkStart(windowId);
    if (gap === "token") return this.request.tokenFor(windowId);
    if (gap === "full") return this.base;
    if (gap === "page") return this.base + this.urls.whole();
    if (gap === "portlet") return this.base + this.urls.portletOnly(windowId);
    const rest = this.fillGap(windowId, gap.slice("secure ".length) as Gap).slice(this.base.length);
    const url = `${this.base}/@secure${rest}`;
    if (this.request.options.secure) return url;
    const { secureOrigin } = this.request.parts;
    return this.absolute(url).replace(ORIGIN, (origin) => secureOrigin ?? origin.replace(/^http:/i, "https:"));
  }
}
