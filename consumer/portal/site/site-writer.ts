// The changes to stored producers and pages. Each names the revision that it started from.
import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import type { Database } from "../../../src/store/schema/index.js";
import type { Sealer } from "../../../src/store/sealer.js";
import type { Store } from "../../../src/store/store.js";
import { UserError } from "../../../src/user-error.js";
import type { StoredRegistration } from "../../client/remote/index.js";
import { PortalError } from "../text/index.js";
import { PageMoves, withFormerNames } from "./page-moves.js";
import { takeSecrets } from "./secrets.js";
import type { NamedSettings } from "./setting-paths.js";
import type { SiteLimits } from "./settings.js";

type Table = "portal_pages" | "portal_producers";

/** A change that started from the revision `from`, of a row that is now at `found` or gone. */
export class Conflict extends PortalError {
  constructor(
    readonly from: number,
    readonly found: number | undefined,
  ) {
    super("admin.conflict", { status: 409 });
  }
}

/** The slash keeps it apart from the name of a page in a configuration file, which is that page's key. */
export const newPageKey = (): string => `stored/${randomUUID()}`;

/** Works within one transaction. That has locked the site's revision row, so no other change runs meanwhile. */
export class SiteWriter {
  readonly db: Database;
  readonly #sealer: Sealer;
  readonly #limits: SiteLimits;
  /** Rows take the site's revision, so one that is removed and made again never repeats an old number. */
  readonly #revision: number;
  readonly #moves = new PageMoves();

  constructor(db: Database, sealer: Sealer, limits: SiteLimits, revision: number) {
    this.db = db;
    this.#sealer = sealer;
    this.#limits = limits;
    this.#revision = revision;
  }

  async addProducer(settings: NamedSettings): Promise<void> {
    await this.#checkName("portal_producers", settings.name, this.#limits.producers);
    await this.db.insertInto("portal_producers").values(this.#producerRow(settings)).execute();
  }

  /** For a registration that was made before its producer's settings were stored. */
  async keepRegistration(producer: string, registration: StoredRegistration | undefined): Promise<void> {
    await this.db.deleteFrom("consumer_registrations").where("producer", "=", producer).execute();
    if (!registration) return;
    await this.db
      .insertInto("consumer_registrations")
      .values({ producer, data: JSON.stringify(registration) })
      .execute();
  }

  async saveProducer(settings: NamedSettings, from: number): Promise<void> {
    await this.#checkRevision("portal_producers", "name", settings.name, from);
    const row = this.db.updateTable("portal_producers").where("name", "=", settings.name);
    await row.set(this.#producerRow(settings)).execute();
  }

  async removeProducer(name: string, from: number): Promise<void> {
    await this.#checkRevision("portal_producers", "name", name, from);
    await this.db.deleteFrom("portal_producers").where("name", "=", name).execute();
    await this.db.deleteFrom("portal_orders").where("producer", "=", name).execute();
  }

  /** Has every instance trace a producer's calls until that time, or with `null` stop. */
  traceUntil(producer: string, time: number | null): Promise<void> {
    return this.#tellInstances(producer, { trace_until: time });
  }

  /** Has every instance refresh a producer's description, if it got its own before that time. */
  refreshFrom(producer: string, time: number): Promise<void> {
    return this.#tellInstances(producer, { refresh_from: time });
  }

  async #tellInstances(
    producer: string,
    order: { trace_until: number | null } | { refresh_from: number },
  ): Promise<void> {
    const row = this.db.insertInto("portal_orders").values({ producer, ...order });
    await row.onConflict((known) => known.column("producer").doUpdateSet(order)).execute();
  }

  /** The new page comes last in the navigation. */
  async addPage(settings: NamedSettings, key = newPageKey()): Promise<void> {
    await this.#checkName("portal_pages", settings.name, this.#limits.pages);
    const last = this.db.selectFrom("portal_pages").select("position").orderBy("position", "desc").limit(1);
    const position = ((await last.executeTakeFirst())?.position ?? 0) + 1;
    await this.db
      .insertInto("portal_pages")
      .values({ key, position, ...this.#pageRow(settings) })
      .execute();
    this.#moves.note(undefined, settings);
  }

  async savePage(key: string, settings: NamedSettings, from: number): Promise<void> {
    const namesake = this.db.selectFrom("portal_pages").select("key").where("name", "=", settings.name);
    if (await namesake.where("key", "!=", key).executeTakeFirst()) throw nameTaken(settings.name);
    await this.#checkRevision("portal_pages", "key", key, from);
    const before = await this.#writtenPage(key);
    this.#moves.note(before, settings);
    await this.#replacePage(key, withFormerNames(settings, before));
  }

  async #replacePage(key: string, settings: NamedSettings): Promise<void> {
    await this.db.updateTable("portal_pages").where("key", "=", key).set(this.#pageRow(settings)).execute();
  }

  async removePage(key: string, from: number): Promise<void> {
    await this.#checkRevision("portal_pages", "key", key, from);
    this.#moves.note(await this.#writtenPage(key), undefined);
    await this.db.deleteFrom("portal_pages").where("key", "=", key).execute();
  }

  /** Ends a change: the pages below one that was renamed stay with it, and those below a removed one move up. */
  async followMoves(): Promise<void> {
    if (!this.#moves.any) return;
    const rows = await this.db.selectFrom("portal_pages").select(["key", "settings"]).execute();
    const pages = rows.map((row) => ({ ...row, page: JSON.parse(row.settings) as NamedSettings }));
    for (const { key, page } of this.#moves.follow(pages)) await this.#replacePage(key, page);
  }

  async #writtenPage(key: string): Promise<NamedSettings> {
    const row = this.db.selectFrom("portal_pages").select("settings").where("key", "=", key);
    return JSON.parse((await row.executeTakeFirstOrThrow()).settings) as NamedSettings;
  }

  /** `arrange` gets the pages' keys in their present order. The order is no part of a page's revision. */
  async orderPages(arrange: (keys: string[]) => string[]): Promise<void> {
    const rows = await this.db.selectFrom("portal_pages").select(["key", "position"]).orderBy("position").execute();
    for (const [index, key] of arrange(rows.map((row) => row.key)).entries()) {
      const { key: holder, position } = rows[index]!;
      if (key !== holder) await this.db.updateTable("portal_pages").set({ position }).where("key", "=", key).execute();
    }
  }

  async #checkRevision(table: Table, column: "key" | "name", value: string, from: number): Promise<void> {
    const row = await this.db.selectFrom(table).select("revision").where(column, "=", value).executeTakeFirst();
    if (row?.revision !== from) throw new Conflict(from, row?.revision);
  }

  async #checkName(table: Table, name: string, most: number): Promise<void> {
    const rows = await this.db.selectFrom(table).select("name").execute();
    if (rows.some((row) => row.name === name)) throw nameTaken(name);
    if (rows.length >= most) throw new PortalError("admin.tooMany", { values: { most } });
  }

  #producerRow(settings: NamedSettings): { name: string; revision: number; settings: string; secrets: string | null } {
    const { plain, secrets } = takeSecrets(settings);
    return {
      name: settings.name,
      revision: this.#revision,
      settings: JSON.stringify(plain),
      secrets: secrets.length ? this.#seal(JSON.stringify(secrets)) : null,
    };
  }

  #seal(secrets: string): string {
    try {
      return this.#sealer.seal(secrets);
    } catch (error) {
      throw error instanceof UserError ? new PortalError("admin.noKey", { values: { cause: error.message } }) : error;
    }
  }

  #pageRow(settings: NamedSettings): { name: string; revision: number; settings: string } {
    const most = this.#limits.windowsPerPage;
    const windows = ((settings.columns ?? []) as unknown[][]).flat().length;
    if (windows > most) throw new PortalError("admin.tooManyWindows", { values: { most } });
    return { name: settings.name, revision: this.#revision, settings: JSON.stringify(settings) };
  }
}

export const nameTaken = (name: string): PortalError =>
  new PortalError("admin.nameTaken", { values: { name }, field: "name" });

/** Runs `work` in one transaction, whole or not at all. */
export function changeSite(
  store: Store,
  limits: SiteLimits,
  work: (writer: SiteWriter) => Promise<void>,
): Promise<void> {
  return store.db.transaction().execute(async (db) => {
    const { revision } = await db
      .insertInto("portal_site")
      .values({ id: 1, revision: 1 })
      .onConflict((row) => row.column("id").doUpdateSet({ revision: sql`portal_site.revision + 1` }))
      .returning("revision")
      .executeTakeFirstOrThrow();
    const writer = new SiteWriter(db, store.sealer, limits, revision);
    await work(writer);
    await writer.followMoves();
  });
}
