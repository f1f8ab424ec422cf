import { isDeepStrictEqual } from "node:util";
import type { Log } from "../../src/observe/log.js";
import type { Metrics } from "../../src/observe/metrics.js";
import type { Store } from "../../src/store/store.js";
import { messageOf } from "../../src/user-error.js";
import { RemoteProducer } from "../client/remote/index.js";
import type { ProducerSettings } from "./producer-settings.js";
import { registrationStorageFor } from "./registration-store.js";

export interface ProducerEntry {
  readonly settings: ProducerSettings;
  /** Not started while the producer is disabled. */
  readonly client: RemoteProducer;
  /** Differs for each change of settings, so that markup cached under the old ones is not found. */
  readonly serial: number;
  /** In this instance, since the settings last changed. */
  cacheHits: number;
  cacheMisses: number;
}

interface Services {
  store: Store;
  log: Log;
  metrics: Metrics;
  baseFolder: string;
}

/** The producers that windows can name. They may be added, changed and removed while pages are served. */
export class Producers {
  readonly #entries = new Map<string, ProducerEntry>();
  readonly #closing = new Set<Promise<void>>();
  readonly #services: Services;
  readonly #forgetData: (name: string) => Promise<void>;
  #serial = 0;

  constructor(services: Services, forgetData: (name: string) => Promise<void>) {
    this.#services = services;
    this.#forgetData = forgetData;
  }

  get(name: string): ProducerEntry | undefined {
    return this.#entries.get(name);
  }

  list(): ProducerEntry[] {
    return [...this.#entries.values()];
  }

  /** Adds a producer, or replaces the one of that name, and connects in the background. Equal settings change nothing. */
  set(settings: ProducerSettings): ProducerEntry {
    const old = this.#entries.get(settings.name);
    if (old && isDeepStrictEqual(old.settings, settings)) return old;
    const { store, log, metrics, baseFolder } = this.#services;
    const storage = registrationStorageFor(store, settings.name);
    const client = new RemoteProducer(settings, { storage, log, metrics, baseFolder });
    const entry = { settings, client, serial: ++this.#serial, cacheHits: 0, cacheMisses: 0 };
    this.#entries.set(settings.name, entry);
    if (old) void this.#close(old);
    if (!settings.disabled) client.start();
    return entry;
  }

  /** Stops using a producer in this instance, and keeps its registration and clones. */
  async stop(name: string): Promise<void> {
    const entry = this.#entries.get(name);
    this.#entries.delete(name);
    if (entry) await this.#close(entry);
  }

  /** Ends the registration, with which its clones end, and forgets both, even if the producer cannot be told. */
  async remove(name: string): Promise<void> {
    const entry = this.#entries.get(name);
    this.#entries.delete(name);
    if (entry) {
      await entry.client.deregister().catch((error: unknown) => {
        this.#services.log.warn({ producer: name, cause: messageOf(error) }, "could not end the registration");
      });
      await this.#close(entry);
    }
    await registrationStorageFor(this.#services.store, name).save(undefined);
    await this.#forgetData(name);
  }

  async close(): Promise<void> {
    await Promise.all([...this.list().map(({ settings }) => this.stop(settings.name)), ...this.#closing]);
  }

  #close({ client, settings }: ProducerEntry): Promise<void> {
    const closing = client
      .close()
      .catch((err: unknown) => this.#services.log.warn({ producer: settings.name, err }, "could not close a client"))
      .finally(() => this.#closing.delete(closing));
    this.#closing.add(closing);
    return closing;
  }
}
