// The clients with which an import makes clones. Their registrations stay in memory until the import commits.
import { isDeepStrictEqual } from "node:util";
import type { Host } from "../../../src/service.js";
import {
  memoryRegistrationStorage,
  RemoteProducer,
  type RegistrationStorage,
  type StoredRegistration,
} from "../../client/remote/index.js";
import { registrationStorageFor, type ProducerSettings } from "../../page/index.js";
import type { SiteWriter } from "./site-writer.js";

export type ImportHost = Pick<Host, "store" | "baseFolder">;

interface Opened {
  client: RemoteProducer;
  storage: RegistrationStorage;
  /** What the portal had before. */
  kept: StoredRegistration | undefined;
}

export class ImportClients {
  readonly #host: ImportHost;
  readonly #opened = new Map<string, Opened>();

  constructor(host: ImportHost) {
    this.#host = host;
  }

  async open(settings: ProducerSettings): Promise<RemoteProducer> {
    const known = this.#opened.get(settings.name);
    if (known) return known.client;
    const stored = registrationStorageFor(this.#host.store, settings.name);
    const kept = await stored.load();
    const storage = {
      ...memoryRegistrationStorage(),
      hasClones: () => stored.hasClones(),
      unregisteredClone: () => stored.unregisteredClone(),
    };
    await storage.save(kept);
    const client = new RemoteProducer(settings, { storage, baseFolder: this.#host.baseFolder });
    this.#opened.set(settings.name, { client, storage, kept });
    return client;
  }

  async keepRegistrations(site: SiteWriter): Promise<void> {
    for (const [name, { storage, kept }] of this.#opened) {
      const registration = await storage.load();
      if (!isDeepStrictEqual(registration, kept)) await site.keepRegistration(name, registration);
    }
  }

  /** Ends the registrations that this import made. */
  async undoRegistrations(): Promise<void> {
    for (const { client, storage, kept } of this.#opened.values()) {
      if ((await storage.load())?.handle !== kept?.handle) await client.deregister({ force: true });
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#opened.values()].map(({ client }) => client.close()));
  }
}
