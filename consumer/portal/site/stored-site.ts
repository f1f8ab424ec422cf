// The portal's pages and producers, kept in step with the database and so with every other instance.
import { KeyedQueue } from "../../../src/keyed-queue.js";
import type { Log } from "../../../src/observe/log.js";
import type { Lookup } from "../../../src/store/lookups.js";
import type { RowCache } from "../../../src/store/row-cache.js";
import type { Store } from "../../../src/store/store.js";
import { messageOf } from "../../../src/user-error.js";
import { isHostWindow, mayView, type Producers } from "../../page/index.js";
import { carryOverPreferences } from "./renamed-pages.js";
import { History, type Author } from "../history/index.js";
import { Removals } from "./removals.js";
import type { PortalPage } from "./settings.js";
import type { CurrentSettings } from "./site-settings.js";
import { changeSite, type SiteWriter, type WriterLimits } from "./site-writer.js";
import { readSnapshot, type ConfiguredSite, type SiteProducer, type Snapshot } from "./snapshot.js";

export class StoredSite {
  readonly history: History;
  readonly removals: Removals;
  readonly #store: Store;
  readonly #producers: Producers;
  readonly #log: Log;
  readonly #configured: ConfiguredSite;
  readonly #limits: WriterLimits;
  readonly #revision: RowCache<number>;
  readonly #readRevision: Lookup<{ revision: number }>;
  readonly #loads = new KeyedQueue();
  readonly #settingsWatchers: ((settings: CurrentSettings) => void)[] = [];
  #snapshot: Snapshot | undefined;

  /** It starts and stops the page engine's `producers` as the site changes. */
  constructor(store: Store, producers: Producers, log: Log, settings: ConfiguredSite & { limits: WriterLimits }) {
    this.history = new History(store.db);
    this.removals = new Removals(store.db, settings.limits);
    this.#store = store;
    this.#producers = producers;
    this.#log = log;
    this.#configured = settings;
    this.#limits = settings.limits;
    this.#revision = store.cache({ max: 1 });
    this.#readRevision = store.lookup(store.db.selectFrom("portal_site").select("revision"), []);
  }

  /** `watcher` gets the settings now, and whenever they change, before any request goes on with the new site. */
  watchSettings(watcher: (settings: CurrentSettings) => void): void {
    this.#settingsWatchers.push(watcher);
    if (this.#snapshot) watcher(this.#snapshot.settings);
  }

  /** Every page, in the order of the navigation. The array and its objects stay the same until something changes. */
  async pages(): Promise<readonly PortalPage[]> {
    return (await this.current()).pageList;
  }

  /** Every request asks this. On SQLite it reads nothing until something changes; on PostgreSQL, one number. */
  async current(): Promise<Snapshot> {
    const revision = await this.#revision.get("", async () => (await this.#readRevision())[0]?.revision ?? 0);
    if (revision === this.#snapshot?.revision) return this.#snapshot;
    return this.#loads.run("", () => this.#load(revision));
  }

  /**
   * For a view of the page of this name: `read`, within that page's deadline. If the page is public and the database is
   * away, `standIn` gets the pages as they were last read. On a shared database, `read` gets the page as it was.
   */
  async readForPage<T>(
    name: string,
    read: (expected?: PortalPage) => Promise<T>,
    standIn: (pages: readonly PortalPage[]) => T,
  ): Promise<T> {
    const last = this.#snapshot;
    const page = last?.pages.get(name)?.page;
    if (!this.#store.shared || !last || !page) return read();
    const { patienceMs, deadlineMs } = this.#producers.databaseWaitsOf(page);
    if (mayView(page, undefined))
      return this.#store.readOr(
        patienceMs,
        () => read(page),
        () => standIn(last.pageList),
      );
    return this.#store.within(deadlineMs, read(page));
  }

  /** Makes a change in one transaction. This instance follows it before the promise resolves. */
  async change(author: Author, work: (writer: SiteWriter) => Promise<void>): Promise<void> {
    await changeSite(this.#store, this.#limits, author, work);
    await this.catchUp();
  }

  /** Follows a change that this process has made by other means. */
  async catchUp(): Promise<void> {
    this.#revision.forget();
    await this.current();
  }

  async #load(revision: number): Promise<Snapshot> {
    const before = this.#snapshot;
    // A request that was ahead in the queue may have loaded it.
    if (revision === before?.revision) return before;
    if (!before) await carryOverPreferences(this.#store, this.#configured.pages);
    const snapshot = await readSnapshot(this.#store, this.#configured, before);
    if (snapshot !== before) this.#updateProducers(snapshot, before);
    if (!before) this.#warnOfUnknownProducers(snapshot);
    if (snapshot.settings.revision !== before?.settings.revision)
      for (const watcher of this.#settingsWatchers) watcher(snapshot.settings);
    return (this.#snapshot = snapshot);
  }

  #updateProducers({ producers, orders }: Snapshot, before: Snapshot | undefined): void {
    for (const name of before?.producers.keys() ?? []) if (!producers.has(name)) void this.#producers.stop(name);
    for (const [name, producer] of producers) {
      const old = before?.producers.get(name);
      const changed = !old || old.stored?.revision !== producer.stored?.revision;
      if (changed) this.#start(producer);
      const { client, settings } = this.#producers.get(name) ?? {};
      const order = orders.get(name);
      if (!client || !order || settings?.disabled) continue;
      const traceMs = (order.trace_until ?? 0) - Date.now();
      if (traceMs > 0) client.trace.start(traceMs / 1000);
      else client.trace.stop();
      const asked = !changed && order.refresh_from !== (before?.orders.get(name)?.refresh_from ?? null);
      // The client logs a failure, and tries again by itself.
      if (asked && (client.connection?.madeAt ?? 0) < order.refresh_from!) client.refresh().catch(() => {});
    }
  }

  /** Not an error: the producer may yet be registered in the browser. */
  #warnOfUnknownProducers({ pageList, producers }: Snapshot): void {
    for (const { name: page, columns } of pageList) {
      for (const { id: window, producer } of columns.flat().filter((one) => !isHostWindow(one))) {
        if (producers.has(producer)) continue;
        this.#log.warn({ page, window, producer }, "a window names a producer that is not registered");
      }
    }
  }

  /** A stored producer that cannot be used must not keep an administrator from the screen that mends it. */
  #start(producer: SiteProducer): void {
    try {
      if (producer.settings) return void this.#producers.set(producer.settings);
    } catch (error) {
      if (!producer.stored) throw error;
      producer.problem = messageOf(error);
    }
    void this.#producers.stop(producer.name, producer.problem);
    this.#log.error({ producer: producer.name, problem: producer.problem }, "a stored producer cannot be used");
  }
}
