// A producer may lease a clone rather than give it. Each lease is renewed when half of it has passed.
import type { Log } from "../../../src/observe/log.js";
import type { Lifetime } from "../../../src/protocol/types.js";
import type { Tables } from "../../../src/store/schema/index.js";
import type { Store } from "../../../src/store/store.js";
import { messageOf } from "../../../src/user-error.js";
import { leaseOf, lifetimeOf } from "../../client/remote/registration-data.js";
import type { PageLimits } from "../model/index.js";
import { byProducer, type Producers } from "../producers/index.js";

type Leased = Pick<Tables["customisations"], "producer" | "registration" | "handle" | "state">;

const BATCH = 100;
/** Long enough for preferences to outlast a portal that is down. The producer may grant less. */
const WANTED_MS = 30 * 86_400_000;
const SOONEST_MS = 250;

/** When to renew a lease that has just been granted, or null if there is none. */
export function renewalOf(lifetime: Lifetime | undefined): number | null {
  const lease = leaseOf(lifetime);
  return lease ? Math.ceil(Math.max((lease.from + lease.until) / 2, lease.from + SOONEST_MS)) : null;
}

export class Leases {
  readonly #sweepMs: number;
  #running: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #wakeAt = Infinity;

  constructor(
    private readonly store: Store,
    private readonly producers: Producers,
    private readonly log: Log,
    limits: PageLimits,
    private readonly signal: AbortSignal,
  ) {
    this.#sweepMs = Math.ceil(limits.sweepSeconds * 1000);
    signal.addEventListener("abort", () => clearTimeout(this.#timer));
  }

  /** Notes when a lease is due. If that is before the next sweep, a timer is set for it. */
  expect(due: number | null | undefined): void {
    if (!due || due >= this.#wakeAt || due > Date.now() + this.#sweepMs || this.signal.aborted) return;
    clearTimeout(this.#timer);
    this.#wakeAt = due;
    const wake = (): void => {
      this.#wakeAt = Infinity;
      void this.settled().then(() => this.sweep());
    };
    this.#timer = setTimeout(wake, Math.max(due - Date.now(), SOONEST_MS)).unref();
  }

  sweep(): Promise<void> {
    return (this.#running ??= this.#run()
      .catch((err: unknown) => this.log.warn({ err }, "could not renew the leases of clones"))
      .finally(() => (this.#running = undefined)));
  }

  async settled(): Promise<void> {
    await this.#running;
  }

  async #run(): Promise<void> {
    // What has failed in this run falls due again later, and is left to the next.
    const started = Date.now();
    while (!this.signal.aborted) {
      const rows = await this.store.db
        .selectFrom("customisations")
        .select(["producer", "registration", "handle", "state", "renew_at"])
        .where("renew_at", "is not", null)
        .orderBy("renew_at")
        .limit(BATCH)
        .execute();
      const due = rows.filter((row) => row.renew_at! <= started);
      if (due.length === 0) return this.expect(rows[0]?.renew_at);
      await Promise.all(byProducer(due).map(([name, its]) => this.#renew(name, its)));
    }
  }

  async #renew(name: string, rows: Leased[]): Promise<void> {
    const { db } = this.store;
    const granted = await this.#ask(name, rows).catch((error: unknown) => {
      this.log.warn(
        { producer: name, cause: messageOf(error) },
        "could not renew the leases of clones; will try again",
      );
      return undefined;
    });
    if (!granted) {
      // All of that producer's wait, so that one which hangs costs the others a single timeout.
      const now = Date.now();
      const due = db.updateTable("customisations").where("producer", "=", name).where("renew_at", "<=", now);
      await due.set({ renew_at: now + this.#sweepMs }).execute();
      return;
    }
    for (const { handle } of rows) {
      const row = db.updateTable("customisations").where("renew_at", "is not", null).where("producer", "=", name);
      await row
        .where("handle", "=", handle)
        .set({ renew_at: granted.get(handle!) ?? null })
        .execute();
    }
  }

  /** The next renewal of each handle that needs one. Nothing, if the producer cannot be asked now. */
  async #ask(name: string, rows: Leased[]): Promise<Map<string, number | null> | undefined> {
    const client = this.producers.get(name)?.client;
    const connection = client?.connection;
    if (!connection) return undefined;
    const next = new Map<string, number | null>();
    const portletContext = rows
      .filter((row) => row.registration === connection.registrationId)
      .map(({ handle, state }) => ({ portletHandle: handle!, portletState: state ?? undefined }));
    if (portletContext.length === 0 || !connection.supports("setPortletsLifetime")) return next;
    const reply = await client.call("setPortletsLifetime", { portletContext, lifetime: lifetimeOf(WANTED_MS) });
    for (const { portletContext, scheduledDestruction } of reply.updatedPortlet ?? []) {
      next.set(portletContext.portletHandle, renewalOf(scheduledDestruction ?? portletContext.scheduledDestruction));
    }
    for (const { errorCode, portletHandles } of reply.failedPortlets ?? []) {
      if (errorCode.endsWith("InvalidHandle")) continue;
      this.log.warn(
        { producer: name, errorCode },
        "the producer refused to renew the leases of clones; will try again",
      );
      for (const handle of portletHandles) next.set(handle, Date.now() + this.#sweepMs);
    }
    return next;
  }
}
