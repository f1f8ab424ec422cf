// A portlet may return markup with its reply to an action or an event. That can hold what no later getMarkup would,
// such as "Name is required", so it waits here for the view that follows the redirect, on this instance or another.
import { LRUCache } from "lru-cache";
import { LONGEST_MARKUP } from "../../../src/in-flight.js";
import type { Log } from "../../../src/observe/log.js";
import type { MarkupContext } from "../../../src/protocol/types.js";
import type { Store } from "../../../src/store/store.js";
import type { Evictions } from "../markup/index.js";
import { digest, warnOf, type PageLimits, type PlacedWindow } from "../model/index.js";
import type { PageRequest } from "../request/index.js";
import type { PageState } from "../url/index.js";
import type { ConnectedWindow } from "./connect.js";
import { viewFor } from "./messages.js";

/** It is kept as JSON, which may be several times as long. For longer markup, the next view asks the producer. */
const LONGEST_KEPT = LONGEST_MARKUP / 4;

/** Markup, and the state of its window that it shows. */
export interface Returned {
  markup: MarkupContext;
  view: string;
}

/** All that the page's state tells a portlet, as text to compare. */
export function viewKey(window: ConnectedWindow, state: PageState): string {
  const { navigationalState = "" } = state.windowOf(window.id);
  return digest(JSON.stringify([viewFor(window, state), navigationalState, state.publicValuesFor(window.portlet)]));
}

function ticketOf({ visitor, options }: PageRequest, window: PlacedWindow): string {
  return digest(`returned ${visitor.session} ${window.key} ${options.namespaceSalt} ${options.editDefaults === true}`);
}

const toJson = ({ markup, view }: Returned): string =>
  JSON.stringify({ view, markup: { ...markup, itemBinary: markup.itemBinary?.toString("base64") } });

function fromJson(json: string): Returned {
  const { view, markup } = JSON.parse(json) as { view: string; markup: MarkupContext & { itemBinary?: string } };
  return { view, markup: { ...markup, itemBinary: markup.itemBinary && Buffer.from(markup.itemBinary, "base64") } };
}

/** It has the limits of late windows. Instances share it through the same table, which `LateWindows` sweeps. */
export class ReturnedMarkup {
  readonly #keepMs: number;
  readonly #held: LRUCache<string, string>;

  constructor(
    private readonly store: Store,
    private readonly evictions: Evictions,
    private readonly log: Log,
    limits: PageLimits,
  ) {
    this.#keepMs = Math.ceil(limits.lateSeconds * 1000);
    this.#held = new LRUCache({
      max: limits.lateWindows,
      maxSize: limits.lateBytes,
      sizeCalculation: (json) => 2 * json.length,
      ttl: this.#keepMs,
    });
  }

  /** Replaces what waits for a window. If that fails, the next view only asks the producer again. */
  async keep(request: PageRequest, window: PlacedWindow, returned: Returned | undefined): Promise<void> {
    const ticket = ticketOf(request, window);
    const { itemString, itemBinary } = returned?.markup ?? {};
    const fits = (itemString || itemBinary || "").length <= LONGEST_KEPT;
    const result = returned && fits ? toJson(returned) : undefined;
    // Setting `undefined` removes the entry.
    if (!this.store.shared) return void this.#held.set(ticket, result);
    const row = { result, expires: Date.now() + this.#keepMs };
    const query = result
      ? this.store.db
          .insertInto("late_windows")
          .values({ ticket, ...row })
          .onConflict((conflict) => conflict.column("ticket").doUpdateSet(row))
      : this.store.db.deleteFrom("late_windows").where("ticket", "=", ticket);
    await this.store
      .whileAnswering<unknown>(query.execute())
      .catch(warnOf(this.log, "could not share an action's markup", request.trace));
  }

  /** Whether `take` is worth calling. An action always evicts, so most views can tell without a query. */
  mayHave({ visitor }: PageRequest, window: ConnectedWindow): boolean {
    if (visitor.isNew) return false;
    if (!this.store.shared) return this.#held.size > 0;
    return this.evictions.lastSharedAt(window, visitor.owner) > Date.now() - 2 * this.#keepMs;
  }

  /** Gives the markup out once, and only to a view of the state that it shows. */
  async take(request: PageRequest, window: ConnectedWindow, state = request.state): Promise<MarkupContext | undefined> {
    const ticket = ticketOf(request, window);
    const json = this.store.shared ? await this.#takeShared(ticket) : this.#held.get(ticket);
    this.#held.delete(ticket);
    const returned = json ? fromJson(json) : undefined;
    return returned?.view === viewKey(window, state) ? returned.markup : undefined;
  }

  async #takeShared(ticket: string): Promise<string | null | undefined> {
    const query = this.store.db.deleteFrom("late_windows").where("ticket", "=", ticket).returningAll();
    const row = await query.executeTakeFirst();
    return row && row.expires > Date.now() ? row.result : undefined;
  }
}
