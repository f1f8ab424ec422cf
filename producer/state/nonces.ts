import { createHash } from "node:crypto";
import { WsrpFault } from "../../src/protocol/faults.js";
import { Quota } from "./quota.js";
import { BATCH_ROWS, type Storage } from "./storage.js";
import { countTable } from "./usage.js";

const TABLE = "producer_nonces";

/** Password digests, signed messages and assertions, kept for as long as a replay of them would otherwise pass. */
export class Nonces {
  readonly #storage: Storage;
  readonly #quota: Quota;

  constructor(storage: Storage) {
    const { store, limits } = storage;
    this.#storage = storage;
    this.#quota = new Quota({ rows: limits.nonces, bytes: Infinity }, () => countTable(store.db, TABLE), store.shared);
  }

  /** Whether this is the first use of the value, by any instance. */
  isFresh(value: Buffer, until: number): Promise<boolean> {
    const { store, limits } = this.#storage;
    const row = { digest: createHash("sha256").update(value).digest("base64url"), expires_at: Math.ceil(until) };
    const insert = async (): Promise<boolean> => {
      const query = store.db.insertInto(TABLE).values(row);
      return (
        (await query.onConflict((conflict) => conflict.doNothing()).executeTakeFirst()).numInsertedOrUpdatedRows === 1n
      );
    };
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
}
