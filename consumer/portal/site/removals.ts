// The pages and windows that were removed, for as long as the page engine keeps everyone's preferences for them.
import type { Database, Tables } from "../../../src/store/schema/index.js";
import type { NamedSettings, WrittenSettings } from "./setting-paths.js";

type Row = Tables["portal_removed"];
export type WrittenWindow = WrittenSettings & { id: string };

/** `children` are the keys of the pages that stood below it. */
export type RemovedPage = NamedSettings & { children: string[] };

export interface Removal {
  /** The page's key. */
  page: string;
  /** Empty for a whole page. */
  window: string;
  author: string;
  /** When it can no longer be brought back. */
  until: number;
  position: number;
  column: number;
  settings: WrittenSettings;
}

export interface RemovalLimits {
  removedWindowSeconds: number;
  historyEntries: number;
}

export const windowsIn = (page: WrittenSettings): WrittenWindow[][] => (page.columns ?? []) as WrittenWindow[][];

export class Removals {
  readonly keptMs: number;
  readonly #db: Database;
  readonly #most: number;

  constructor(db: Database, limits: RemovalLimits) {
    this.keptMs = Math.round(limits.removedWindowSeconds * 1000);
    this.#db = db;
    this.#most = limits.historyEntries;
  }

  /** The latest first. A window is left out while its page is removed too. */
  async list(offset: number, limit: number): Promise<{ removals: Removal[]; total: number }> {
    const kept = this.#db
      .selectFrom("portal_removed")
      .where("at", ">", Date.now() - this.keptMs)
      .where((row) =>
        row.or([row("window_id", "=", ""), row("page", "in", row.selectFrom("portal_pages").select("key"))]),
      );
    const rows = await kept
      .selectAll()
      .orderBy("at", "desc")
      .orderBy("page")
      .orderBy("window_id")
      .limit(limit)
      .offset(offset)
      .execute();
    const { total } = await kept.select(({ fn }) => fn.countAll<number>().as("total")).executeTakeFirstOrThrow();
    return { removals: rows.map((row) => this.#removalOf(row)), total };
  }

  /** A new window must not take one of these ids, or it would take the old one's preferences too. */
  async windowIds(page: string): Promise<string[]> {
    const rows = await this.#db.selectFrom("portal_removed").select("window_id").where("page", "=", page).execute();
    return rows.map((row) => row.window_id);
  }

  /** Takes one off the list, to bring it back. */
  async take(page: string, window: string): Promise<Removal | undefined> {
    if (`${page}${window}`.includes("\0")) return undefined;
    const rows = this.#db.deleteFrom("portal_removed").where("page", "=", page).where("window_id", "=", window);
    const row = await rows
      .where("at", ">", Date.now() - this.keptMs)
      .returningAll()
      .executeTakeFirst();
    return row && this.#removalOf(row);
  }

  async notePage(key: string, position: number, page: RemovedPage, author: string): Promise<void> {
    const settings = JSON.stringify(page);
    await this.#note({ page: key, window_id: "", at: Date.now(), author, position, column_index: 0, settings });
  }

  /** Notes the windows that a page has lost, and strikes out those that it has again. */
  async noteWindows(page: string, before: NamedSettings, after: NamedSettings, author: string): Promise<void> {
    const ids = new Set(windowsIn(after).flatMap((column) => column.map(({ id }) => id)));
    for (const id of await this.windowIds(page)) {
      if (ids.has(id))
        await this.#db.deleteFrom("portal_removed").where("page", "=", page).where("window_id", "=", id).execute();
    }
    for (const [column_index, column] of windowsIn(before).entries()) {
      for (const [position, window] of column.entries()) {
        const place = { page, window_id: window.id, position, column_index };
        if (!ids.has(window.id))
          await this.#note({ ...place, at: Date.now(), author, settings: JSON.stringify(window) });
      }
    }
  }

  async trim(): Promise<void> {
    const times = this.#db.selectFrom("portal_removed").select("at").orderBy("at", "desc");
    const surplus = await times.offset(this.#most).limit(1).executeTakeFirst();
    const until = Math.max(Date.now() - this.keptMs, surplus?.at ?? 0);
    await this.#db.deleteFrom("portal_removed").where("at", "<=", until).execute();
  }

  async #note(row: Row): Promise<void> {
    await this.#db
      .insertInto("portal_removed")
      .values(row)
      .onConflict((known) => known.columns(["page", "window_id"]).doUpdateSet(row))
      .execute();
    // The engine may still be counting from an earlier removal, and would drop the preferences too soon.
    const counted = this.#db.deleteFrom("missing_windows").where("page", "=", row.page);
    await (row.window_id ? counted.where("window_id", "=", row.window_id) : counted).execute();
  }

  #removalOf({ page, window_id, author, at, position, column_index, settings }: Row): Removal {
    const written = JSON.parse(settings) as WrittenSettings;
    return {
      page,
      window: window_id,
      author,
      until: at + this.keptMs,
      position,
      column: column_index,
      settings: written,
    };
  }
}
