// Keeps each visitor's cookies and session ids with each producer, and releases them when the visitor is gone.
import type { Expression, ExpressionBuilder, SqlBool } from "kysely";
import type { Lookup } from "../../../src/store/lookups.js";
import type { RowCache } from "../../../src/store/row-cache.js";
import type { Tables } from "../../../src/store/schema/index.js";
import type { Store } from "../../../src/store/store.js";
import { Conversation, type ConversationData } from "../../client/remote/index.js";
import type { PageLimits, Visitor } from "../model/index.js";
import { userKeyOf, type Producers } from "../producers/index.js";

export type ConversationRow = Tables["conversations"];

type Selection = (row: ExpressionBuilder<Tables, "conversations">) => Expression<SqlBool>;

/** Use is recorded only once this share of the idle time has passed, to spare a write for each view. */
export const TOUCH_AFTER = 1 / 10;
const BATCH = 200;
const RELEASES_AT_ONCE = 10;

export const dataOf = (row: ConversationRow): ConversationData => JSON.parse(row.data) as ConversationData;

export class Conversations {
  readonly idleMs: number;
  readonly #most: number;
  readonly #rows: RowCache<ConversationRow[]>;
  readonly #bySession: Lookup<ConversationRow>;

  constructor(
    private readonly store: Store,
    private readonly producers: Producers,
    limits: PageLimits,
  ) {
    this.#most = limits.sessions;
    this.idleMs = Math.ceil(limits.sessionIdleSeconds * 1000);
    this.#bySession = store.lookup(store.db.selectFrom("conversations").selectAll(), ["session"]);
    this.#rows = store.cache({
      max: limits.cachedVisitors,
      maxBytes: limits.cachedVisitors * 4096,
      sizeOf: (rows) => rows.reduce((size, row) => size + row.data.length, 0),
    });
  }

  async load(session: string): Promise<ConversationRow[]> {
    return this.#rows.get(session, () => this.#bySession(session));
  }

  /** Writes over `version`. What another request of the visitor wrote meanwhile is merged in. Returns the new version. */
  async save(visitor: Visitor, producer: string, conversation: Conversation, version: number): Promise<number> {
    const { db } = this.store;
    const { session, userName } = visitor;
    // A crawler keeps no cookies, so each of its requests is a new visitor. Until one comes back, their session counts
    // as older than that of anyone who is active, and so is the first to make room.
    const age = visitor.isStranger ? Math.ceil(this.idleMs * TOUCH_AFTER) : 0;
    for (;;) {
      const news = { data: JSON.stringify(conversation), version: version + 1, used: Date.now() - age };
      const written = await db
        .insertInto("conversations")
        .values({ session, producer, user_name: userName === undefined ? null : JSON.stringify(userName), ...news })
        .onConflict((conflict) =>
          conflict.columns(["session", "producer"]).doUpdateSet(news).where("conversations.version", "=", version),
        )
        .returning("version")
        .executeTakeFirst();
      this.#rows.forget(session);
      if (written) return written.version;
      const newer = (await this.load(session)).find((row) => row.producer === producer);
      if (newer) conversation.merge(dataOf(newer));
      version = newer?.version ?? 0;
    }
  }

  /** Forgets a session's conversations. The function that it returns tells the producers. */
  async end(session: string): Promise<() => Promise<void>> {
    const query = this.store.db.deleteFrom("conversations").where("session", "=", session);
    const rows = await query.returningAll().execute();
    this.#rows.forget(session);
    return () => this.#release(rows);
  }

  async forgetProducer(producer: string): Promise<void> {
    await this.store.db.deleteFrom("conversations").where("producer", "=", producer).execute();
    this.#rows.forget();
  }

  /** Ends those that are idle. Past the limit it then ends the longest idle, and anonymous ones before any other. */
  async sweep(now: number, signal: AbortSignal): Promise<void> {
    // A producer that is slow to release must not keep the table from shrinking; its sessions expire by themselves.
    const releaseUntil = now + 30_000;
    await this.#endAll((row) => row("used", "<=", now - this.idleMs), releaseUntil, signal);
    const all = this.store.db.selectFrom("conversations");
    for (const kind of ["is", "is not"] as const) {
      const { total } = await all.select((row) => row.fn.countAll<number>().as("total")).executeTakeFirstOrThrow();
      if (total <= this.#most) return;
      const oldestFirst = all.select("used").where("user_name", kind, null).orderBy("used");
      const last = await oldestFirst
        .offset(total - this.#most - 1)
        .limit(1)
        .executeTakeFirst();
      const until = last?.used ?? Date.now();
      await this.#endAll((row) => row("user_name", kind, null).and("used", "<=", until), releaseUntil, signal);
    }
  }

  /** Deleting a row claims it, so of several instances one releases it. */
  async #endAll(selection: Selection, releaseUntil: number, signal: AbortSignal): Promise<void> {
    const { db } = this.store;
    while (!signal.aborted) {
      const some = db.selectFrom("conversations").select("session").where(selection).limit(BATCH);
      const query = db.deleteFrom("conversations").where(selection).where("session", "in", some);
      const rows = await query.returningAll().execute();
      if (rows.length === 0) return;
      for (const row of rows) this.#rows.forget(row.session);
      while (rows.length && Date.now() < releaseUntil && !signal.aborted) {
        await this.#release(rows.splice(0, RELEASES_AT_ONCE));
      }
    }
  }

  async #release(rows: ConversationRow[]): Promise<void> {
    await Promise.all(
      rows.map(async (row) => {
        const producer = this.producers.get(row.producer);
        if (!producer || producer.settings.disabled) return undefined;
        const userName = row.user_name === null ? undefined : (JSON.parse(row.user_name) as string);
        const userContext = userName === undefined ? undefined : { userContextKey: userKeyOf(userName) };
        return producer.client.releaseSessions(new Conversation(dataOf(row)), { userContext, userName });
      }),
    );
  }
}
