// Holds the result of a call that outlived its page until the browser comes for it, to this instance or another.
import { setTimeout as sleep } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import type { Log } from "../../../src/observe/log.js";
import type { Store } from "../../../src/store/store.js";
import { warnOf, type PageLimits, type WindowResult } from "../model/index.js";

const POLL_MS = 100;
/** How much longer than its call a result is waited for. */
export const LATE_MARGIN_MS = 2000;

export class LateWindows {
  readonly #keepMs: number;
  readonly #held: LRUCache<string, { result: Promise<WindowResult> }>;

  constructor(
    private readonly store: Store,
    private readonly log: Log,
    limits: PageLimits,
    private readonly signal: AbortSignal,
  ) {
    this.#keepMs = Math.ceil(limits.lateSeconds * 1000);
    this.#held = new LRUCache({ max: limits.lateWindows, maxSize: limits.lateBytes });
  }

  /** `result` settles within `timeoutMs`. Once this has resolved, other instances know to wait for it. */
  async hold(ticket: string, result: Promise<WindowResult>, timeoutMs: number): Promise<void> {
    const { db, shared } = this.store;
    const warn = warnOf(this.log, "could not share a late window");
    const expires = Math.ceil(Date.now() + timeoutMs + LATE_MARGIN_MS);
    this.#held.set(ticket, { result }, { size: 1 });
    const announced =
      shared && db.insertInto("late_windows").values({ ticket, result: null, expires }).execute().catch(warn);
    result
      .then(async (done) => {
        if (this.#held.has(ticket))
          this.#held.set(ticket, { result }, { size: 2 * done.markup.length + 1, ttl: this.#keepMs });
        if (!(await announced) || this.signal.aborted) return;
        const news = { result: JSON.stringify(done), expires: Date.now() + this.#keepMs };
        await db.updateTable("late_windows").set(news).where("ticket", "=", ticket).execute();
      })
      .catch(warn);
    await announced;
  }

  /** Each result is given out once, so that reloading the page shows something new. */
  async collect(ticket: string): Promise<WindowResult | undefined> {
    const { db, shared } = this.store;
    const held = this.#held.get(ticket);
    this.#held.delete(ticket);
    if (!shared) return held?.result;
    const claim = db.deleteFrom("late_windows").where("ticket", "=", ticket);
    if (held) {
      await claim.execute().catch(() => {});
      return held.result;
    }
    for (; !this.signal.aborted; await sleep(POLL_MS)) {
      const row = await db.selectFrom("late_windows").selectAll().where("ticket", "=", ticket).executeTakeFirst();
      if (!row || row.expires < Date.now()) break;
      if (row.result === null) continue;
      await claim.execute();
      return JSON.parse(row.result) as WindowResult;
    }
    return undefined;
  }

  async sweep(now: number): Promise<void> {
    this.#held.purgeStale();
    if (this.store.shared) await this.store.db.deleteFrom("late_windows").where("expires", "<", now).execute();
  }
}
