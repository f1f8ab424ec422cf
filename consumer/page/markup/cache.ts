import { LRUCache } from "lru-cache";
import { mostEntries } from "../../../src/most-entries.js";
import type { CacheControl } from "../../../src/protocol/types.js";
import { flatCopy } from "../../../src/text/flat-copy.js";
import type { PageLimits } from "../model/index.js";
import { EVERYONE, slotOf, type Evictions } from "./evictions.js";
import type { Fragment } from "./fragment.js";

/** When markup was asked for: by the wall clock, and by the count of evictions. */
export interface Moment {
  asked: number;
  clock: number;
}

export interface CacheEntry extends Moment {
  fragment: Fragment;
  control: CacheControl;
  freshUntil: number;
  slot: number;
}

/** The two names under which one request's markup may be kept. Each is made only when needed. */
export interface CacheKeys {
  readonly window: string;
  readonly shared: string;
  personal(): string;
  owner(): string;
}

/** A getMarkup call that has not been answered yet. */
interface PendingCall {
  clock: number;
  /** The markup, if it turned out to be for everyone. */
  shared: Promise<Fragment | undefined>;
}

export const isForAll = (control: CacheControl | undefined): boolean => control?.userScope === "wsrp:forAll";

export class MarkupCache {
  readonly #entries: LRUCache<string, CacheEntry>;
  /** The windows whose last reply could be shared. */
  readonly #shareable: LRUCache<string, true>;
  readonly #pending = new Map<string, PendingCall>();
  readonly #longestMs: number;

  constructor(
    private readonly evictions: Evictions,
    limits: PageLimits,
  ) {
    this.#longestMs = limits.markupCacheSeconds * 1000;
    this.#shareable = new LRUCache(mostEntries(limits.cachedVisitors));
    this.#entries = new LRUCache({
      maxSize: limits.markupCacheBytes,
      sizeCalculation: (entry, key) => entry.fragment.bytes + key.length + (entry.control.validateTag?.length ?? 0),
    });
  }

  get bytes(): number {
    return this.#entries.calculatedSize;
  }

  now(): Moment {
    return { asked: Date.now(), clock: this.evictions.clock };
  }

  /** An entry that may be fresh or expired, but has not been evicted. */
  find(keys: CacheKeys, mayHavePersonal: boolean, now: number): CacheEntry | undefined {
    if (this.#entries.size === 0) return undefined;
    const shared = this.#get(keys.shared, now);
    if (!mayHavePersonal || (shared && shared.freshUntil > now)) return shared;
    return this.#get(keys.personal(), now) ?? shared;
  }

  /** Whether an entry may still be revalidated, or stand in for a failure. */
  isUsable(entry: CacheEntry, now: number): boolean {
    return !this.evictions.happenedSince(entry.slot, entry.clock) && now < entry.asked + this.#longestMs;
  }

  #get(key: string, now: number): CacheEntry | undefined {
    const entry = this.#entries.get(key);
    if (!entry || this.isUsable(entry, now)) return entry;
    this.#entries.delete(key);
    return undefined;
  }

  /** Does as a reply's `cacheControl` says. `keepExpired` is for a producer whose stale copies are wanted. */
  keep(
    keys: CacheKeys,
    fragment: Fragment,
    control: CacheControl | undefined,
    since: Moment,
    keepExpired: boolean,
  ): void {
    const shared = isForAll(control);
    if (shared && control!.expires !== 0) this.#shareable.set(keys.window, true);
    else this.#shareable.delete(keys.window);
    if (!control || (!shared && control.userScope !== "wsrp:perUser")) return;
    if (control.expires === 0 && control.validateTag === undefined && !keepExpired) return;
    const slot = slotOf(keys.window, shared ? EVERYONE : keys.owner());
    if (this.evictions.happenedSince(slot, since.clock)) return;
    const freshUntil = control.expires < 0 ? Infinity : control.expires && Date.now() + control.expires * 1000;
    const kept = { expires: control.expires, userScope: control.userScope, validateTag: flatCopy(control.validateTag) };
    this.#entries.set(shared ? keys.shared : keys.personal(), { fragment, control: kept, freshUntil, slot, ...since });
  }

  /** Drops an entry that a newer reply has outdated, whichever scope that reply has. */
  drop(keys: CacheKeys, entry: CacheEntry): void {
    this.#entries.delete(isForAll(entry.control) ? keys.shared : keys.personal());
  }

  /** A call for the same markup that another request has made, since the last eviction. */
  pendingCall(keys: CacheKeys): Promise<Fragment | undefined> | undefined {
    const pending = this.#pending.size ? this.#pending.get(keys.shared) : undefined;
    return pending && !this.evictions.happenedSince(slotOf(keys.window, EVERYONE), pending.clock)
      ? pending.shared
      : undefined;
  }

  /** Lets other requests wait for this call, if the window's markup is known to be shareable. */
  sharePendingCall(keys: CacheKeys, call: Promise<{ fragment: Fragment; forAll?: boolean }>): void {
    if (!this.#shareable.has(keys.window)) return;
    const shared = call.then(({ fragment, forAll }) => (forAll ? fragment : undefined));
    const pending = { clock: this.evictions.clock, shared };
    const forget = (): void => void (this.#pending.get(keys.shared) === pending && this.#pending.delete(keys.shared));
    this.#pending.set(keys.shared, pending);
    shared.then(forget, forget);
  }
}
