import { WsrpFault } from "../../src/protocol/faults.js";
import type { Lookup } from "../../src/store/lookups.js";
import type { RowCache } from "../../src/store/row-cache.js";
import type { Tables } from "../../src/store/schema/index.js";
import type { Lease } from "./lease.js";
import { Quota } from "./quota.js";
import { BATCH_ROWS, isHandle, newHandle, type Storage } from "./storage.js";
import { countTable } from "./usage.js";

/** What a consumer said of itself. */
export interface ConsumerData {
  consumerName: string;
  consumerAgent: string;
  methodGetSupported: boolean;
  /** Its custom modes and window states, as it spelt them. */
  modes: string[];
  windowStates: string[];
  properties: Record<string, string>;
}

type Row = Tables["producer_registrations"];
export type Registration = Omit<Row, "data"> & { data: ConsumerData };

const TABLE = "producer_registrations";
const fromRow = (row: Row): Registration => ({ ...row, data: JSON.parse(row.data) as ConsumerData });

export class Registrations {
  readonly #storage: Storage;
  readonly #cache: RowCache<Registration | undefined>;
  readonly #byHandle: Lookup<Row>;
  readonly #quota: Quota;

  constructor(storage: Storage) {
    const { store, limits } = storage;
    this.#storage = storage;
    this.#cache = store.cache({
      max: limits.cachedRows,
      maxBytes: limits.cachedRowBytes,
      sizeOf: (registration) => JSON.stringify(registration?.data ?? "").length,
    });
    this.#byHandle = store.lookup(store.db.selectFrom(TABLE).selectAll(), ["handle"]);
    const limit = { rows: limits.registrations, bytes: Infinity };
    this.#quota = new Quota(limit, () => countTable(store.db, TABLE), store.shared);
  }

  async find(handle: string): Promise<Registration | undefined> {
    return this.#cache.get(handle.slice(0, 64), async () => {
      if (!isHandle(handle)) return undefined;
      const [row] = await this.#byHandle(handle);
      return row && fromRow(row);
    });
  }

  /** Every registration, oldest first, with the number of its clones. */
  async list(): Promise<(Registration & { clones: number })[]> {
    const rows = await this.#storage.store.db
      .selectFrom(TABLE)
      .selectAll()
      .select((eb) =>
        eb
          .selectFrom("producer_clones")
          .whereRef("owner", "=", `${TABLE}.handle`)
          .select(eb.fn.countAll().as("n"))
          .as("n"),
      )
      .orderBy("created_at")
      .execute();
    return rows.map(({ n, ...row }) => ({ ...fromRow(row), clones: Number(n) }));
  }

  /** Adds a consumer's own registration, within the cap. */
  admit(fields: Omit<Registration, "handle" | "created_at">): Promise<Registration> {
    const refuse = (): never => {
      const { registrations } = this.#storage.limits;
      throw new WsrpFault("OperationFailed", `the limit of ${registrations} registrations is reached`);
    };
    return this.#quota.spend({ rows: 1, bytes: 0 }, () => this.create(fields), refuse);
  }

  async create(fields: Omit<Registration, "handle" | "created_at">): Promise<Registration> {
    const { store, now } = this.#storage;
    const registration = { ...fields, handle: newHandle("registration"), created_at: now() };
    await store.db
      .insertInto(TABLE)
      .values({ ...registration, data: this.#serialize(fields.data) })
      .execute();
    return registration;
  }

  modify(handle: string, data: ConsumerData, asked: string | null): Promise<void> {
    return this.#update(handle, { data: this.#serialize(data), asked });
  }

  setLease(handle: string, lease: Lease): Promise<void> {
    return this.#update(handle, lease);
  }

  /** Ends registrations at once, and leaves a mark by which what they own is cleared away. Returns how many ended. */
  async end(handles: string[], expiredBy?: number): Promise<number> {
    const { store, now } = this.#storage;
    const ended = await store.db.transaction().execute(async (db) => {
      let query = db.deleteFrom(TABLE).where("handle", "in", handles).returning("handle");
      if (expiredBy !== undefined) query = query.where("expires_at", "<=", expiredBy);
      const rows = await query.execute();
      const marks = rows.map(({ handle }) => ({ handle, ended_at: now() }));
      if (marks.length) await db.insertInto("producer_ended_registrations").values(marks).execute();
      return marks.length;
    });
    for (const handle of handles) this.#cache.forget(handle);
    this.#quota.freed();
    return ended;
  }

  /** Ends one batch of those whose lease ran out before `time`. */
  async purge(time: number): Promise<number> {
    const query = this.#storage.store.db.selectFrom(TABLE).select("handle").where("expires_at", "<=", time);
    const handles = (await query.limit(BATCH_ROWS).execute()).map((row) => row.handle);
    return handles.length && this.end(handles, time);
  }

  async #update(handle: string, changes: Partial<Row>): Promise<void> {
    const query = this.#storage.store.db.updateTable(TABLE).set(changes).where("handle", "=", handle);
    const { numUpdatedRows } = await query.executeTakeFirst().finally(() => this.#cache.forget(handle));
    if (!numUpdatedRows) throw new WsrpFault("InvalidRegistration", "the registration has ended");
  }

  #serialize(data: ConsumerData): string {
    const text = JSON.stringify(data);
    const { registrationBytes } = this.#storage.limits;
    if (Buffer.byteLength(text) <= registrationBytes) return text;
    throw new WsrpFault(
      "OperationFailed",
      `the registration data is larger than the limit of ${registrationBytes} bytes`,
    );
  }
}
