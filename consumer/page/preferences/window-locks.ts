// One owner's writes to one window happen one at a time, across instances. A write lasts as long as a producer's call,
// so the lock is a row that expires: a database lock would hold a connection all that while. Its holder keeps
// extending it, so the lock of an instance that has died is soon free, however long the call may take.
import { setTimeout as sleep } from "node:timers/promises";
import { KeyedQueue } from "../../../src/keyed-queue.js";
import type { Store } from "../../../src/store/store.js";
import { CallError } from "../../client/call-error.js";
import { randomId, type PlacedWindow } from "../model/index.js";

const POLL_MS = 40;
const MARGIN_MS = 2000;
const HELD_MS = 3000;
const KEEP_ALIVE_MS = 750;

export class WindowLocks {
  readonly #queue = new KeyedQueue();
  readonly #counts = new Map<string, number>();

  constructor(
    private readonly store: Store,
    private readonly mostWaiting: number,
  ) {}

  /** `work` takes up to `timeoutMs`, and waits about as long for the lock. */
  async hold<T>(window: PlacedWindow, owner: string, timeoutMs: number, work: () => Promise<T>): Promise<T> {
    const name = `${window.key} ${owner}`;
    const count = this.#counts.get(name) ?? 0;
    if (count > this.mostWaiting) throw new CallError("busy", "too many actions wait (limits.waitingActions)");
    this.#counts.set(name, count + 1);
    const giveUp = Date.now() + timeoutMs + 2 * MARGIN_MS;
    try {
      return await this.#queue.run(name, async () => {
        const holder = await this.#claim(name, giveUp);
        const keeping = holder ? this.#keepAlive(name, holder, Date.now() + timeoutMs + MARGIN_MS) : undefined;
        try {
          return await work();
        } finally {
          clearInterval(keeping);
          if (holder) await this.#release(name, holder);
        }
      });
    } finally {
      const left = this.#counts.get(name)! - 1;
      if (left) this.#counts.set(name, left);
      else this.#counts.delete(name);
    }
  }

  async #claim(name: string, giveUp: number): Promise<string | undefined> {
    for (let now; (now = Date.now()) < giveUp; await sleep(POLL_MS)) {
      if (!this.store.shared) return undefined;
      const claim = { holder: randomId(), expires: now + HELD_MS };
      const claiming = this.store.db
        .insertInto("window_turns")
        .values({ name, ...claim })
        .onConflict((conflict) => conflict.column("name").doUpdateSet(claim).where("window_turns.expires", "<", now))
        .returning("holder")
        .executeTakeFirst();
      const won = await this.store.whileAnswering(claiming);
      if (won) return won.holder;
    }
    throw new CallError("busy", "an earlier action on this window has not ended");
  }

  #keepAlive(name: string, holder: string, until: number): NodeJS.Timeout {
    const lock = this.store.db.updateTable("window_turns").where("name", "=", name).where("holder", "=", holder);
    const extend = (): void => {
      // If this fails, the lock may expire early. A spare clone that comes of that is noticed and destroyed.
      if (Date.now() < until)
        lock
          .set({ expires: Date.now() + HELD_MS })
          .execute()
          .catch(() => {});
    };
    return setInterval(extend, KEEP_ALIVE_MS).unref();
  }

  async #release(name: string, holder: string): Promise<void> {
    const query = this.store.db.deleteFrom("window_turns").where("name", "=", name).where("holder", "=", holder);
    // The work is done, and must be reported so. The lock expires by itself.
    await this.store.whileAnswering(query.execute()).catch(() => {});
  }

  async sweep(now: number): Promise<void> {
    if (this.store.shared) await this.store.db.deleteFrom("window_turns").where("expires", "<", now).execute();
  }
}
