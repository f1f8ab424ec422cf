// Reading and setting the leases of registrations and clones. These work on what is suspended, to let it be renewed.
import type { Lifetime, PortletContext } from "../../src/protocol/types.js";
import { findCaller, findRegistration } from "../access/caller.js";
import { contextOf, findClone, offeredPortlet } from "../access/portlets.js";
import type { Handler } from "../call.js";
import { forEachPortlet } from "../management/batch.js";
import { grantLease, toLifetime } from "../state/lease.js";

const NEVER = Date.UTC(9999, 11, 31);

/** The schema has no way to say here that a portlet never ends. */
function withLifetime(
  portletContext: PortletContext,
  now: number,
): { portletContext: PortletContext; scheduledDestruction: Lifetime } {
  const scheduledDestruction =
    portletContext.scheduledDestruction ?? toLifetime({ expires_at: NEVER, refresh_seconds: null }, now)!;
  return { portletContext, scheduledDestruction };
}

export const getRegistrationLifetime: Handler<"getRegistrationLifetime"> = async (request, call) =>
  toLifetime(await findRegistration(call, request.registrationContext), call.parts.now());

export const setRegistrationLifetime: Handler<"setRegistrationLifetime"> = async (request, call) => {
  const { registrations, settings, now } = call.parts;
  const { handle } = await findRegistration(call, request.registrationContext);
  const lease = grantLease(request.lifetime, now(), settings.leases.registrationSeconds);
  await registrations.setLease(handle, lease);
  return toLifetime(lease, now());
};

export const getPortletsLifetime: Handler<"getPortletsLifetime"> = async (request, call) => {
  const { now } = call.parts;
  const caller = await findCaller(call, request.registrationContext);
  const { done, failedPortlets } = await forEachPortlet(call, request.portletContext, async (portletHandle) => {
    if (offeredPortlet(call, portletHandle)) return withLifetime({ portletHandle }, now());
    return withLifetime(contextOf(await findClone(call, caller, portletHandle), now()), now());
  });
  return { portletLifetime: done, failedPortlets };
};

export const setPortletsLifetime: Handler<"setPortletsLifetime"> = async (request, call) => {
  const { clones, settings, now } = call.parts;
  const caller = await findCaller(call, request.registrationContext);
  const lease = grantLease(request.lifetime, now(), settings.leases.cloneSeconds);
  const { done, failedPortlets } = await forEachPortlet(call, request.portletContext, async (handle) => {
    const clone = await findClone(call, caller, handle);
    return withLifetime(contextOf({ ...clone, ...lease }, now()), now());
  });
  await clones.setLease(
    done.map(({ portletContext }) => portletContext.portletHandle),
    lease,
  );
  return { updatedPortlet: done, failedPortlets };
};
