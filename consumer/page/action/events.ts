// Delivers events to the windows of the page, then the events that those raise, up to the limits.
import type { Log } from "../../../src/observe/log.js";
import type { ResponseOf } from "../../../src/protocol/operations.js";
import type { Event } from "../../../src/protocol/types.js";
import type { Connection } from "../../client/remote/index.js";
import { warnOf, type PageLimits, type PlacedWindow } from "../model/index.js";
import type { Producers } from "../producers/index.js";
import type { PageRequest } from "../request/index.js";
import type { PageState } from "../url/index.js";
import {
  contexts,
  markupParams,
  noticeOf,
  type ConnectedWindow,
  type Updated,
  type WindowCalls,
} from "../window/index.js";
import { handledAs, namesOf } from "./event-routing.js";
import { applyUpdate, type PageUpdate } from "./update.js";

/** How long a producer that this instance has not connected to yet is waited for. */
const CONNECT_MS = 1000;
const FAILED = "{urn:oasis:names:tc:wsrp:v2:types}eventHandlingFailed";

interface NamedEvent {
  event: Event;
  /** Its name, and the aliases that its producer declares. */
  names: string[];
}

export class EventDistributor {
  constructor(
    private readonly producers: Producers,
    private readonly calls: WindowCalls,
    private readonly log: Log,
    private readonly limits: PageLimits,
  ) {}

  /** Delivers the events that `source` has raised, and adds what their handlers return to `update`. */
  async distribute(request: PageRequest, source: ConnectedWindow, events: Event[], update: PageUpdate): Promise<void> {
    const limits = this.limits;
    const deadline = performance.now() + limits.eventSeconds * 1000;
    const recipients = await this.#recipients(request);
    const warn = warnOf(this.log, "events were dropped", request.trace);
    let left = limits.events;
    for (let raised = this.#named(source, events), generation = 1; raised.length; generation++) {
      const due = recipients.map(([window, { portlets, description }]) =>
        raised.flatMap(({ event, names }) => {
          const name = handledAs(names, portlets.get(window.settings.portlet)!, description);
          return name === undefined ? [] : { event: { ...event, name }, names };
        }),
      );
      if (due.every((its) => its.length === 0)) return;
      if (generation > limits.eventGenerations) return warn("too many generations (limits.eventGenerations)");
      const deliveries = recipients.map(([window], i) => {
        const its = due[i]!.slice(0, Math.max(left, 0));
        left -= due[i]!.length;
        return this.#deliver(request, window, its, update, deadline);
      });
      raised = (await Promise.all(deliveries)).flat();
      if (left < 0) return warn("too many events (limits.events)");
    }
  }

  /** Takes one more than the limit, so that passing it is noticed. */
  #named({ connection }: ConnectedWindow, events: Event[] = []): NamedEvent[] {
    const some = events.slice(0, this.limits.events + 1);
    return some.map((event) => ({ event, names: namesOf(event.name, connection.description) }));
  }

  /** The windows whose portlets handle any events. */
  async #recipients({ windows }: PageRequest): Promise<[PlacedWindow, Connection][]> {
    const found = [...windows.values()].map(async (window): Promise<[PlacedWindow, Connection][]> => {
      const producer = this.producers.get(window.settings.producer);
      if (!producer || producer.settings.disabled) return [];
      const connection = await producer.client.ready(CONNECT_MS).catch(() => undefined);
      const handles = connection?.portlets.get(window.settings.portlet)?.handledEvents;
      return handles && connection.version === 2 ? [[window, connection]] : [];
    });
    return (await Promise.all(found)).flat();
  }

  /** Returns the events raised in turn. A window whose call has failed gets no more. */
  async #deliver(
    request: PageRequest,
    window: PlacedWindow,
    events: NamedEvent[],
    update: PageUpdate,
    deadline: number,
  ): Promise<NamedEvent[]> {
    const raised: NamedEvent[] = [];
    for (const { event, names } of events) {
      if (update.notices.has(window.id)) break;
      update.reached.add(window.id);
      let failed = true;
      try {
        const { window: handler, reply } = await this.#handleEvent(request, window, event, update.state, deadline);
        applyUpdate(update, handler, reply.updateResponse);
        raised.push(...this.#named(handler, reply.updateResponse?.events));
        failed = Boolean(reply.failedEvents?.length);
        const warn = warnOf(this.log, "a portlet failed to handle an event", request.trace);
        for (const { errorCode, reason } of reply.failedEvents ?? [])
          warn(`${window.key}: ${errorCode} ${reason?.value ?? ""}`);
      } catch (error) {
        update.notices.set(window.id, noticeOf(error, "an event", window, request.trace, this.log));
      }
      // A failure to handle the report of a failure is not reported.
      const isReported = failed && !names.includes(FAILED) && performance.now() < deadline;
      if (isReported) raised.push({ event: { name: FAILED }, names: [FAILED] });
    }
    return raised;
  }

  /** One event for each call, since some producers refuse a batch. */
  #handleEvent(
    request: PageRequest,
    placed: PlacedWindow,
    event: Event,
    state: PageState,
    deadline: number,
  ): Promise<Updated<ResponseOf<"handleEvents">>> {
    return this.calls.update(request, placed, deadline, (options, window) => {
      const eventParams = { events: [event], portletStateChange: window.resolved.stateChange };
      const message = {
        ...contexts(request, window),
        markupParams: markupParams(request, window, { state }),
        eventParams,
      };
      return window.producer.client.handleEvents(message, options);
    });
  }
}
