// The state of portlets that are about to be cloned, copied or exported.
import { WsrpFault } from "../../src/protocol/faults.js";
import type { FailedPortlets, Lifetime, PortletContext } from "../../src/protocol/types.js";
import type { Caller } from "../access/caller.js";
import { findPortlet, type Portlet } from "../access/portlets.js";
import type { Call } from "../call.js";
import type { Clone, CloneSource, Preferences } from "../state/clones.js";
import { grantLease } from "../state/lease.js";
import { forEachPortlet } from "./batch.js";

export const NO_PREFERENCES: Preferences = new Map();

export function sourceOf({ definition, clone }: Portlet): CloneSource {
  return { portlet: definition.handle, preferences: clone?.preferences ?? NO_PREFERENCES };
}

/** A check that what one call gathers stays within `exportBytes`, since a short request can name a great deal. */
export function sizeBudget(call: Call): (bytes: number) => void {
  const { exportBytes } = call.parts.limits;
  let total = 0;
  return (bytes) => {
    if (total + bytes <= exportBytes) return void (total += bytes);
    throw new WsrpFault("OperationFailed", `one call may move ${exportBytes} bytes; ask for fewer portlets at once`);
  };
}

export function gatherSources(
  call: Call,
  caller: Caller,
  contexts: PortletContext[],
): Promise<{ done: (CloneSource & { handle: string })[]; failedPortlets: FailedPortlets[] }> {
  const spend = sizeBudget(call);
  return forEachPortlet(call, contexts, async (handle) => {
    const portlet = await findPortlet(call, caller, handle);
    spend(portlet.clone?.size ?? 0);
    return { ...sourceOf(portlet), handle };
  });
}

export function createClones(
  call: Call,
  { owner }: Caller,
  sources: CloneSource[],
  lifetime?: Lifetime,
): Promise<Clone[]> {
  const { clones, settings, now } = call.parts;
  return clones.create(owner, sources, grantLease(lifetime, now(), settings.leases.cloneSeconds));
}
