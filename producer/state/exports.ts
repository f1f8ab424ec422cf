import { WsrpFault } from "../../src/protocol/faults.js";
import type { Tables } from "../../src/store/schema/index.js";
import type { Lease } from "./lease.js";
import { Quota } from "./quota.js";
import { BATCH_ROWS, isHandle, newHandle, type Storage } from "./storage.js";
import { measureTable } from "./usage.js";

const TABLE = "producer_exports";

export type Export = Tables[typeof TABLE];

/** Exports by reference. Each holds a copy of its portlets' state, and so outlives them and their registration. */
export class Exports {
  readonly #storage: Storage;
  readonly #quota: Quota;

  constructor(storage: Storage) {
    const { store, limits } = storage;
    this.#storage = storage;
    const limit = { rows: limits.exports, bytes: limits.allExportBytes };
    this.#quota = new Quota(limit, () => measureTable(store.db, TABLE), store.shared);
  }

  async create(owner: string, portlets: string, lease: Lease): Promise<string> {
    const { store, limits } = this.#storage;
    const row = { id: newHandle("export"), owner, portlets, size: Buffer.byteLength(portlets), ...lease };
    const refuse = (): never => {
      const limit = `${limits.exports} exports or ${limits.allExportBytes} bytes`;
      throw new WsrpFault("OperationFailed", `the limit of ${limit} is reached; release some, or export by value`);
    };
    await this.#quota.spend(
      { rows: 1, bytes: row.size },
      () => store.db.insertInto(TABLE).values(row).execute(),
      refuse,
    );
    return row.id;
  }

  async find(id: string): Promise<Export | undefined> {
    if (!isHandle(id)) return undefined;
    return this.#storage.store.db.selectFrom(TABLE).selectAll().where("id", "=", id).executeTakeFirst();
  }

  async setLease(id: string, lease: Lease): Promise<void> {
    await this.#storage.store.db.updateTable(TABLE).set(lease).where("id", "=", id).execute();
  }

  async release(owner: string, id: string): Promise<void> {
    if (!isHandle(id)) return;
    await this.#storage.store.db.deleteFrom(TABLE).where("id", "=", id).where("owner", "=", owner).execute();
  }

  async purge(time: number): Promise<number> {
    const { db } = this.#storage.store;
    const expired = db.selectFrom(TABLE).select("id").where("expires_at", "<=", time).limit(BATCH_ROWS);
    const query = db.deleteFrom(TABLE).where("id", "in", expired).where("expires_at", "<=", time);
    return Number((await query.executeTakeFirst()).numDeletedRows);
  }
}
