// Nobody tells us when a window leaves a configuration file. Its preferences are dropped once it has been missing for
// a long time, so that a slip in the file, or an instance that still has the old one, costs nothing.
import type { Store } from "../../../src/store/store.js";
import { placePage, type Page, type PageLimits } from "../model/index.js";
import type { Customisations } from "./customisations.js";

export type PageSource = () => readonly Page[] | Promise<readonly Page[]>;

const HOUR_MS = 3_600_000;

export class RemovedWindows {
  /** Every page that the host has. Without it, no window counts as removed. */
  pages: PageSource | undefined;
  readonly #graceMs: number;
  #next = 0;

  constructor(
    private readonly store: Store,
    private readonly customisations: Customisations,
    limits: PageLimits,
  ) {
    this.#graceMs = limits.removedWindowSeconds * 1000;
  }

  async sweep(now: number): Promise<void> {
    if (!this.pages || now < this.#next) return;
    this.#next = now + Math.min(HOUR_MS, this.#graceMs);
    const { db } = this.store;
    const present = new Set(
      (await this.pages()).flatMap((page) => [...placePage(page).windows.values()].map(({ key }) => key)),
    );
    const isPresent = (row: { page: string; window_id: string }): boolean =>
      present.has(`${row.page}/${row.window_id}`);

    for (const row of await db.selectFrom("customisations").select(["page", "window_id"]).distinct().execute()) {
      if (isPresent(row)) continue;
      await db
        .insertInto("missing_windows")
        .values({ ...row, since: now })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
    for (const { since, ...window } of await db.selectFrom("missing_windows").selectAll().execute()) {
      if (!isPresent(window)) {
        if (now - since < this.#graceMs) continue;
        await this.customisations.remove((where) => where.and(window));
      }
      await db
        .deleteFrom("missing_windows")
        .where((where) => where.and(window))
        .execute();
    }
  }
}
