// The changes to stored producers, pages and settings. Each names the revision that it started from, and is recorded.
import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { sql } from "kysely";
import type { Database, Tables } from "../../../src/store/schema/index.js";
import type { Sealer } from "../../../src/store/sealer.js";
import type { Store } from "../../../src/store/store.js";
import { UserError } from "../../../src/user-error.js";
import type { StoredRegistration } from "../../client/remote/index.js";
import {
  Conflict,
  HistoryWriter,
  type Author,
  type Change,
  type HistoryLimits,
  type Version,
} from "../history/index.js";
import { PortalError } from "../text/index.js";
import { PageMoves, withFormerNames } from "./page-moves.js";
import { Removals, type RemovalLimits } from "./removals.js";
import { changedSecrets, takeSecrets, withSecrets, type Secrets } from "./secrets.js";
import type { NamedSettings } from "./setting-paths.js";
import type { SiteLimits } from "./settings.js";
import { readStoredSettings, recordedSettings, type SiteSettings } from "./site-settings.js";

type Table = "portal_pages" | "portal_producers";

export type WriterLimits = SiteLimits & HistoryLimits & RemovalLimits;

const versionOf = ({
  revision,
  settings,
}: {
  revision: number;
  settings: string;
}): Version & { settings: NamedSettings } => ({
  revision,
  settings: JSON.parse(settings) as NamedSettings,
});

const titleOf = ({ title, name }: NamedSettings): string => (title as string | undefined) || name;

/** The slash keeps it apart from the name of a page in a configuration file, which is that page's key. */
export const newPageKey = (): string => `stored/${randomUUID()}`;

/** Works within one transaction. That has locked the site's revision row, so no other change runs meanwhile. */
export class SiteWriter {
  readonly db: Database;
  readonly history: HistoryWriter;
  readonly removals: Removals;
  readonly #sealer: Sealer;
  readonly #limits: SiteLimits;
  /** Rows take the site's revision, so one that is removed and made again never repeats an old number. */
  readonly #revision: number;
  readonly #moves = new PageMoves();

  constructor(db: Database, sealer: Sealer, limits: WriterLimits, revision: number, author: Author) {
    this.db = db;
    this.history = new HistoryWriter(db, limits, author);
    this.removals = new Removals(db, limits);
    this.#sealer = sealer;
    this.#limits = limits;
    this.#revision = revision;
  }

  async addProducer(settings: NamedSettings): Promise<void> {
    await this.#checkName("portal_producers", settings.name, this.#limits.producers);
    const row = this.#producerRow(settings);
    await this.db.insertInto("portal_producers").values(row).execute();
    const secrets = changedSecrets({}, settings).map(([path]) => path.join("."));
    await this.recordProducer(row.name, { action: "added", after: versionOf(row), secrets });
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
    const old = await this.#producerAt(settings.name, from);
    const row = this.#producerRow(settings);
    const [before, after] = [versionOf(old), versionOf(row)];
    const opened = this.#secretsOf(old);
    const secrets = changedSecrets(withSecrets(before.settings, opened ?? []), settings).map(([path]) =>
      path.join("."),
    );
    if (opened && secrets.length === 0 && isDeepStrictEqual(before.settings, after.settings)) return;
    await this.db.updateTable("portal_producers").where("name", "=", row.name).set(row).execute();
    await this.recordProducer(row.name, { action: "changed", before, after, secrets });
  }

  recordProducer(name: string, change: Omit<Change, "kind" | "subject" | "name">): Promise<void> {
    return this.history.record({ kind: "producer", subject: name, name, ...change });
  }

  async removeProducer(name: string, from: number): Promise<void> {
    await this.recordProducer(name, { action: "removed", before: versionOf(await this.#producerAt(name, from)) });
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

  /** The new page comes last in the navigation, unless it is one that returns to its `oldPosition`. */
  async addPage(settings: NamedSettings, key = newPageKey(), oldPosition?: number): Promise<void> {
    await this.#checkName("portal_pages", settings.name, this.#limits.pages);
    const last = this.db.selectFrom("portal_pages").select("position").orderBy("position", "desc").limit(1);
    const position = oldPosition ?? ((await last.executeTakeFirst())?.position ?? 0) + 1;
    const later = this.db.updateTable("portal_pages").where("position", ">=", position);
    if (oldPosition !== undefined) await later.set({ position: sql`position + 1` }).execute();
    const row = this.#pageRow(settings);
    await this.db
      .insertInto("portal_pages")
      .values({ key, position, ...row })
      .execute();
    this.#moves.note(undefined, settings);
    const action = oldPosition === undefined ? "added" : "restored";
    await this.history.record({ kind: "page", subject: key, name: titleOf(settings), action, after: versionOf(row) });
  }

  async savePage(
    key: string,
    settings: NamedSettings,
    from: number,
    action: Change["action"] = "changed",
  ): Promise<void> {
    const old = await this.#pageAt(key, from);
    const namesake = this.db.selectFrom("portal_pages").select("key").where("name", "=", settings.name);
    if (await namesake.where("key", "!=", key).executeTakeFirst()) throw nameTaken(settings.name);
    const before = versionOf(old).settings;
    this.#moves.note(before, settings);
    await this.#replacePage(old, withFormerNames(settings, before), action);
  }

  async #replacePage(old: Tables["portal_pages"], settings: NamedSettings, action: Change["action"]): Promise<void> {
    const row = this.#pageRow(settings);
    const [before, after] = [versionOf(old), versionOf(row)];
    if (isDeepStrictEqual(before.settings, after.settings)) return;
    await this.db.updateTable("portal_pages").where("key", "=", old.key).set(row).execute();
    await this.removals.noteWindows(old.key, before.settings, settings, this.history.author.name);
    await this.history.record({ kind: "page", subject: old.key, name: titleOf(settings), action, before, after });
  }

  async removePage(key: string, from: number): Promise<void> {
    const old = await this.#pageAt(key, from);
    const before = versionOf(old);
    const children = (await this.storedPages())
      .filter(({ page }) => page.parent === old.name)
      .map((child) => child.key);
    this.#moves.note(before.settings, undefined);
    await this.db.deleteFrom("portal_pages").where("key", "=", key).execute();
    await this.removals.notePage(key, old.position, { ...before.settings, children }, this.history.author.name);
    await this.history.record({
      kind: "page",
      subject: key,
      name: titleOf(before.settings),
      action: "removed",
      before,
    });
  }

  /** As they are within this transaction. */
  async storedPages(): Promise<(Tables["portal_pages"] & { page: NamedSettings })[]> {
    const rows = await this.db.selectFrom("portal_pages").selectAll().execute();
    return rows.map((row) => ({ ...row, page: versionOf(row).settings }));
  }

  /** Ends a change: the pages below one that was renamed stay with it, and those below a removed one move up. */
  async followMoves(): Promise<void> {
    if (!this.#moves.any) return;
    for (const row of this.#moves.follow(await this.storedPages())) await this.#replacePage(row, row.page, "changed");
  }

  /** `arrange` gets the pages' keys in their present order. The order is no part of a page's revision. */
  async orderPages(arrange: (keys: string[]) => string[]): Promise<void> {
    const rows = await this.db
      .selectFrom("portal_pages")
      .select(["key", "name", "position"])
      .orderBy("position")
      .execute();
    const names = new Map(rows.map(({ key, name }) => [key, name]));
    const [before, after]: [string[], string[]] = [[], []];
    for (const [index, key] of arrange([...names.keys()]).entries()) {
      const { key: holder, name, position } = rows[index]!;
      if (key === holder) continue;
      await this.db.updateTable("portal_pages").set({ position }).where("key", "=", key).execute();
      before.push(name);
      after.push(names.get(key)!);
    }
    if (after.length === 0) return;
    const versions = { before: { settings: { order: before } }, after: { settings: { order: after } } };
    await this.history.record({ kind: "page", subject: "", name: "", action: "ordered", ...versions });
  }

  /** The defaults themselves are the producer's, so only the fact is recorded. */
  recordDefaults(
    { key, name, title }: { key?: string; name: string; title?: string | undefined },
    window: string,
  ): Promise<void> {
    const after = { settings: { window } };
    return this.history.record({ kind: "page", subject: key ?? name, name: title || name, action: "defaults", after });
  }

  async saveSettings(settings: SiteSettings, from: number): Promise<void> {
    const { revision, stored } = await readStoredSettings(this.db);
    if (revision !== from) throw new Conflict();
    const row = { id: 1, revision: this.#revision, settings: JSON.stringify(settings) };
    if (isDeepStrictEqual(stored, JSON.parse(row.settings))) return;
    await this.db
      .insertInto("portal_settings")
      .values(row)
      .onConflict((known) => known.column("id").doUpdateSet(row))
      .execute();
    const before = { revision, settings: recordedSettings(stored) };
    const after = { revision: row.revision, settings: recordedSettings(settings) };
    await this.history.record({ kind: "settings", subject: "", name: "", action: "changed", before, after });
  }

  async #pageAt(key: string, revision: number): Promise<Tables["portal_pages"]> {
    const row = await this.db.selectFrom("portal_pages").selectAll().where("key", "=", key).executeTakeFirst();
    if (row?.revision !== revision) throw new Conflict();
    return row;
  }

  async #producerAt(name: string, revision: number): Promise<Tables["portal_producers"]> {
    const row = await this.db.selectFrom("portal_producers").selectAll().where("name", "=", name).executeTakeFirst();
    if (row?.revision !== revision) throw new Conflict();
    return row;
  }

  /** `undefined` if they were sealed with another key. */
  #secretsOf({ secrets }: Tables["portal_producers"]): Secrets | undefined {
    try {
      return secrets ? (JSON.parse(this.#sealer.open(secrets)) as Secrets) : [];
    } catch {
      return undefined;
    }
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
  limits: WriterLimits,
  author: Author,
  work: (writer: SiteWriter) => Promise<void>,
): Promise<void> {
  return store.db.transaction().execute(async (db) => {
    const { revision } = await db
      .insertInto("portal_site")
      .values({ id: 1, revision: 1 })
      .onConflict((row) => row.column("id").doUpdateSet({ revision: sql`portal_site.revision + 1` }))
      .returning("revision")
      .executeTakeFirstOrThrow();
    const writer = new SiteWriter(db, store.sealer, limits, revision, author);
    await work(writer);
    await writer.followMoves();
    await writer.history.trim();
    await writer.removals.trim();
  });
}
