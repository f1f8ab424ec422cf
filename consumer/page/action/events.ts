// Delivers events to the windows of the page, then the events that those raise, up to the limits.
import type { Event } from "../../../src/protocol/types.js";
import type { Connection } from "../../client/remote/index.js";
import type { PlacedWindow } from "../page-plan.js";
import type { PageRequest } from "../page-request.js";
import type { ActionNotice } from "../types.js";
import type { PageState } from "../url/page-state.js";
import { handledAs, namesOf } from "./event-routing.js";
import { applyUpdate } from "./update.js";
import { noticeOf, writeCall } from "./write-call.js";

/** How long a producer that this instance has not connected to yet is waited for. */
const CONNECT_MS = 1000;
const FAILED = "{urn:oasis:names:tc:wsrp:v2:types}eventHandlingFailed";

export interface Raised {
  event: Event;
  names: string[];
}

/** What an action has done to the page so far. */
export interface Progress {
  state: PageState;
  /** The windows whose portlets have been called. */
  reached: Set<string>;
  notices: Map<string, ActionNotice>;
}

export function raisedBy(connection: Connection, events: Event[] | undefined, most: number): Raised[] {
  return (events ?? [])
    .slice(0, most + 1)
    .map((event) => ({ event, names: namesOf(event.name, connection.description) }));
}

async function recipients(request: PageRequest): Promise<[PlacedWindow, Connection][]> {
  const found = [...request.windows.values()].map(async (window): Promise<[PlacedWindow, Connection][]> => {
    const producer = request.parts.producers.get(window.settings.producer);
    if (!producer || producer.settings.disabled) return [];
    const connection = await producer.client.ready(CONNECT_MS).catch(() => undefined);
    const handles = connection?.portlets.get(window.settings.portlet)?.handledEvents;
    return handles && connection.version === 2 ? [[window, connection]] : [];
  });
  return (await Promise.all(found)).flat();
}

/** One event for each call, since some producers refuse a batch. A window that fails gets no more. */
async function deliverTo(
  request: PageRequest,
  window: PlacedWindow,
  events: Raised[],
  progress: Progress,
  until: number,
): Promise<Raised[]> {
  const raised: Raised[] = [];
  for (const { event, names } of events) {
    let failed;
    if (progress.notices.has(window.id)) break;
    progress.reached.add(window.id);
    try {
      const { call, reply } = await writeCall(request, window, (call, conversation, deadline) =>
        call.producer.client.handleEvents(
          {
            ...call.contexts(),
            markupParams: call.markupParams(progress.state),
            eventParams: { events: [event], portletStateChange: call.resolved.stateChange },
          },
          call.options(conversation, Math.min(deadline, until)),
        ),
      );
      applyUpdate(progress.state, call, reply.updateResponse);
      raised.push(...raisedBy(call.connection, reply.updateResponse?.events, request.parts.limits.events));
      failed = Boolean(reply.failedEvents?.length);
      for (const { errorCode, reason } of reply.failedEvents ?? []) {
        request.warnOf("a portlet failed to handle an event")(`${window.key}: ${errorCode} ${reason?.value ?? ""}`);
      }
    } catch (error) {
      progress.notices.set(window.id, noticeOf(request, window, "an event", error));
      failed = true;
    }
    // A failure to handle the report of a failure is not reported.
    if (failed && !names.includes(FAILED) && performance.now() < until)
      raised.push({ event: { name: FAILED }, names: [FAILED] });
  }
  return raised;
}

export async function deliverEvents(request: PageRequest, first: Raised[], progress: Progress): Promise<void> {
  const { limits } = request.parts;
  const until = performance.now() + limits.eventSeconds * 1000;
  const windows = await recipients(request);
  const warn = request.warnOf("events were dropped");
  let left = limits.events;
  for (let raised = first, generation = 1; raised.length; generation++) {
    const due = windows.map(([window, { portlets, description }]) =>
      raised.flatMap(({ event, names }) => {
        const name = handledAs(names, portlets.get(window.settings.portlet)!, description);
        return name === undefined ? [] : { event: { ...event, name }, names };
      }),
    );
    if (due.every((events) => events.length === 0)) return;
    if (generation > limits.eventGenerations) return warn("too many generations (limits.eventGenerations)");
    const deliveries = windows.map(([window], i) => {
      const events = due[i]!.slice(0, Math.max(left, 0));
      left -= due[i]!.length;
      return deliverTo(request, window, events, progress, until);
    });
    raised = (await Promise.all(deliveries)).flat();
    if (left < 0) return warn("too many events (limits.events)");
  }
}
