// The four phases of the lifecycle, each through the portlet's filters.
import { eventMatches } from "../../portlet/event.js";
import { PortletException } from "../../portlet/index.js";
import type * as Api from "../../portlet/index.js";
import type { Done } from "../../portlet/portlet.js";
import { Html } from "../../text/html.js";
import type { PortletSlot } from "../application/portlet-slot.js";
import type { Phase } from "../descriptor/model.js";
import { PortletFailedError } from "../errors.js";
import type * as Host from "../invocation.js";
import { Call } from "./call.js";
import { ClientDataRequest, ResourceRequest } from "./client-data-request.js";
import { RenderResponse, ResourceResponse } from "./mime-response.js";
import { Output } from "./output.js";
import { NO_PARAMETERS } from "./parameters.js";
import { EventRequest, RenderRequest } from "./request.js";
import { StateResponse } from "./state-response.js";
import { WatchedPromise } from "./watched-promise.js";

const METHODS = {
  RENDER_PHASE: "render",
  ACTION_PHASE: "processAction",
  EVENT_PHASE: "processEvent",
  RESOURCE_PHASE: "serveResource",
} as const;

/** Makes the request and the response of a phase, and says how to get the result once the portlet has run. */
type Exchange<R> = (call: Call) => [request: Api.PortletRequest, response: Api.PortletResponse, finish: () => R];

/** Other frameworks show what a handler returns, and here it would be an empty window with no reason given. */
function refuseReturnedMarkup({ slot }: Call, returned: unknown, response: Api.PortletResponse): void {
  if (!(returned instanceof Html) && !(typeof returned === "string" && returned.includes("<"))) return;
  const writer = (response as Partial<Api.MimeResponse>).getWriter?.();
  if (!(writer instanceof Output && writer.isEmpty)) return;
  throw new PortletException(`${slot.definition.name} returned its markup. Pass it to response.write() instead.`);
}

async function pass(
  call: Call,
  portlet: Api.Portlet,
  index: number,
  request: Api.PortletRequest,
  response: Api.PortletResponse,
): Promise<void> {
  const filter = call.slot.filters[call.phase][index];
  if (!filter) {
    const method = (portlet as unknown as Record<string, ((request: unknown, response: unknown) => Done) | undefined>)[
      METHODS[call.phase]
    ];
    if (!method) throw new PortletException(`${call.slot.definition.name} has no ${METHODS[call.phase]} method.`);
    const returned: unknown = await method.call(portlet, request, response);
    return refuseReturnedMarkup(call, returned, response);
  }
  let rest: WatchedPromise | undefined;
  const doFilter: Api.FilterChain["doFilter"] = (nextRequest, nextResponse) =>
    (rest = new WatchedPromise(pass(call, portlet, index + 1, nextRequest, nextResponse)));
  await filter.doFilter(request, response, { doFilter });
  await rest?.settled();
}

/** What the host is told about something thrown. */
async function explain(call: Call, error: unknown): Promise<unknown> {
  const { slot, usedPreferences, usedSignal } = call;
  // The host must not answer while one of its writes is still going on.
  await usedPreferences?.settle().catch(() => {});
  const cause = error instanceof PortletException ? error.cause : undefined;
  for (const own of [error, cause]) if (usedPreferences?.hostErrors.has(own)) return own;
  // The host has given up on this call, and it was right of the portlet to stop.
  if (usedSignal?.aborted && (error === usedSignal.reason || (error as Error | undefined)?.name === "AbortError")) {
    return new PortletFailedError(slot.definition.handle, error);
  }
  const failure = slot.requestFailure(error, METHODS[call.phase], call.invocation.logFields);
  try {
    failure.session = call.usedSession?.finish();
  } catch {
    // The session cannot be stored either. The first failure is the one that was logged, and the session stays as it was.
  }
  return failure;
}

async function run<R extends Host.Result>(
  slot: PortletSlot,
  invocation: Host.Invocation,
  phase: Phase,
  exchange: Exchange<R>,
): Promise<R> {
  const call = new Call(slot, invocation, phase);
  slot.enter();
  try {
    const portlet = await slot.instance();
    try {
      const [request, response, finish] = exchange(call);
      await pass(call, portlet, 0, request, response);
      await call.usedPreferences?.settle();
      const result = finish();
      result.session = call.usedSession?.finish();
      return result;
    } catch (error) {
      throw await explain(call, error);
    }
  } finally {
    call.ended = true;
    slot.leave();
  }
}

export function render(slot: PortletSlot, invocation: Host.RenderInvocation): Promise<Host.RenderResult> {
  return run(slot, invocation, "RENDER_PHASE", (call) => {
    const response = new RenderResponse(call);
    return [new RenderRequest(call, invocation), response, () => response.finish(invocation.etag)];
  });
}

export function resource(slot: PortletSlot, invocation: Host.ResourceInvocation): Promise<Host.ResourceResult> {
  return run(slot, invocation, "RESOURCE_PHASE", (call) => {
    const response = new ResourceResponse(call);
    return [new ResourceRequest(call, invocation), response, () => response.finish(invocation.etag)];
  });
}

export function action(slot: PortletSlot, invocation: Host.ActionInvocation): Promise<Host.ActionResult> {
  return run(slot, invocation, "ACTION_PHASE", (call) => {
    const response = new StateResponse(call);
    return [new ClientDataRequest(call, invocation), response, () => response.finish()];
  });
}

/** The name under which the portlet takes an event: its own, or the one that it is an alias of. */
function declaredName(slot: PortletSlot, name: string): string | undefined {
  const takes = (event: string): boolean =>
    slot.definition.processingEvents.some((declared) => eventMatches(declared, event));
  if (takes(name)) return name;
  const { events } = slot.application.definition;
  return events.find((event) => takes(event.name) && event.aliases.some((alias) => eventMatches(alias, name)))?.name;
}

export async function event(slot: PortletSlot, invocation: Host.EventInvocation): Promise<Host.StateResult> {
  const name = declaredName(slot, invocation.event.name);
  if (!name) {
    const fields = {
      ...invocation.logFields,
      portlet: slot.definition.handle,
      event: invocation.event.name.slice(0, 300),
    };
    slot.application.log.warn(
      fields,
      "an event was passed over, as the portlet has no such supported-processing-event",
    );
    return { renderParameters: invocation.renderParameters, publicParameters: NO_PARAMETERS, events: [] };
  }
  return run(slot, invocation, "EVENT_PHASE", (call) => {
    const response = new StateResponse(call);
    return [new EventRequest(call, { name, value: invocation.event.value }), response, () => response.finish()];
  });
}
