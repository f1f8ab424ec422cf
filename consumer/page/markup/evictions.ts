// Remembers when a window's cached markup was last evicted: for everyone, or for one visitor.
import { LRUCache } from "lru-cache";
import { mostEntries } from "../../../src/most-entries.js";
import type { Lookup } from "../../../src/store/lookups.js";
import type { Tables } from "../../../src/store/schema/index.js";
import type { Store } from "../../../src/store/store.js";
import { randomId, type PageLimits, type PlacedWindow, type Visitor } from "../model/index.js";

/** The owner of the markup that visitors share. */
export const EVERYONE = "";
const SLOTS = 2 ** 16;

/** Evictions are noted in a hash table of fixed size. Two windows that share a slot only cost each other a cache miss. */
export function slotOf(windowKey: string, owner: string): number {
  const name = `${windowKey} ${owner}`;
  let hash = 0x811c9dc5;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x01000193);
  return (hash ^ (hash >>> 16)) & (SLOTS - 1);
}

export class Evictions {
  /** Counts evictions. Markup that was asked for at one count is good until its slot has a higher one. */
  clock = 0;
  readonly #slots = new Float64Array(SLOTS);
  readonly #keepMs: number;
  readonly #byOwner: Lookup<Tables["markup_evictions"]>;
  readonly #seen: LRUCache<string, { stamp: string; at: number }>;

  constructor(
    private readonly store: Store,
    limits: PageLimits,
  ) {
    this.#keepMs = Math.ceil(limits.markupCacheSeconds * 2000);
    this.#byOwner = store.lookup(store.db.selectFrom("markup_evictions").selectAll(), ["page", "owner"]);
    this.#seen = new LRUCache(mostEntries(limits.cachedVisitors * 4));
  }

  happenedSince(slot: number, clock: number): boolean {
    return this.#slots[slot]! > clock;
  }

  /** Evicts what `owner` has cached of a window, and what all share, in every instance. */
  async evict(window: PlacedWindow, owner: string): Promise<void> {
    const owners = [...new Set([EVERYONE, owner])];
    for (const each of owners) this.#slots[slotOf(window.key, each)] = ++this.clock;
    if (!this.store.shared) return;
    const news = { stamp: randomId(), expires: Date.now() + this.#keepMs };
    await this.store.db
      .insertInto("markup_evictions")
      .values(owners.map((each) => ({ page: window.pageKey, owner: each, window_id: window.id, ...news })))
      .onConflict((conflict) => conflict.columns(["page", "owner", "window_id"]).doUpdateSet(news))
      .execute();
  }

  /** Learns what other instances have evicted from a page. */
  async catchUp(page: string, visitor: Visitor): Promise<void> {
    if (!this.store.shared) return;
    const owners = visitor.isStranger ? [EVERYONE] : [EVERYONE, visitor.owner];
    for (const row of (await Promise.all(owners.map((owner) => this.#byOwner(page, owner)))).flat()) {
      const windowKey = `${page}/${row.window_id}`;
      if (this.#seen.get(`${windowKey} ${row.owner}`)?.stamp === row.stamp) continue;
      this.#seen.set(`${windowKey} ${row.owner}`, { stamp: row.stamp, at: row.expires - this.#keepMs });
      this.#slots[slotOf(windowKey, row.owner)] = ++this.clock;
    }
  }

  /** When any instance last evicted this owner's markup of a window, as far as `catchUp` has learnt. */
  lastSharedAt(window: PlacedWindow, owner: string): number {
    return this.#seen.get(`${window.key} ${owner}`)?.at ?? 0;
  }

  async sweep(now: number): Promise<void> {
    if (this.store.shared) await this.store.db.deleteFrom("markup_evictions").where("expires", "<", now).execute();
  }
}
