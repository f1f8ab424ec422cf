// Reading and setting the leases of registrations and clones. These work on what is suspended, to let it be renewed.
import type { Lifetime, PortletContext } from "../../src/protocol/types.js";
import type { Callers } from "../access/callers.js";
import type { Portlets } from "../access/portlets.js";
import type { Handlers } from "../call.js";
import { forEachPortlet, type BatchLimits } from "../management/batch.js";
import type { LeasedClones } from "../management/leased-clones.js";
import type { ProducerSettings } from "../settings.js";
import { grantLease, toLifetime } from "../state/lease.js";
import type { Registrations } from "../state/registrations.js";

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

export function lifetimeOperations(
  callers: Callers,
  portlets: Portlets,
  registrations: Registrations,
  clones: LeasedClones,
  leases: ProducerSettings["leases"],
  limits: BatchLimits,
  now: () => number,
): Handlers<"getRegistrationLifetime" | "setRegistrationLifetime" | "getPortletsLifetime" | "setPortletsLifetime"> {
  return {
    async getRegistrationLifetime(request, call) {
      return toLifetime(await callers.findRegistration(call, request.registrationContext), now());
    },

    async setRegistrationLifetime(request, call) {
      const { handle } = await callers.findRegistration(call, request.registrationContext);
      const lease = grantLease(request.lifetime, now(), leases.registrationSeconds);
      await registrations.setLease(handle, lease);
      return toLifetime(lease, now());
    },

    async getPortletsLifetime(request, call) {
      const caller = await callers.find(call, request.registrationContext);
      const { done, failedPortlets } = await forEachPortlet(limits, request.portletContext, async (portletHandle) => {
        if (portlets.offered(call, portletHandle)) return withLifetime({ portletHandle }, now());
        return withLifetime(clones.contextOf(await portlets.findClone(call, caller, portletHandle)), now());
      });
      return { portletLifetime: done, failedPortlets };
    },

    async setPortletsLifetime(request, call) {
      const caller = await callers.find(call, request.registrationContext);
      const lease = clones.grant(request.lifetime);
      const { done, failedPortlets } = await forEachPortlet(limits, request.portletContext, async (handle) => {
        const clone = await portlets.findClone(call, caller, handle);
        return withLifetime(clones.contextOf({ ...clone, ...lease }), now());
      });
      await clones.setLease(
        done.map(({ portletContext }) => portletContext.portletHandle),
        lease,
      );
      return { updatedPortlet: done, failedPortlets };
    },
  };
}
