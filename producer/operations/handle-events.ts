import type { Container } from "../../src/container/host.js";
import type { StateResult } from "../../src/container/invocation.js";
import { eventMatches } from "../../src/portlet/event.js";
import type { Event, HandleEventsFailed } from "../../src/protocol/types.js";
import { toQName } from "../../src/protocol/xml/qname.js";
import type { Handler } from "../call.js";
import { expectedFault } from "../faults.js";
import type { ProducerLimits } from "../limits.js";
import { checkBatch, toFailure } from "../management/batch.js";
import { readEvent } from "../markup/event-payload.js";
import { toUpdate } from "../markup/update.js";
import type { PortletWindow } from "../markup/window.js";
import type { Windows } from "../markup/windows.js";

/** Faults that are about the call. While no event has been handled, the consumer can put them right and send it again. */
const OF_THE_CALL = /^(Unsupported|PortletStateChangeRequired$)/;

/** As in a descriptor, a name with no namespace is in the application's default one, unless it is declared so. */
function qualifiedName(name: string, { application, definition }: PortletWindow): string {
  const declared = [...definition.processingEvents, ...application.events.flatMap((event) => event.aliases)];
  if (name.startsWith("{") || declared.some((one) => eventMatches(one, name))) return name;
  return toQName(application.defaultNamespace, name);
}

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

export function handleEvents(
  windows: Windows,
  container: Container,
  limits: Pick<ProducerLimits, "batchSize" | "callSeconds">,
): Handler<"handleEvents"> {
  /** Each event sees the state that those before it left. */
  function deliver(
    window: PortletWindow,
    event: Event,
    state: StateResult | undefined,
    seconds: number,
  ): Promise<StateResult> {
    const invocation = Object.assign(windows.invocationOf(window), {
      event: readEvent({ ...event, name: qualifiedName(event.name, window) }, window.application.events),
    });
    if (state) {
      const publicParameters = new Map([...invocation.publicParameters, ...state.publicParameters]);
      invocation.publicParameters = new Map([...publicParameters].filter(([, values]) => values.length > 0));
      invocation.renderParameters = state.renderParameters;
      invocation.mode = state.mode ?? invocation.mode;
      invocation.windowState = state.windowState ?? invocation.windowState;
    }
    return windows.run(window, container.event(invocation), seconds);
  }

  return async (request, call) => {
    const { events, portletStateChange } = request.eventParams;
    checkBatch(limits, events);
    const window = await windows.open(call, request, request.markupParams, portletStateChange);
    const failedEvents: HandleEventsFailed[] = [];
    const end = performance.now() + limits.callSeconds * 1000;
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
        renderParameters: windows.invocationOf(window).renderParameters,
        publicParameters: new Map(),
        events: [],
      };
      return {
        updateResponse: { ...toUpdate(window, state ?? unchanged), ...(await windows.finish(window)) },
        failedEvents,
      };
    } catch (error) {
      return windows.fail(window, error);
    }
  };
}
