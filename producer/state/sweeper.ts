import { setImmediate as nextTurn } from "node:timers/promises";
import { sql } from "kysely";
import type { Log } from "../../src/observe/log.js";
import type { State } from "./state.js";
import { BATCH_ROWS } from "./storage.js";

/** A call that was in flight when its registration ended may still write, so the mark is kept for this long. */
const MARK_MS = 600_000;
const MARKS = "producer_ended_registrations";
const OWNS_ANYTHING = sql<boolean>`(
  exists (select 1 from producer_clones where owner = ${sql.ref(`${MARKS}.handle`)}) or
  exists (select 1 from producer_sessions where owner = ${sql.ref(`${MARKS}.handle`)}))`;

/** Clears away what has expired or lost its registration, in small batches between other work. */
export class Sweeper {
  readonly #state: State;
  readonly #suspendedSeconds: number;
  readonly #log: Log;
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<void> | undefined;
  #closed = false;

  constructor(state: State, suspendedSeconds: number, log: Log) {
    this.#state = state;
    this.#suspendedSeconds = suspendedSeconds;
    this.#log = log;
  }

  start(): void {
    this.#timer = setInterval(() => {
      this.#running ??= this.#sweep()
        .catch((err: unknown) => this.#log.warn({ err }, "could not clear away expired data"))
        .finally(() => (this.#running = undefined));
    }, this.#state.limits.sweepSeconds * 1000).unref();
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearInterval(this.#timer);
    await this.#running;
  }

  /** Removes what an ended registration owned, up to about `rows`. Returns how many went. */
  async clear(owner: string, rows = this.#state.limits.sweepRows): Promise<number> {
    const { clones, sessions } = this.#state;
    const removed = await this.#drain(() => clones.purge({ owner }), rows);
    return removed + (await this.#drain(() => sessions.purge({ owner }), rows - removed));
  }

  async #sweep(): Promise<void> {
    const { registrations, clones, sessions, exports, nonces, now } = this.#state;
    const leaseEnd = Math.round(now() - this.#suspendedSeconds * 1000);
    await this.#drain(() => sessions.purge({ time: now() }));
    await this.#drain(() => nonces.purge(now()));
    await this.#drain(() => exports.purge(leaseEnd));
    await this.#drain(() => clones.purge({ time: leaseEnd }));
    await this.#drain(() => registrations.purge(leaseEnd));
    await this.#clearEnded();
  }

  async #clearEnded(): Promise<void> {
    const { store, limits, now } = this.#state;
    const marks = store.db.selectFrom(MARKS).select("handle").limit(BATCH_ROWS);
    let budget = limits.sweepRows;
    for (const { handle } of await marks.where(OWNS_ANYTHING).execute()) budget -= await this.clear(handle, budget);
    const spent = marks.where("ended_at", "<", now() - MARK_MS).where((eb) => eb.not(OWNS_ANYTHING));
    const remove = store.db.deleteFrom(MARKS).where("handle", "in", spent);
    // No cap counts the marks, so all that are due must go, or registering and leaving could outrun the sweeps.
    await this.#drain(async () => Number((await remove.executeTakeFirst()).numDeletedRows), Infinity);
  }

  async #drain(purgeBatch: () => Promise<number>, rows = this.#state.limits.sweepRows): Promise<number> {
    let total = 0;
    while (total < rows && !this.#closed) {
      const removed = await purgeBatch();
      total += removed;
      if (removed < BATCH_ROWS) break;
      await nextTurn(); // SQLite's queries never yield to the event loop by themselves.
    }
    return total;
  }
}
