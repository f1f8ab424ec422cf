import type { StateResult } from "../../src/container/invocation.js";
import type { Event, HandleEventsFailed } from "../../src/protocol/types.js";
import type { Handler } from "../call.js";
import { expectedFault } from "../faults.js";
import { checkBatch, toFailure } from "../management/batch.js";
import { readEvent } from "../markup/event-payload.js";
import { WindowInvocation } from "../markup/invocation.js";
import { toUpdate } from "../markup/update.js";
import { PortletWindow } from "../markup/window.js";

/** Faults that are about the call. While no event has been handled, the consumer can put them right and send it again. */
const OF_THE_CALL = /^(Unsupported|PortletStateChangeRequired$)/;

/** The state after one more event. */
function advance(before: StateResult | undefined, next: StateResult): StateResult {
  return {
    renderParameters: next.renderParameters,
    publicParameters: new Map([...(before?.publicParameters ?? []), ...next.publicParameters]),
    mode: next.mode ?? before?.mode,
    windowState: next.windowState ?? before?.windowState,
    events: [...(before?.events ?? []), ...next.events],
  };
}

/** Each event sees the state that those before it left. */
function deliver(
  window: PortletWindow,
  event: Event,
  state: StateResult | undefined,
  seconds: number,
): Promise<StateResult> {
  const { container } = window.call.parts;
  const definitions = container.catalog.applications.get(window.definition.application)?.events;
  const invocation = Object.assign(new WindowInvocation(window), { event: readEvent(event, definitions) });
  if (state) {
    const publicParameters = new Map([...invocation.publicParameters, ...state.publicParameters]);
    invocation.publicParameters = new Map([...publicParameters].filter(([, values]) => values.length > 0));
    invocation.renderParameters = state.renderParameters;
    invocation.mode = state.mode ?? invocation.mode;
    invocation.windowState = state.windowState ?? invocation.windowState;
  }
  return window.run(container.event(invocation), seconds);
}

export const handleEvents: Handler<"handleEvents"> = async (request, call) => {
  const { events, portletStateChange } = request.eventParams;
  checkBatch(call, events);
  const window = await PortletWindow.open(call, request, request.markupParams, portletStateChange);
  const failedEvents: HandleEventsFailed[] = [];
  const end = performance.now() + call.parts.limits.callSeconds * 1000;
  let state: StateResult | undefined;
  try {
    for (const [index, event] of events.entries()) {
      try {
        state = advance(
          state,
          await deliver(window, event, state, Math.max(0, Math.ceil(end - performance.now())) / 1000),
        );
      } catch (error) {
        const fault = expectedFault(error);
        if (!fault || (!state && OF_THE_CALL.test(fault.fault))) throw error;
        // A portlet that is past its deadline may still be running, and calls to it must not overlap.
        const untried = window.deadline.passed ? [...events.keys()].slice(index + 1) : [];
        failedEvents.push({ ...toFailure(fault), index: [index, ...untried] });
        if (window.deadline.passed) break;
      }
    }
    const unchanged = {
      renderParameters: new WindowInvocation(window).renderParameters,
      publicParameters: new Map(),
      events: [],
    };
    return { updateResponse: { ...toUpdate(window, state ?? unchanged), ...(await window.finish()) }, failedEvents };
  } catch (error) {
    return window.fail(error);
  }
};
