// Which portlet a window calls for a visitor: their own clone, else the window's, else the one that is offered.
import type { PortletContext, StateChange } from "../../../src/protocol/types.js";
import type { Customisation } from "./customisations.js";
import { renewalOf } from "./leases.js";

export interface WindowRows {
  /** The row that this request may change: the visitor's, or when editing defaults, the window's. */
  own: Customisation | undefined;
  /** What that row stands on. */
  below: Customisation | undefined;
}

export interface Resolved {
  context: PortletContext;
  stateChange: StateChange;
  /** The row that the context comes from. */
  source: Customisation | undefined;
}

export function resolvePortlet({ own, below }: WindowRows, offered: string, registrationId: string): Resolved {
  const usable = (row: Customisation | undefined): boolean =>
    Boolean(row?.handle) && row!.registration === registrationId;
  const source = usable(own) ? own : usable(below) ? below : undefined;
  return {
    context: { portletHandle: source?.handle ?? offered, portletState: source?.state ?? undefined },
    stateChange: source && source === own && own.cloned ? "readWrite" : "cloneBeforeWrite",
    source,
  };
}

export type CloneColumns = Pick<Customisation, "registration" | "handle" | "state" | "cloned"> &
  Partial<Pick<Customisation, "renew_at">>;

/** What to store of a context that a producer has returned, or nothing if it says nothing new. */
export function cloneFrom(returned: PortletContext, sent: Resolved, registration: string): CloneColumns | undefined {
  const isNewHandle = returned.portletHandle !== sent.context.portletHandle;
  const state = returned.portletState && Buffer.from(returned.portletState);
  const isNewState = state !== undefined && !state.equals(sent.context.portletState ?? Buffer.alloc(0));
  if (!returned.portletHandle || (!isNewHandle && !isNewState)) return undefined;
  const isOffered = returned.portletHandle === sent.source?.portlet;
  const cloned = !isOffered && (isNewHandle || sent.stateChange === "readWrite");
  const columns = { registration, handle: returned.portletHandle, state: state ?? null, cloned: cloned ? 1 : 0 };
  const renewal = cloned ? renewalOf(returned.scheduledDestruction) : null;
  // A clone keeps its lease when a later reply does not mention it.
  return isNewHandle || renewal ? { ...columns, renew_at: renewal } : columns;
}
