// The rows that say what visitors and designers have made of windows: a clone, a state, titles.
import type { ExpressionBuilder, Expression, SqlBool } from "kysely";
import type { RowCache } from "../../../src/store/row-cache.js";
import type { Database, Tables } from "../../../src/store/schema/index.js";
import type { Store } from "../../../src/store/store.js";
import type { PageLimits } from "../limits.js";
import type { PlacedWindow } from "../page-plan.js";
import { isAnonymousOwner } from "../visitor/visitor.js";
import type { Leases } from "./leases.js";
import { retire, type RetiredClones } from "./retired-clones.js";

export type Customisation = Tables["customisations"];
export type ByWindow = ReadonlyMap<string, Customisation>;
export type Selection = (where: ExpressionBuilder<Tables, "customisations">) => Expression<SqlBool>;

/** The owner of a window's defaults. */
export const DEFAULTS = "";
export const NO_ROWS: ByWindow = new Map();
export const NO_CLONE = {
  registration: null,
  handle: null,
  state: null,
  cloned: 0,
  renew_at: null,
  inherited: null,
  inherited_version: null,
} as const;

const BATCH = 500;
const DAY_MS = 86_400_000;

/** A row counts only while the window shows the portlet that it was written for. */
export function rowFor(row: Customisation | undefined, { settings }: PlacedWindow): Customisation | undefined {
  return row?.producer === settings.producer && row.portlet === settings.portlet ? row : undefined;
}

export function emptyRow({ pageKey, id, settings }: PlacedWindow, owner: string): Customisation {
  const { producer, portlet } = settings;
  const blank = { title: null, short_title: null, preferences: null, version: 0, used: null, ...NO_CLONE };
  return { page: pageKey, owner, window_id: id, producer, portlet, ...blank };
}

/** Writes `row` in the place of `old`, and retires a clone that this leaves unused. False if `old` is out of date. */
export async function replaceRow(db: Database, old: Customisation | undefined, row: Customisation): Promise<boolean> {
  // From the clock, so that a row which is deleted and made again never has a version that it had before.
  const version = Math.max(Date.now(), (old?.version ?? 0) + 1);
  const news = { ...row, version, used: isAnonymousOwner(row.owner) ? Date.now() : null };
  const written = await db
    .insertInto("customisations")
    .values(news)
    .onConflict((conflict) =>
      conflict
        .columns(["page", "owner", "window_id"])
        .doUpdateSet(news)
        .where("customisations.version", "=", old?.version ?? 0),
    )
    .returning("version")
    .executeTakeFirst();
  if (written && old && (old.handle !== row.handle || old.producer !== row.producer)) await retire(db, [old]);
  return written !== undefined;
}

export function readRow(db: Database, window: PlacedWindow, owner: string): Promise<Customisation | undefined> {
  const query = db.selectFrom("customisations").selectAll().where("page", "=", window.pageKey);
  return query.where("owner", "=", owner).where("window_id", "=", window.id).executeTakeFirst();
}

export class Customisations {
  readonly #store: Store;
  readonly #retired: RetiredClones;
  readonly #leases: Leases;
  readonly #limits: PageLimits;
  readonly #rows: RowCache<ByWindow>;

  constructor(store: Store, retired: RetiredClones, leases: Leases, limits: PageLimits) {
    this.#store = store;
    this.#retired = retired;
    this.#leases = leases;
    this.#limits = limits;
    this.#rows = store.cache({
      max: limits.cachedVisitors,
      maxBytes: limits.cachedVisitors * 4096,
      sizeOf: (rows) =>
        [...rows.values()].reduce(
          (size, row) => size + 300 + (row.state?.length ?? 0) + (row.inherited?.length ?? 0),
          0,
        ),
    });
  }

  of(page: string, owner: string): ByWindow | Promise<ByWindow> {
    return this.#rows.get(`${page} ${owner}`, async () => {
      const query = this.#store.db.selectFrom("customisations").selectAll().where("page", "=", page);
      const rows = await query.where("owner", "=", owner).execute();
      return rows.length ? new Map(rows.map((row) => [row.window_id, row])) : NO_ROWS;
    });
  }

  /** Keeps an anonymous visitor's rows from expiring, with one write a day at most. */
  async touch(rows: ByWindow): Promise<void> {
    const now = Date.now();
    const before = now - Math.min(DAY_MS, this.#limits.anonymousSeconds * 100);
    const old = [...rows.values()].find(({ used }) => used !== null && used < before);
    if (!old) return;
    await this.#store.db.updateTable("customisations").set({ used: now }).where("owner", "=", old.owner).execute();
    this.#rows.forget(`${old.page} ${old.owner}`);
  }

  /** Changes one row as it stands now, however many others try at once. `change` may run again, and may decline. */
  async update(
    window: PlacedWindow,
    owner: string,
    change: (row: Customisation) => Customisation | undefined,
  ): Promise<void> {
    const { db } = this.#store;
    for (let done = false; !done;) {
      const old = await readRow(db, window, owner);
      const row = change(rowFor(old, window) ?? emptyRow(window, owner));
      if (!row) break;
      done = await db.transaction().execute((transaction) => replaceRow(transaction, old, row));
      if (done) this.#leases.expect(row.renew_at);
      if (done && old?.cloned && old.handle !== row.handle) this.#retired.destroySoon();
    }
    this.#rows.forget(`${window.pageKey} ${owner}`);
  }

  /** Deletes rows, and has their clones destroyed. */
  async remove(selection: Selection): Promise<void> {
    const { db } = this.#store;
    for (let more = true; more;) {
      const rows = await db.transaction().execute(async (transaction) => {
        const some = transaction.selectFrom("customisations").select(["page", "owner", "window_id"]).where(selection);
        const deleted = await transaction
          .deleteFrom("customisations")
          .where(({ eb, refTuple }) =>
            eb(refTuple("page", "owner", "window_id"), "in", some.limit(BATCH).$asTuple("page", "owner", "window_id")),
          )
          .returningAll()
          .execute();
        await retire(transaction, deleted);
        return deleted;
      });
      for (const { page, owner } of rows) this.#rows.forget(`${page} ${owner}`);
      if (rows.length) this.#retired.destroySoon();
      more = rows.length === BATCH;
    }
  }

  /** Call after rows were written in a transaction of the host's. */
  reload(): void {
    this.#rows.forget();
    this.#retired.destroySoon();
  }

  async sweep(now: number): Promise<void> {
    const anonymous = this.#store.db.selectFrom("customisations").select("used").where("used", "is not", null);
    const surplus = await anonymous
      .orderBy("used", "desc")
      .offset(this.#limits.anonymousWindows)
      .limit(1)
      .executeTakeFirst();
    const until = Math.max(Math.round(now - this.#limits.anonymousSeconds * 1000), surplus?.used ?? 0);
    await this.remove((where) => where("used", "<=", until));
  }
}
