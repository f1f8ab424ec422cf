import { WsrpFault } from "../../src/protocol/faults.js";
import { Quota, quotaPerOwner, type Usage } from "./quota.js";
import { BATCH_ROWS, type Storage } from "./storage.js";
import { measureTable } from "./usage.js";

const TABLE = "producer_sessions";
/** One eviction removes this part of a cap, so that a full table is not counted for every new session. */
const EVICTED_PART = 1 / 200;
const MAX_EVICTIONS = 20;

interface Writer {
  id: string;
  owner: string;
}

/**
 * Keeps sessions within their caps. Crawlers begin many and return to none, so a full table does not refuse a new
 * one: those that nobody returned to end first, and then the owner's least recently used. A session that is in use
 * never ends for another owner's sake.
 */
export class SessionRoom {
  readonly #storage: Storage;
  readonly #onEvicted: (id: string) => void;
  readonly #quota: Quota;
  readonly #quotaOf: (owner: string) => Quota;

  constructor(storage: Storage, onEvicted: (id: string) => void) {
    const { store, limits } = storage;
    this.#storage = storage;
    this.#onEvicted = onEvicted;
    const quota = (rows: number, bytes: number, owner?: string): Quota =>
      new Quota({ rows, bytes }, () => measureTable(store.db, TABLE, owner), store.shared);
    this.#quota = quota(limits.sessions, limits.allSessionBytes);
    this.#quotaOf = quotaPerOwner(limits.registrations, (owner) =>
      quota(limits.sessionsPerRegistration, Infinity, owner),
    );
  }

  spend<T>(writer: Writer, need: Usage, write: () => Promise<T>): Promise<T> {
    const { sessions, sessionsPerRegistration, allSessionBytes } = this.#storage.limits;
    const within = (quota: Quota, evict: () => Promise<boolean>, work: () => Promise<T>, tries = 0): Promise<T> =>
      quota.spend(need, work, async () => {
        if (tries === MAX_EVICTIONS || !(await evict())) {
          throw new WsrpFault(
            "OperationFailed",
            `the limit of ${sessions} sessions or ${allSessionBytes} bytes is reached`,
          );
        }
        quota.freed();
        return within(quota, evict, work, tries + 1);
      });
    const evictAny = async (): Promise<boolean> =>
      (await this.#evict(writer, sessions, "own abandoned")) ||
      (await this.#evict(writer, sessions, "abandoned")) ||
      this.#evict(writer, sessions, "own");
    const evictOwn = (): Promise<boolean> => this.#evict(writer, sessionsPerRegistration, "own");
    return within(this.#quotaOf(writer.owner), evictOwn, () => within(this.#quota, evictAny, write));
  }

  async #evict({ id, owner }: Writer, cap: number, which: "own" | "abandoned" | "own abandoned"): Promise<boolean> {
    const { db } = this.#storage.store;
    let victims = db.selectFrom(TABLE).select("id").where("id", "!=", id).orderBy("returned").orderBy("used_at");
    if (which !== "abandoned") victims = victims.where("owner", "=", owner);
    if (which !== "own") victims = victims.where("returned", "=", 0);
    victims = victims.limit(Math.min(BATCH_ROWS, Math.ceil(cap * EVICTED_PART)));
    const evicted = await db.deleteFrom(TABLE).where("id", "in", victims).returning("id").execute();
    for (const row of evicted) this.#onEvicted(row.id);
    return evicted.length > 0;
  }
}
