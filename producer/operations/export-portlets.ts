import { WsrpFault } from "../../src/protocol/faults.js";
import type { Callers } from "../access/callers.js";
import type { Handlers } from "../call.js";
import { exportContext, pack, toPortletState, unpack } from "../management/export-format.js";
import type { Sources } from "../management/sources.js";
import type { ProducerSettings } from "../settings.js";
import type { Exports } from "../state/exports.js";
import { grantLease, isPurged, toLifetime } from "../state/lease.js";

export function exportOperations(
  callers: Callers,
  sources: Sources,
  exports: Exports,
  leases: ProducerSettings["leases"],
  now: () => number,
): Handlers<"exportPortlets" | "releaseExport" | "setExportLifetime"> {
  return {
    /** By reference when the consumer proposes a lifetime and allows it. Otherwise by value, which stores nothing. */
    async exportPortlets(request, call) {
      const caller = await callers.find(call, request.registrationContext);
      const { done, failedPortlets } = await sources.gather(call, caller, request.portletContext);
      const { terminationTime, refreshDuration } = request.lifetime ?? {};
      if (request.exportByValueRequired || !(terminationTime ?? refreshDuration) || done.length === 0) {
        const exportedPortlet = done.map((source) => ({
          portletHandle: source.handle,
          exportData: pack(toPortletState(source)),
        }));
        return { exportContext: pack({}), exportedPortlet, failedPortlets };
      }
      const lease = grantLease(request.lifetime, now(), leases.exportSeconds);
      const reference = await exports.create(caller.owner, JSON.stringify(done.map(toPortletState)), lease);
      return {
        exportContext: pack({ reference }),
        exportedPortlet: done.map(({ handle }, index) => ({
          portletHandle: handle,
          exportData: pack({ reference, index }),
        })),
        failedPortlets,
        lifetime: toLifetime(lease, now()),
      };
    },

    /** Declares no faults, so what is unknown or another's is passed over. */
    async releaseExport(request, call) {
      try {
        const { owner } = await callers.find(call, request.registrationContext);
        const { reference } = unpack(exportContext, request.exportContext);
        if (reference) await exports.release(owner, reference);
      } catch (error) {
        if (!(error instanceof WsrpFault)) throw error;
      }
      return {};
    },

    async setExportLifetime(request, call) {
      const { owner } = await callers.find(call, request.registrationContext);
      const { reference } = unpack(exportContext, request.exportContext);
      if (!reference) return undefined; // An export by value never ends.
      const found = await exports.find(reference);
      if (found?.owner !== owner || isPurged(found, now(), leases.suspendedSeconds)) {
        throw new WsrpFault("InvalidHandle", "the export is not known, or has ended");
      }
      const lease = grantLease(request.lifetime, now(), leases.exportSeconds);
      await exports.setLease(reference, lease);
      return toLifetime(lease, now());
    },
  };
}
