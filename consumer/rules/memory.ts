import { createHash } from "node:crypto";
import { LRUCache } from "lru-cache";

const MOST_ENTRIES = 5000;

/** A peer chooses the keys, so each is cut to one size. */
export const digestOfKey = (key: string | Buffer): string => createHash("sha1").update(key).digest("base64");

/** What a rule remembers between calls. The entries that were used longest ago make room for new ones. */
export class Memory<Value extends object | string | number | boolean> {
  readonly #entries = new LRUCache<string, Value>({ max: MOST_ENTRIES });

  get(key: string): Value | undefined {
    return this.#entries.get(digestOfKey(key));
  }

  set(key: string, value: Value): void {
    this.#entries.set(digestOfKey(key), value);
  }

  delete(key: string): void {
    this.#entries.delete(digestOfKey(key));
  }
}
