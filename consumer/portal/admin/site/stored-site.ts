// The portal's pages and producers, kept in step with the database and so with every other instance.
import { KeyedQueue } from "../../../../src/keyed-queue.js";
import type { Host } from "../../../../src/service.js";
import type { RowCache } from "../../../../src/store/row-cache.js";
import { messageOf } from "../../../../src/user-error.js";
import type { PageEngine } from "../../../page/engine.js";
import type { PortalPage, PortalSettings } from "../../settings.js";
import type { Site } from "../../site.js";
import { changeSite, type SiteWriter } from "./site-writer.js";
import { readRevision, readSnapshot, type SiteProducer, type Snapshot } from "./snapshot.js";

export class StoredSite implements Site {
  readonly #settings: PortalSettings;
  readonly #host: Host;
  readonly #engine: PageEngine;
  readonly #revision: RowCache<number>;
  readonly #loads = new KeyedQueue();
  #snapshot: Snapshot | undefined;

  constructor(settings: PortalSettings, host: Host, engine: PageEngine) {
    this.#settings = settings;
    this.#host = host;
    this.#engine = engine;
    this.#revision = host.store.cache({ max: 1 });
  }

  pages(): readonly PortalPage[] | Promise<readonly PortalPage[]> {
    const snapshot = this.current();
    return snapshot instanceof Promise ? snapshot.then(({ pageList }) => pageList) : snapshot.pageList;
  }

  /** On SQLite this reads nothing until something changes; on PostgreSQL, one number. */
  current(): Snapshot | Promise<Snapshot> {
    const revision = this.#revision.get("", () => readRevision(this.#host.store));
    return typeof revision === "number" ? this.#at(revision) : revision.then((found) => this.#at(found));
  }

  /** Makes a change in one transaction. This instance follows it before the promise resolves. */
  async change(work: (writer: SiteWriter) => Promise<void>): Promise<void> {
    await changeSite(this.#host.store, this.#settings.limits, work);
    this.#revision.forget();
    await this.current();
  }

  #at(revision: number): Snapshot | Promise<Snapshot> {
    if (revision === this.#snapshot?.revision) return this.#snapshot;
    return this.#loads.run("", async () => {
      const before = this.#snapshot;
      if (revision === before?.revision) return before;
      const snapshot = await readSnapshot(this.#host.store, this.#settings, before);
      if (snapshot !== before) this.#follow(snapshot, before);
      if (!before) this.#warnOfUnknownProducers(snapshot);
      return (this.#snapshot = snapshot);
    });
  }

  #follow({ producers, orders }: Snapshot, before: Snapshot | undefined): void {
    for (const name of before?.producers.keys() ?? []) if (!producers.has(name)) void this.#engine.producers.stop(name);
    for (const [name, producer] of producers) {
      const old = before?.producers.get(name);
      const changed = !old || old.stored?.revision !== producer.stored?.revision;
      if (changed) this.#start(producer);
      const { client, settings } = this.#engine.producers.get(name) ?? {};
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
      for (const { id: window, producer } of columns.flat()) {
        if (producers.has(producer)) continue;
        this.#host.log.warn({ page, window, producer }, "a window names a producer that is not registered");
      }
    }
  }

  /** A stored producer that cannot be used must not keep an administrator from the screen that mends it. */
  #start(producer: SiteProducer): void {
    try {
      if (producer.settings) return void this.#engine.producers.set(producer.settings);
    } catch (error) {
      if (!producer.stored) throw error;
      producer.problem = messageOf(error);
    }
    void this.#engine.producers.stop(producer.name);
    this.#host.log.error({ producer: producer.name, problem: producer.problem }, "a stored producer cannot be used");
  }
}
