import { isDeepStrictEqual } from "node:util";
import type { Log } from "../../../src/observe/log.js";
import type { Metrics } from "../../../src/observe/metrics.js";
import type { Store } from "../../../src/store/store.js";
import { messageOf } from "../../../src/user-error.js";
import { RemoteProducer, type Connection } from "../../client/remote/index.js";
import {
  offeredPortlet,
  type OfferedPortlet,
  type Page,
  type ProducerSettings,
  type WindowSettings,
} from "../model/index.js";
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

interface ClientHost {
  store: Store;
  log: Log;
  metrics: Metrics;
  baseFolder: string;
}

/** The producers that windows can name. They may be added, changed and removed while pages are served. */
export class Producers {
  readonly #entries = new Map<string, ProducerEntry>();
  readonly #closing = new Set<Promise<void>>();
  readonly #catchingUp = new Map<RemoteProducer, Promise<Connection>>();
  readonly #problems = new Map<string, string>();
  #serial = 0;

  constructor(
    private readonly host: ClientHost,
    private readonly forgetData: (name: string) => Promise<void>,
  ) {}

  get(name: string): ProducerEntry | undefined {
    return this.#entries.get(name);
  }

  /** What the window's producer says of its portlet, if this instance has connected to it. */
  portletOf({ producer, portlet }: WindowSettings): OfferedPortlet | undefined {
    const description = this.get(producer)?.client.connection?.portlets.get(portlet);
    return description && offeredPortlet(description);
  }

  /** For an instance that goes without a registration: its connection, renewed if another instance has registered. */
  catchUp({ client, settings }: ProducerEntry): Promise<Connection> {
    const renew = async (): Promise<Connection> => {
      const stored =
        settings.registration.enabled && (await registrationStorageFor(this.host.store, client.name).load());
      return stored && !client.connection?.registration ? client.refresh() : client.ready();
    };
    const renewing = this.#catchingUp.get(client) ?? renew().finally(() => this.#catchingUp.delete(client));
    this.#catchingUp.set(client, renewing);
    return renewing;
  }

  /** How long a view of this page waits for the database: before it shows what it can without, and before it fails. */
  databaseWaitsOf({ columns, assemblyTimeoutSeconds = Infinity }: Page): { patienceMs: number; deadlineMs: number } {
    let [shortest, longest] = [Infinity, 0];
    for (const column of columns) {
      for (const window of column) {
        const seconds = window.timeoutSeconds ?? this.get(window.producer)?.settings.timeoutSeconds;
        if (seconds !== undefined) [shortest, longest] = [Math.min(shortest, seconds), Math.max(longest, seconds)];
      }
    }
    const shortestMs = Math.min(assemblyTimeoutSeconds, shortest) * 1000;
    const longestMs = Math.min(assemblyTimeoutSeconds, longest) * 1000;
    // The floors keep a database that is only busy from failing a hasty page.
    const patienceMs = Math.min(Math.max(shortestMs / 4, 250), 2000);
    return { patienceMs, deadlineMs: Math.max(longestMs, 1000, 2 * patienceMs) };
  }

  list(): ProducerEntry[] {
    return [...this.#entries.values()];
  }

  /** Adds a producer, or replaces the one of that name, and connects in the background. Equal settings change nothing. */
  set(settings: ProducerSettings): ProducerEntry {
    const old = this.#entries.get(settings.name);
    if (old && isDeepStrictEqual(old.settings, settings)) return old;
    const { store, log, metrics, baseFolder } = this.host;
    const storage = registrationStorageFor(store, settings.name);
    const client = new RemoteProducer(settings, { storage, log, metrics, baseFolder });
    const entry = { settings, client, serial: ++this.#serial, cacheHits: 0, cacheMisses: 0 };
    this.#entries.set(settings.name, entry);
    if (old) void this.#close(old);
    if (!settings.disabled) client.start();
    return entry;
  }

  /** For a name that `get` does not know. */
  whyAbsent(name: string): string {
    const problem = this.#problems.get(name);
    return problem ? `the producer ${name} cannot be used: ${problem}` : `there is no producer named "${name}"`;
  }

  /** Stops using a producer in this instance, and keeps its registration and clones. `problem` is why, if it is unusable. */
  async stop(name: string, problem?: string): Promise<void> {
    if (problem) this.#problems.set(name, problem);
    else this.#problems.delete(name);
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
        this.host.log.warn({ producer: name, cause: messageOf(error) }, "could not end the registration");
      });
      await this.#close(entry);
    }
    await registrationStorageFor(this.host.store, name).save(undefined);
    await this.forgetData(name);
  }

  async close(): Promise<void> {
    await Promise.all([...this.list().map(({ settings }) => this.stop(settings.name)), ...this.#closing]);
  }

  #close({ client, settings }: ProducerEntry): Promise<void> {
    const closing = client
      .close()
      .catch((err: unknown) => this.host.log.warn({ producer: settings.name, err }, "could not close a client"))
      .finally(() => this.#closing.delete(closing));
    this.#closing.add(closing);
    return closing;
  }
}

export function byProducer<Row extends { producer: string }>(rows: readonly Row[]): [name: string, rows: Row[]][] {
  const names = new Set(rows.map((row) => row.producer));
  return [...names].map((name) => [name, rows.filter((row) => row.producer === name)]);
}
