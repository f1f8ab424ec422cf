// Which portlet a window calls for a visitor: their own clone, else the window's, else the one that is offered.
import type { PortletContext, StateChange } from "../../../src/protocol/types.js";
import type { Connection } from "../../client/remote/index.js";
import type { PlacedWindow } from "../model/index.js";
import type { Customisation, WindowCustomisations } from "./customisations.js";
import { renewalOf } from "./leases.js";

export interface ResolvedPortlet extends WindowCustomisations {
  /** A clone exists only under the registration that made it, which is this connection's. */
  readonly connection: Connection;
  readonly context: PortletContext;
  readonly stateChange: StateChange;
  /** The customisation that the context comes from. */
  readonly source: Customisation | undefined;
}

export function resolvePortlet(
  { settings }: PlacedWindow,
  { own, defaults }: WindowCustomisations,
  connection: Connection,
): ResolvedPortlet {
  const source = [own, defaults].find((row) => row?.handle && row.registration === connection.registrationId);
  const context = { portletHandle: source?.handle ?? settings.portlet, portletState: source?.state ?? undefined };
  const stateChange = source && source === own && own.cloned ? "readWrite" : "cloneBeforeWrite";
  return { own, defaults, connection, context, stateChange, source };
}

type CloneColumns = Pick<Customisation, "registration" | "handle" | "state" | "cloned"> &
  Partial<Pick<Customisation, "renew_at">>;

/** What to store of a context that a producer has returned, or nothing if it says nothing new. */
export function cloneFrom(returned: PortletContext, sent: ResolvedPortlet): CloneColumns | undefined {
  const isNewHandle = returned.portletHandle !== sent.context.portletHandle;
  const state = returned.portletState && Buffer.from(returned.portletState);
  const isNewState = state !== undefined && !state.equals(sent.context.portletState ?? Buffer.alloc(0));
  if (!returned.portletHandle || (!isNewHandle && !isNewState)) return undefined;
  const isOffered = returned.portletHandle === sent.source?.portlet;
  const cloned = !isOffered && (isNewHandle || sent.stateChange === "readWrite");
  const registration = sent.connection.registrationId;
  const columns = { registration, handle: returned.portletHandle, state: state ?? null, cloned: cloned ? 1 : 0 };
  const renewal = cloned ? renewalOf(returned.scheduledDestruction) : null;
  // A clone keeps its lease when a later reply does not mention it.
  return isNewHandle || renewal ? { ...columns, renew_at: renewal } : columns;
}
