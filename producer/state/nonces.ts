import { createHash } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { WsrpFault } from "../../src/protocol/faults.js";
import { Quota } from "./quota.js";
import { BATCH_ROWS, type Storage } from "./storage.js";
import { countTable } from "./usage.js";

const TABLE = "producer_nonces";

/** Password digests, signed messages and assertions, kept for as long as a replay of them would otherwise pass. */
export class Nonces {
  readonly #storage: Storage;
  readonly #quota: Quota;
  #batch: { expiries: Map<string, number>; inserted: Promise<Set<string>> } | undefined;

  constructor(storage: Storage) {
    const { store, limits } = storage;
    this.#storage = storage;
    this.#quota = new Quota({ rows: limits.nonces, bytes: Infinity }, () => countTable(store.db, TABLE), store.shared);
  }

  /** Whether this is the first use of the value, by any instance. */
  isFresh(value: Buffer, until: number): Promise<boolean> {
    const { limits } = this.#storage;
    const insert = (): Promise<boolean> =>
      this.#insert(createHash("sha256").update(value).digest("base64url"), Math.ceil(until));
    return this.#quota.spend({ rows: 1, bytes: 0 }, insert, () => {
      throw new WsrpFault(
        "OperationFailed",
        `the limit of ${limits.nonces} recent password digests and signed messages is reached`,
      );
    });
  }

  async purge(time: number): Promise<number> {
    const { db } = this.#storage.store;
    const due = db.selectFrom(TABLE).select("digest").where("expires_at", "<", time).limit(BATCH_ROWS);
    const { numDeletedRows } = await db.deleteFrom(TABLE).where("digest", "in", due).executeTakeFirst();
    return Number(numDeletedRows);
  }

  /** Values that come together go in one statement, since each statement waits for the disk. */
  async #insert(digest: string, expiresAt: number): Promise<boolean> {
    if (!this.#batch || this.#batch.expiries.size >= BATCH_ROWS) {
      const expiries = new Map<string, number>();
      this.#batch = { expiries, inserted: this.#write(expiries) };
    }
    const { expiries, inserted } = this.#batch;
    if (expiries.has(digest)) return false;
    expiries.set(digest, expiresAt);
    return (await inserted).has(digest);
  }

  async #write(expiries: Map<string, number>): Promise<Set<string>> {
    await setImmediate();
    if (this.#batch?.expiries === expiries) this.#batch = undefined;
    // In one order, so that two instances with the same values cannot each wait for the other.
    const rows = [...expiries.keys()].sort().map((digest) => ({ digest, expires_at: expiries.get(digest)! }));
    const query = this.#storage.store.db
      .insertInto(TABLE)
      .values(rows)
      .onConflict((conflict) => conflict.doNothing());
    return new Set((await query.returning("digest").execute()).map(({ digest }) => digest));
  }
}
