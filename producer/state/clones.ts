import { WsrpFault } from "../../src/protocol/faults.js";
import type { Lookup } from "../../src/store/lookups.js";
import type { RowCache } from "../../src/store/row-cache.js";
import type { Database, Tables } from "../../src/store/schema/index.js";
import type { Lease } from "./lease.js";
import { Quota, quotaPerOwner } from "./quota.js";
import { BATCH_ROWS, isHandle, newHandle, type Storage } from "./storage.js";
import { measureTable } from "./usage.js";

/** The preferences that differ from the descriptor's. */
export type Preferences = ReadonlyMap<string, readonly (string | null)[]>;

const TABLE = "producer_clones";

type Row = Tables[typeof TABLE];
export type Clone = Omit<Row, "preferences"> & { preferences: Preferences };

export interface CloneSource {
  /** The handle of an offered portlet. */
  portlet: string;
  preferences: Preferences;
}

const fromRow = (row: Row): Clone => ({ ...row, preferences: new Map(JSON.parse(row.preferences) as []) });

/** Consumer-configured portlets. */
export class Clones {
  readonly #storage: Storage;
  readonly #cache: RowCache<Clone | undefined>;
  readonly #byHandle: Lookup<Row>;
  readonly #quota: Quota;
  readonly #quotaOf: (owner: string) => Quota;

  constructor(storage: Storage) {
    const { store, limits } = storage;
    this.#storage = storage;
    this.#cache = store.cache({ max: limits.cachedRows, maxBytes: limits.cachedRowBytes, sizeOf: (c) => c?.size ?? 0 });
    this.#byHandle = store.lookup(store.db.selectFrom(TABLE).selectAll(), ["handle"]);
    const quota = (rows: number, bytes: number, owner?: string): Quota =>
      new Quota({ rows, bytes }, () => measureTable(store.db, TABLE, owner), store.shared);
    this.#quota = quota(limits.clones, limits.allCloneBytes);
    this.#quotaOf = quotaPerOwner(limits.registrations, (owner) =>
      quota(limits.clonesPerRegistration, Infinity, owner),
    );
  }

  /** Another owner's clone is not found, exactly as if there were none. */
  async find(owner: string, handle: string): Promise<Clone | undefined> {
    if (!isHandle(handle)) return undefined;
    const clone = await this.#cache.get(handle, () => this.#load(handle));
    return clone?.owner === owner ? clone : undefined;
  }

  /** Throws the fault that `create` would for preferences that are too large. Returns their size. */
  measure(preferences: Preferences): number {
    return this.#serialize(preferences).size;
  }

  /** Makes all of the clones, or none. */
  async create(owner: string, sources: CloneSource[], lease: Lease): Promise<Clone[]> {
    const { store, limits } = this.#storage;
    const rows = sources.map(({ portlet, preferences }): Row => {
      return { handle: newHandle("clone"), owner, portlet, revision: 0, ...lease, ...this.#serialize(preferences) };
    });
    const insertInto = async (db: Database): Promise<void> => {
      for (let i = 0; i < rows.length; i += BATCH_ROWS) {
        await db
          .insertInto(TABLE)
          .values(rows.slice(i, i + BATCH_ROWS))
          .execute();
      }
    };
    // One statement is all or nothing by itself.
    const insert = (): Promise<void> =>
      rows.length > BATCH_ROWS ? store.db.transaction().execute(insertInto) : insertInto(store.db);
    const need = { rows: rows.length, bytes: rows.reduce((sum, row) => sum + row.size, 0) };
    const insertWithinTotal = (): Promise<void> => this.#quota.spend(need, insert, () => this.#refuse());
    await this.#quotaOf(owner).spend(need, insertWithinTotal, () => {
      const limit = limits.clonesPerRegistration;
      throw new WsrpFault("OperationFailed", `the limit of ${limit} clones for one registration is reached`);
    });
    return rows.map((row, i) => ({ ...row, preferences: sources[i]!.preferences }));
  }

  /** Applies `change` to the newest preferences, again if another writer got there first. */
  async update(known: Clone, change: (current: Preferences) => Preferences): Promise<Clone> {
    const { handle } = known;
    for (let clone: Clone | undefined = known; clone; clone = await this.#load(handle)) {
      const preferences = change(clone.preferences);
      const changes = { ...this.#serialize(preferences), revision: clone.revision + 1 };
      const query = this.#storage.store.db
        .updateTable(TABLE)
        .set(changes)
        .where("handle", "=", handle)
        .where("revision", "=", clone.revision);
      const { numUpdatedRows } = await this.#quota.spend(
        { rows: 0, bytes: changes.size - clone.size },
        () => query.executeTakeFirst().finally(() => this.#cache.forget(handle)),
        () => this.#refuse(),
      );
      if (numUpdatedRows) return { ...clone, ...changes, preferences };
    }
    throw new WsrpFault("InvalidHandle", "the portlet has been destroyed");
  }

  async setLease(handles: string[], lease: Lease): Promise<void> {
    if (handles.length === 0) return;
    await this.#storage.store.db.updateTable(TABLE).set(lease).where("handle", "in", handles).execute();
    for (const handle of handles) this.#cache.forget(handle);
  }

  async destroy(owner: string, handles: string[]): Promise<void> {
    if (handles.length === 0) return;
    const query = this.#storage.store.db.deleteFrom(TABLE).where("owner", "=", owner).where("handle", "in", handles);
    this.#forget(await query.returning("handle").execute());
    this.#quotaOf(owner).freed();
  }

  /** Removes one batch of the clones of an owner that has ended, or of those whose lease ran out before a time. */
  async purge(which: { owner: string } | { time: number }): Promise<number> {
    const { db } = this.#storage.store;
    const [column, test, value] =
      "owner" in which ? (["owner", "=", which.owner] as const) : (["expires_at", "<=", which.time] as const);
    const due = db.selectFrom(TABLE).select("handle").where(column, test, value).limit(BATCH_ROWS);
    let query = db.deleteFrom(TABLE).where("handle", "in", due);
    // PostgreSQL looks at this again if the row was renewed in the meantime.
    if ("time" in which) query = query.where(column, test, value);
    return this.#forget(await query.returning("handle").execute());
  }

  #forget(rows: { handle: string }[]): number {
    for (const { handle } of rows) this.#cache.forget(handle);
    if (rows.length) this.#quota.freed();
    return rows.length;
  }

  async #load(handle: string): Promise<Clone | undefined> {
    const [row] = await this.#byHandle(handle);
    return row && fromRow(row);
  }

  #serialize(values: Preferences): Pick<Row, "preferences" | "size"> {
    const preferences = JSON.stringify([...values]);
    const size = Buffer.byteLength(preferences);
    const { cloneBytes } = this.#storage.limits;
    if (size <= cloneBytes) return { preferences, size };
    throw new WsrpFault("OperationFailed", `the preferences are larger than the limit of ${cloneBytes} bytes`);
  }

  #refuse(): never {
    const { clones, allCloneBytes } = this.#storage.limits;
    throw new WsrpFault("OperationFailed", `the limit of ${clones} clones or ${allCloneBytes} bytes is reached`);
  }
}
