import { MimeResponse, type CacheControl } from "../../portlet/index.js";
import type { ContentResult } from "../invocation.js";

export class CacheSettings implements CacheControl {
  #expires: number;
  #shared: boolean;
  #etag: string | null = null;
  #useCached = false;

  constructor(defaults: { expires: number; shared: boolean }) {
    this.#expires = defaults.expires;
    this.#shared = defaults.shared;
  }

  getExpirationTime(): number {
    return this.#expires;
  }

  setExpirationTime(seconds: number): void {
    if (!Number.isFinite(seconds)) throw new TypeError("The expiration time must be a number of seconds.");
    this.#expires = seconds < 0 ? -1 : Math.min(Math.floor(seconds), 2 ** 31 - 1);
  }

  isPublicScope(): boolean {
    return this.#shared;
  }

  setPublicScope(shared: boolean): void {
    this.#shared = shared;
  }

  getETag(): string | null {
    return this.#etag;
  }

  setETag(tag: string | null): void {
    this.#etag = tag === null ? null : String(tag);
  }

  useCachedContent(): boolean {
    return this.#useCached;
  }

  setUseCachedContent(use: boolean): void {
    this.#useCached = use;
  }

  /** The older way to say the same, as response properties. */
  setProperty(key: string, value: string): void {
    if (key === MimeResponse.EXPIRATION_CACHE) this.setExpirationTime(Number(value));
    else if (key === MimeResponse.CACHE_SCOPE) this.setPublicScope(value === MimeResponse.PUBLIC_SCOPE);
    else if (key === MimeResponse.ETAG) this.setETag(value);
    else if (key === MimeResponse.USE_CACHED_CONTENT) this.setUseCachedContent(value !== "false");
  }

  /** `heldTag` is the tag of the consumer's copy, which stays good if the portlet says so and names no other. */
  toResult(heldTag: string | undefined): ContentResult["cache"] {
    const etag = this.#etag ?? (this.#useCached ? heldTag : undefined);
    return this.#expires !== 0 || etag !== undefined
      ? { expires: this.#expires, shared: this.#shared, etag }
      : undefined;
  }
}
