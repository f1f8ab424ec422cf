// A part of a URL that is too long goes into the database, and `!` with its digest takes its place.
import { sql } from "kysely";
import { LRUCache } from "lru-cache";
import { mostEntries } from "../../../src/most-entries.js";
import type { Store } from "../../../src/store/store.js";
import { digest, ID_LENGTH, PageError, type PageLimits } from "../model/index.js";
import { damagedAddress } from "./fields.js";

const REFERENCE = new RegExp(`/!([\\w-]{${ID_LENGTH}})`, "g");
/** A URL has the page's state and a link's own, and the first may be in two parts. */
const MOST_REFERENCES = 3;
const REWRITE_AFTER_MS = 60_000;
/**
 * Marks the key of a state that has only been offered in a link. It is stored under its plain digest once a browser
 * follows the link, as it must have for a bookmark. Anyone can cause offers by making up URLs, so they make room first.
 */
const OFFERED = "?";

export class StoredStates {
  readonly #written: LRUCache<string, Promise<unknown>>;
  /** The longest part that stays in a URL. */
  readonly longestPart: number;

  constructor(
    private readonly store: Store,
    private readonly limits: PageLimits,
  ) {
    this.longestPart = limits.urlStateBytes / 2;
    const ttl = Math.ceil(Math.min(REWRITE_AFTER_MS, limits.storedStateSeconds * 500));
    this.#written = new LRUCache({ ...mostEntries(limits.cachedVisitors), ttl });
  }

  /** The part itself if it is short. Otherwise the reference works once the promise added to `writes` has settled. */
  shorten(part: string, writes: Promise<unknown>[]): string {
    if (part.length <= this.longestPart) return part;
    if (part.length > this.limits.stateBytes) throw this.#tooLong();
    const key = digest(part);
    writes.push(this.#write(OFFERED + key, part));
    return `/!${key}`;
  }

  #write(key: string, state: string): Promise<unknown> {
    const recent = this.#written.get(key);
    if (recent) return recent;
    const used = Date.now();
    const write = this.store.db
      .insertInto("stored_states")
      .values({ digest: key, state, size: state.length, used })
      .onConflict((conflict) => conflict.column("digest").doUpdateSet({ used }))
      .execute();
    write.catch(() => this.#written.delete(key));
    this.#written.set(key, write);
    return write;
  }

  /** Puts the stored parts back into a path. */
  async expand(path: string): Promise<string> {
    if (!path.includes("!")) return path;
    const keys = [...path.matchAll(REFERENCE)].map((match) => match[1]!);
    if (keys.length === 0 || keys.length > MOST_REFERENCES) throw damagedAddress();
    const query = this.store.db
      .selectFrom("stored_states")
      .select(["digest", "state"])
      .where("digest", "in", [...keys, ...keys.map((key) => OFFERED + key)]);
    const states = new Map((await query.execute()).map((row) => [row.digest.replace(OFFERED, ""), row.state]));
    if (keys.some((key) => !states.has(key))) {
      throw new PageError(400, "This address is damaged, or refers to a view of the page that is no longer kept.");
    }
    const expanded = path.replace(REFERENCE, (_, key: string) => states.get(key)!);
    // A window's own state may be there twice: in the page's, and again after it.
    if (expanded.length > 2 * this.limits.stateBytes) throw this.#tooLong();
    // The page can be shown whether or not this is noted.
    await Promise.allSettled(keys.map((key) => this.#write(key, states.get(key)!)));
    return expanded;
  }

  #tooLong(): PageError {
    return new PageError(414, `The page's state is longer than ${this.limits.stateBytes} bytes (limits.stateBytes).`);
  }

  async sweep(now: number): Promise<void> {
    const { db } = this.store;
    const oldest = Math.round(now - this.limits.storedStateSeconds * 1000);
    await db.deleteFrom("stored_states").where("used", "<", oldest).execute();
    await sql`delete from stored_states where digest in (
      select digest from (select digest, sum(size) over (order by digest like ${`${OFFERED}%`}, used desc, digest) as total from stored_states) as t
      where total > ${this.limits.storedStateBytes})`.execute(db);
  }
}
