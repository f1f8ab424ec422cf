import type { SessionData } from "../../src/container/invocation.js";
import { applySessionChange } from "../../src/container/session-change.js";
import { KeyedQueue } from "../../src/keyed-queue.js";
import type { Lookup } from "../../src/store/lookups.js";
import type { RowCache } from "../../src/store/row-cache.js";
import type { Tables } from "../../src/store/schema/index.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import { SessionRoom } from "./session-room.js";
import { BATCH_ROWS, isHandle, type Storage } from "./storage.js";

const TABLE = "producer_sessions";
/** A use is written down only once this part of the idle time has passed since the last one was. */
const TOUCH_STEP = 1 / 50;

type Row = Tables[typeof TABLE];
type Entries = ReadonlyMap<string, string | null>;

interface Content {
  /** The `userContextKey` that it began with. */
  userKey: string | undefined;
  idleSeconds: number;
  attributes: SessionData;
  /** What the producer itself keeps there. */
  notes: SessionData;
}

export type Session = Omit<Row, "data"> & Content;

/** A session to change, or to begin. */
export interface SessionEdit extends Pick<Session, "id" | "owner" | "userKey"> {
  attributes: Entries;
  notes: Entries;
  /** Whether attributes and notes that the session has already are left as they are. */
  onlyMissing?: boolean;
  /** Replaces the session's idle time. */
  idleSeconds: number | undefined;
  /** The idle time of a new session, failing that. */
  defaultIdleSeconds: number;
}

function fromRow({ data, ...row }: Row): Session {
  const content = JSON.parse(data) as Content;
  return { ...row, ...content, attributes: new Map(content.attributes), notes: new Map(content.notes) };
}

export class Sessions {
  readonly #storage: Storage;
  readonly #cache: RowCache<Session | undefined>;
  readonly #byId: Lookup<Row>;
  readonly #room: SessionRoom;
  readonly #writers = new KeyedQueue();

  constructor(storage: Storage) {
    const { store, limits } = storage;
    this.#storage = storage;
    this.#cache = store.cache({ max: limits.cachedRows, maxBytes: limits.cachedRowBytes, sizeOf: (s) => s?.size ?? 0 });
    this.#byId = store.lookup(store.db.selectFrom(TABLE).selectAll(), ["id"]);
    this.#room = new SessionRoom(storage, (id) => this.#cache.forget(id));
  }

  /** Another owner's session is not found, exactly as if there were none. */
  async find(owner: string, id: string): Promise<Session | undefined> {
    if (!isHandle(id)) return undefined;
    const session = await this.#cache.get(id, () => this.#load(id));
    return session?.owner === owner && session.expires_at > this.#storage.now() ? session : undefined;
  }

  /** Records a use that changed nothing. */
  async touch({ id, returned, used_at, idleSeconds }: Session): Promise<void> {
    const now = this.#storage.now();
    if (returned && now - used_at < idleSeconds * 1000 * TOUCH_STEP) return;
    const use = { returned: 1, used_at: now, expires_at: Math.round(now + idleSeconds * 1000) };
    await this.#storage.store.db.updateTable(TABLE).set(use).where("id", "=", id).execute();
    this.#cache.forget(id);
  }

  /**
   * Applies an edit to the newest state, so that parallel calls lose nothing. Resolves to nothing if the session has
   * ended: because the portlet emptied it, or because it was released during the call.
   */
  save(edit: SessionEdit, known: Session | undefined): Promise<Session | undefined> {
    const apply = (data: SessionData | undefined, entries: Entries): SessionData =>
      applySessionChange(data, { entries: edit.onlyMissing ? new Map([...entries, ...(data ?? [])]) : entries });
    return this.#writers.run(edit.id, async () => {
      for (let current = known; ; current = await this.#load(edit.id)) {
        if (known && !current) return undefined;
        const live = current && (known || current.expires_at > this.#storage.now()) ? current : undefined;
        const content: Content = {
          userKey: edit.userKey,
          idleSeconds: edit.idleSeconds ?? live?.idleSeconds ?? edit.defaultIdleSeconds,
          attributes: apply(live?.attributes, edit.attributes),
          notes: apply(live?.notes, edit.notes),
        };
        const emptied = edit.attributes.size > 0 && content.attributes.size === 0;
        const row = this.#toRow(edit, content, current);
        const written = await (emptied ? this.#delete(current) : this.#write(row, current)).finally(() =>
          this.#cache.forget(edit.id),
        );
        if (written) return emptied ? undefined : fromRow(row);
      }
    });
  }

  async release(owner: string, ids: string[]): Promise<void> {
    const wellFormed = ids.filter(isHandle);
    if (wellFormed.length === 0) return;
    const query = this.#storage.store.db.deleteFrom(TABLE).where("owner", "=", owner).where("id", "in", wellFormed);
    this.#forget(await query.returning("id").execute());
  }

  /** Removes one batch of the sessions of an owner that has ended, or of those that expired before a time. */
  async purge(which: { owner: string } | { time: number }): Promise<number> {
    const { db } = this.#storage.store;
    const [column, test, value] =
      "owner" in which ? (["owner", "=", which.owner] as const) : (["expires_at", "<=", which.time] as const);
    const due = db.selectFrom(TABLE).select("id").where(column, test, value).limit(BATCH_ROWS);
    let query = db.deleteFrom(TABLE).where("id", "in", due);
    if ("time" in which) query = query.where(column, test, value);
    return this.#forget(await query.returning("id").execute());
  }

  #toRow({ id, owner }: SessionEdit, content: Content, current: Session | undefined): Row {
    const { limits, now } = this.#storage;
    const data = JSON.stringify({ ...content, attributes: [...content.attributes], notes: [...content.notes] });
    const size = Buffer.byteLength(data);
    if (size > limits.sessionBytes) {
      throw new WsrpFault("OperationFailed", `the session is larger than the limit of ${limits.sessionBytes} bytes`);
    }
    const use = {
      returned: current ? 1 : 0,
      used_at: now(),
      expires_at: Math.round(now() + content.idleSeconds * 1000),
    };
    return { id, owner, ...use, revision: (current?.revision ?? 0) + 1, size, data };
  }

  /** Resolves to false if another writer got there first. */
  #write(row: Row, current: Session | undefined): Promise<boolean> {
    const { db } = this.#storage.store;
    const need = { rows: current ? 0 : 1, bytes: row.size - (current?.size ?? 0) };
    return this.#room.spend(row, need, async () => {
      const query = current
        ? db
            .updateTable(TABLE)
            .set(row)
            .where("id", "=", row.id)
            .where("revision", "=", current.revision)
            .returning("id")
        : db
            .insertInto(TABLE)
            .values(row)
            .onConflict((conflict) => conflict.doNothing())
            .returning("id");
      return (await query.execute()).length > 0;
    });
  }

  async #delete(current: Session | undefined): Promise<boolean> {
    if (!current) return true;
    const query = this.#storage.store.db.deleteFrom(TABLE).where("id", "=", current.id);
    return (await query.where("revision", "=", current.revision).returning("id").execute()).length > 0;
  }

  #forget(rows: { id: string }[]): number {
    for (const { id } of rows) this.#cache.forget(id);
    return rows.length;
  }

  async #load(id: string): Promise<Session | undefined> {
    const [row] = await this.#byId(id);
    return row && fromRow(row);
  }
}
