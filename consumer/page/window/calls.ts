// What surrounds a call to a portlet: the visitor's cookies and session, their clone, and the markup that it outdates.
import type { Log } from "../../../src/observe/log.js";
import type { PortletContext, UpdateResponse } from "../../../src/protocol/types.js";
import { withinDeadline } from "../../../src/store/failures.js";
import type { Store } from "../../../src/store/store.js";
import type { WindowCallOptions } from "../../client/remote/index.js";
import type { Evictions } from "../markup/index.js";
import { warnOf, type OutcomeListener, type PlacedWindow } from "../model/index.js";
import type { Clones, WindowLocks } from "../preferences/index.js";
import { ownerOf, type PageRequest } from "../request/index.js";
import { isForResource } from "../url/index.js";
import type { ConnectedWindow, WindowConnector } from "./connect.js";
import { causeOf, NotStored, reasonOf } from "./failure.js";
import { callOptions } from "./messages.js";

/** Past its deadline, a reply waits only this long for its session to be stored. */
const LEAST_SAVE_MS = 250;

type Send<Reply> = (options: WindowCallOptions, window: ConnectedWindow) => Promise<Reply>;

export type Updated<Reply> = { window: ConnectedWindow; reply: Reply };

export class WindowCalls {
  constructor(
    private readonly store: Store,
    private readonly connector: WindowConnector,
    private readonly clones: Clones,
    private readonly locks: WindowLocks,
    private readonly evictions: Evictions,
    private readonly log: Log,
    private readonly onOutcome: OutcomeListener,
  ) {}

  /** Makes a call in the visitor's session, and stores what the reply did to that before the visitor can act on it. */
  async send<Reply>(
    request: PageRequest,
    window: ConnectedWindow,
    deadline: number,
    send: Send<Reply>,
  ): Promise<Reply> {
    const conversation = await request.conversations.with(window.settings.producer);
    try {
      return await send(callOptions(request, window, conversation, deadline), window);
    } finally {
      // A resource's reply sets no cookie, so a session begun for a visitor without one could never be used again.
      const isKept = !request.visitor.isNew || !isForResource(request.command);
      const saving = isKept ? request.conversations.save(window.settings.producer) : undefined;
      if (saving) {
        await withinDeadline(
          this.store.whileAnswering(saving),
          Math.max(deadline - performance.now(), LEAST_SAVE_MS),
        ).catch(warnOf(this.log, "could not store a session", request.trace));
      }
    }
  }

  /**
   * For an action or an event, which may change the portlet. Those of one visitor and window run one at a time, so that
   * two first writes make one clone and neither is lost.
   */
  async update<Reply extends { updateResponse?: UpdateResponse }>(
    request: PageRequest,
    placed: PlacedWindow,
    deadline: number,
    send: Send<Reply>,
  ): Promise<Updated<Reply>> {
    try {
      const updated = await this.#updateInTurn(request, placed, deadline, send);
      this.onOutcome(placed, "action");
      return updated;
    } catch (error) {
      this.onOutcome(placed, "action", { reason: reasonOf(error), cause: causeOf(error) });
      throw error;
    }
  }

  async #updateInTurn<Reply extends { updateResponse?: UpdateResponse }>(
    request: PageRequest,
    placed: PlacedWindow,
    deadline: number,
    send: Send<Reply>,
  ): Promise<Updated<Reply>> {
    // If the database hangs before the call, that is never made, not even once the database is back.
    const connected = await this.store.whileAnswering(this.connector.connect(request, placed));
    return this.locks.hold(placed, ownerOf(request), connected.timeoutMs, async () => {
      // Asked for together, the two take one statement.
      const [window] = await this.store.whileAnswering(
        Promise.all([this.connector.reload(request, connected), request.conversations.with(placed.settings.producer)]),
      );
      try {
        const reply = await this.send(request, window, Math.min(deadline, performance.now() + window.timeoutMs), send);
        await this.keepClone(request, window, reply.updateResponse?.portletContext).catch((cause: unknown) => {
          throw new NotStored(`could not store the portlet's new state: ${causeOf(cause)}`, { cause });
        });
        return { window, reply };
      } finally {
        // Even a call that failed may have changed something.
        await this.evictMarkup(request, window);
      }
    });
  }

  /** If the database hangs, this fails soon, and the clone is still stored should the database wake in time. */
  keepClone(request: PageRequest, window: ConnectedWindow, returned: PortletContext | undefined): Promise<void> {
    const keeping = this.clones.keep(window, ownerOf(request), window.resolved, returned, window.producer.client);
    return this.store.whileAnswering(keeping);
  }

  evictMarkup({ visitor, trace }: PageRequest, window: PlacedWindow): Promise<void> {
    const evicting = this.evictions.evict(window, visitor.owner);
    return this.store.whileAnswering(evicting).catch(warnOf(this.log, "could not share an eviction", trace));
  }
}
