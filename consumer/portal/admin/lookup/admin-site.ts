import type { Problem, RemoteProducer } from "../../../client/remote/index.js";
import type { ProducerEntry, Producers } from "../../../page/index.js";
import type { Author, History } from "../../history/index.js";
import type { HealthLookup } from "../../outcomes/index.js";
import type { SeenNeeds } from "../../pages/index.js";
import type { Removals, SiteWriter, Snapshot, StoredSite } from "../../site/index.js";
import { whyUnreachable } from "./reachability.js";

/** A screen waits this long for a producer's first connection, rather than show a new producer as empty. */
const CONNECTING_MS = 2000;
const MOST_CHECKS = 100;

/** The site as one administration request finds it: what is stored, and how this instance reaches its producers. */
export class AdminSite {
  /** The site as it was when the request came. */
  readonly snapshot: Snapshot;
  readonly seenNeeds: SeenNeeds;
  /** The health of the windows that have failed in the last day, on any instance. */
  readonly failures: HealthLookup;
  /** By producer, what {@link checkProducers} has found. */
  readonly unreachable = new Map<string, Problem>();
  /** Who the changes are recorded under. */
  readonly author: Author;
  readonly history: History;
  readonly removals: Removals;
  readonly #stored: StoredSite;
  readonly #producers: Producers;

  constructor(
    snapshot: Snapshot,
    stored: StoredSite,
    producers: Producers,
    seenNeeds: SeenNeeds,
    failures: HealthLookup,
    author: Author,
  ) {
    this.author = author;
    this.history = stored.history;
    this.removals = stored.removals;
    this.failures = failures;
    this.seenNeeds = seenNeeds;
    this.snapshot = snapshot;
    this.#stored = stored;
    this.#producers = producers;
  }

  /** Makes a change in one transaction. {@link snapshot} does not show it. */
  change(work: (writer: SiteWriter) => Promise<void>): Promise<void> {
    return this.#stored.change(this.author, work);
  }

  /** Follows a change that was not made by {@link change}. */
  catchUp(): Promise<void> {
    return this.#stored.catchUp();
  }

  /** The site as it is now. */
  async reload(): Promise<AdminSite> {
    return new AdminSite(
      await this.#stored.current(),
      this.#stored,
      this.#producers,
      this.seenNeeds,
      this.failures,
      this.author,
    );
  }

  /** A producer as the page engine has it, unless it is disabled or cannot be used. */
  running(name: string): ProducerEntry | undefined {
    const entry = this.#producers.get(name);
    return entry?.settings.disabled ? undefined : entry;
  }

  clientOf(name: string): RemoteProducer | undefined {
    return this.running(name)?.client;
  }

  async awaitConnections(names = [...this.snapshot.producers.keys()]): Promise<void> {
    const clients = names.flatMap((name) => this.clientOf(name) ?? []);
    const connecting = clients.filter((client) => client.status().state === "connecting");
    await Promise.allSettled(connecting.map((client) => client.ready(CONNECTING_MS)));
  }

  /** For a screen that shows producers' states: waits for their connections, and sees whether they are still there. */
  async checkProducers(names = [...this.snapshot.producers.keys()]): Promise<void> {
    const check = async (client: RemoteProducer): Promise<void> => {
      const problem = await whyUnreachable(client);
      if (problem) this.unreachable.set(client.name, problem);
    };
    const clients = names.flatMap((name) => this.clientOf(name) ?? []);
    await Promise.all([this.awaitConnections(names), ...clients.slice(0, MOST_CHECKS).map(check)]);
  }
}
