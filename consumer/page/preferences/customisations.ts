// A customisation is one row: what a visitor, or a designer for everyone, has made of a window (a clone, titles).
import type { Expression, ExpressionBuilder, SqlBool } from "kysely";
import type { Log } from "../../../src/observe/log.js";
import type { Lookup } from "../../../src/store/lookups.js";
import type { RowCache } from "../../../src/store/row-cache.js";
import type { Database, Tables } from "../../../src/store/schema/index.js";
import type { Store } from "../../../src/store/store.js";
import { isAnonymousOwner, warnOf, type PageLimits, type PlacedWindow } from "../model/index.js";
import type { Leases } from "./leases.js";
import { retire, type RetiredClones } from "./retired-clones.js";

export type Customisation = Tables["customisations"];
type ByWindow = ReadonlyMap<string, Customisation>;
type Selection = (where: ExpressionBuilder<Tables, "customisations">) => Expression<SqlBool>;

export interface WindowCustomisations {
  /** The one that the owner may change. For a designer, that is the window's defaults. */
  readonly own?: Customisation | undefined;
  /** The window's defaults, unless they are `own`. */
  readonly defaults?: Customisation | undefined;
}

/** One owner's customisations of a page, as they were when they were loaded. */
export type PageCustomisations = (window: PlacedWindow) => WindowCustomisations;

/** The owner of a window's defaults. */
export const DEFAULTS = "";
const NO_ROWS: ByWindow = new Map();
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
function rowFor(row: Customisation | undefined, { settings }: PlacedWindow): Customisation | undefined {
  return row?.producer === settings.producer && row.portlet === settings.portlet ? row : undefined;
}

export function emptyRow({ pageKey, id, settings }: PlacedWindow, owner: string): Customisation {
  const { producer, portlet } = settings;
  const blank = { title: null, short_title: null, preferences: null, version: 0, used: null, ...NO_CLONE };
  return { page: pageKey, owner, window_id: id, producer, portlet, ...blank };
}

const dropsClone = (old: Customisation | undefined, row: Customisation): boolean =>
  Boolean(old?.cloned) && (old!.handle !== row.handle || old!.producer !== row.producer);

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
  if (written && dropsClone(old, row)) await retire(db, [old!]);
  return written !== undefined;
}

export function readRow(db: Database, window: PlacedWindow, owner: string): Promise<Customisation | undefined> {
  const query = db.selectFrom("customisations").selectAll().where("page", "=", window.pageKey);
  return query.where("owner", "=", owner).where("window_id", "=", window.id).executeTakeFirst();
}

export class Customisations {
  readonly #rows: RowCache<ByWindow>;
  readonly #byOwner: Lookup<Customisation>;

  constructor(
    private readonly store: Store,
    private readonly retired: RetiredClones,
    private readonly leases: Leases,
    private readonly log: Log,
    private readonly limits: PageLimits,
  ) {
    this.#byOwner = store.lookup(store.db.selectFrom("customisations").selectAll(), ["page", "owner"], ["state"]);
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

  /** With no owner, only the defaults. */
  async ofPage(page: string, owner: string | undefined): Promise<PageCustomisations> {
    const [own, defaults] = await Promise.all([
      owner === undefined ? NO_ROWS : this.#load(page, owner),
      owner === DEFAULTS ? NO_ROWS : this.#load(page, DEFAULTS),
    ]);
    if (own.size) this.#keepFromExpiring(own).catch(warnOf(this.log, "could not note a visit"));
    return (window) => ({ own: rowFor(own.get(window.id), window), defaults: rowFor(defaults.get(window.id), window) });
  }

  async ofWindow(window: PlacedWindow, owner: string | undefined): Promise<WindowCustomisations> {
    return (await this.ofPage(window.pageKey, owner))(window);
  }

  /** One row, from the database and never from memory. */
  async read(window: PlacedWindow, owner: string): Promise<Customisation | undefined> {
    return rowFor(await readRow(this.store.db, window, owner), window);
  }

  async #load(page: string, owner: string): Promise<ByWindow> {
    return this.#rows.get(`${page} ${owner}`, async () => {
      const rows = await this.#byOwner(page, owner);
      return rows.length ? new Map(rows.map((row) => [row.window_id, row])) : NO_ROWS;
    });
  }

  /** An anonymous visitor's rows expire unless they are used. This costs one write a day at most. */
  async #keepFromExpiring(rows: ByWindow): Promise<void> {
    const now = Date.now();
    const before = now - Math.min(DAY_MS, this.limits.anonymousSeconds * 100);
    const old = [...rows.values()].find(({ used }) => used !== null && used < before);
    if (!old) return;
    await this.store.db.updateTable("customisations").set({ used: now }).where("owner", "=", old.owner).execute();
    this.#rows.forget(`${old.page} ${old.owner}`);
  }

  /**
   * Changes one row as it stands now, however many others try at once. `change` may run again, and may decline.
   * `known` is what the caller has just read, and spares a query if it is still so.
   */
  async update(
    window: PlacedWindow,
    owner: string,
    change: (row: Customisation) => Customisation | undefined,
    known?: WindowCustomisations,
  ): Promise<void> {
    const { db } = this.store;
    for (let old = known ? known.own : await readRow(db, window, owner); ; old = await readRow(db, window, owner)) {
      const row = change(rowFor(old, window) ?? emptyRow(window, owner));
      if (!row) break;
      const retires = dropsClone(old, row);
      const write = (on: Database): Promise<boolean> => replaceRow(on, old, row);
      if (!(await (retires ? db.transaction().execute(write) : write(db)))) continue;
      this.leases.expect(row.renew_at);
      if (retires) this.retired.destroySoon();
      break;
    }
    this.#rows.forget(`${window.pageKey} ${owner}`);
  }

  /** Deletes rows, and has their clones destroyed. */
  async remove(selection: Selection): Promise<void> {
    const { db } = this.store;
    for (let more = true; more;) {
      const rows = await db.transaction().execute(async (transaction) => {
        const some = transaction.selectFrom("customisations").select(["page", "owner", "window_id"]).where(selection);
        const deleted = await transaction
          .deleteFrom("customisations")
          .where((eb) =>
            eb(
              eb.refTuple("page", "owner", "window_id"),
              "in",
              some.limit(BATCH).$asTuple("page", "owner", "window_id"),
            ),
          )
          .returningAll()
          .execute();
        await retire(transaction, deleted);
        return deleted;
      });
      for (const { page, owner } of rows) this.#rows.forget(`${page} ${owner}`);
      if (rows.length) this.retired.destroySoon();
      more = rows.length === BATCH;
    }
  }

  /** Call after a row was written in a transaction of the host's. */
  written(row: Customisation): void {
    this.#rows.forget();
    this.leases.expect(row.renew_at);
    this.retired.destroySoon();
  }

  async sweep(now: number): Promise<void> {
    const anonymous = this.store.db.selectFrom("customisations").select("used").where("used", "is not", null);
    const surplus = await anonymous
      .orderBy("used", "desc")
      .offset(this.limits.anonymousWindows)
      .limit(1)
      .executeTakeFirst();
    const until = Math.max(Math.round(now - this.limits.anonymousSeconds * 1000), surplus?.used ?? 0);
    await this.remove((where) => where("used", "<=", until));
  }
}
