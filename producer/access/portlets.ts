// Which portlets a call may reach.
import type { PortletDefinition } from "../../src/container/definitions.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import { quoted } from "../../src/protocol/message-error.js";
import type { PortletContext } from "../../src/protocol/types.js";
import type { Call } from "../call.js";
import type { Clone } from "../state/clones.js";
import { isPurged, isSuspended, refreshed, toLifetime } from "../state/lease.js";
import type { Account } from "./authenticator.js";
import { tryWrite, type Caller } from "./caller.js";

/** An offered portlet, or a clone of one. */
export interface Portlet {
  definition: PortletDefinition;
  clone: Clone | undefined;
}

export function mayUse(account: Account | undefined, application: string): boolean {
  return account?.applications?.includes(application) ?? true;
}

export function isOffered(call: Call, definition: PortletDefinition): boolean {
  const { application } = definition;
  const inService = (call.application ?? application) === application;
  return inService && mayUse(call.account, application) && (call.version === 2 || !definition.needsVersion2);
}

export function offeredPortlet(call: Call, handle: string): PortletDefinition | undefined {
  const definition = call.parts.container.catalog.portlets.get(handle);
  return definition && isOffered(call, definition) ? definition : undefined;
}

export function unknownPortlet(handle: string): WsrpFault {
  return new WsrpFault("InvalidHandle", `there is no portlet ${quoted(handle)} for this consumer`);
}

/** One of the caller's clones, even if it is suspended or its application is not deployed just now. */
export async function findClone(call: Call, { owner }: Caller, handle: string): Promise<Clone> {
  const { clones, settings, now } = call.parts;
  if (offeredPortlet(call, handle)) {
    throw new WsrpFault("InconsistentParameters", `${quoted(handle)} is offered to every consumer; use a clone of it`);
  }
  const clone = await clones.find(owner, handle);
  if (!clone || isPurged(clone, now(), settings.leases.suspendedSeconds)) throw unknownPortlet(handle);
  return clone;
}

/** The portlet for an ordinary operation. This counts as a use of a clone. */
export async function findPortlet(call: Call, caller: Caller, handle: string): Promise<Portlet> {
  const offered = offeredPortlet(call, handle);
  if (offered) return { definition: offered, clone: undefined };
  const { clones, now } = call.parts;
  const clone = await findClone(call, caller, handle);
  const definition = offeredPortlet(call, clone.portlet);
  // Not InvalidHandle, on which a consumer would forget the clone: its application may come back.
  if (!definition) throw new WsrpFault("OperationFailed", `the portlet ${clone.portlet} is not offered here now`);
  if (isSuspended(clone, now())) {
    throw new WsrpFault("ResourceSuspended", "the portlet's lease has run out; renew it with setPortletsLifetime");
  }
  const lease = refreshed(clone, now());
  if (lease) await tryWrite(call, clones.setLease([handle], lease));
  return { definition, clone: lease ? { ...clone, ...lease } : clone };
}

export function contextOf(clone: Clone, now: number): PortletContext {
  return { portletHandle: clone.handle, scheduledDestruction: toLifetime(clone, now) };
}
