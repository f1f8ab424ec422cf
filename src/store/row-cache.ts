import { LRUCache } from "lru-cache";

export interface RowCacheLimits<Value> {
  max: number;
  /** With `sizeOf`, also bounds the cache in bytes. */
  maxBytes?: number;
  sizeOf?: (value: Value) => number;
}

/**
 * Keeps database reads off the render path without serving a stale row. On SQLite it empties itself when another
 * process writes. On PostgreSQL, where other instances write all the time, it holds nothing.
 * Whoever writes a row calls `forget` once the write has committed. Callers must not change what they get.
 */
export class RowCache<Value> {
  readonly #entries: LRUCache<string, { value: Value }>;
  readonly #outsideWrites: (() => number) | undefined;
  #seen: number | undefined;
  #generation = 0;

  constructor({ max, maxBytes = max, sizeOf }: RowCacheLimits<Value>, outsideWrites: (() => number) | undefined) {
    // Each entry counts for at least its share of the bytes, as the cache's own `max` would take all its room at once.
    const least = Math.ceil(maxBytes / max);
    this.#entries = new LRUCache({
      maxSize: maxBytes,
      sizeCalculation: ({ value }) => Math.max(least, sizeOf?.(value) ?? 0),
    });
    this.#outsideWrites = outsideWrites;
  }

  /** That a row is absent is cached too. */
  async get(key: string, load: () => Promise<Value>): Promise<Value> {
    if (!this.#outsideWrites) return load();
    const version = this.#outsideWrites();
    if (version !== this.#seen) {
      this.#seen = version;
      this.forget();
    }
    const entry = this.#entries.get(key);
    if (entry) return entry.value;
    const generation = this.#generation;
    const value = await load();
    if (generation === this.#generation) this.#entries.set(key, { value });
    return value;
  }

  /** Drops one key, or all. */
  forget(key?: string): void {
    this.#generation++;
    if (key === undefined) this.#entries.clear();
    else this.#entries.delete(key);
  }
}
