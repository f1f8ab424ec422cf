import { WsrpFault } from "../../src/protocol/faults.js";
import { findCaller } from "../access/caller.js";
import type { Handler } from "../call.js";
import { exportContext, pack, toPortletState, unpack } from "../management/export-format.js";
import { gatherSources } from "../management/sources.js";
import { grantLease, isPurged, toLifetime } from "../state/lease.js";

/** By reference when the consumer proposes a lifetime and allows it. Otherwise by value, which stores nothing. */
export const exportPortlets: Handler<"exportPortlets"> = async (request, call) => {
  const { exports, settings, now } = call.parts;
  const caller = await findCaller(call, request.registrationContext);
  const { done, failedPortlets } = await gatherSources(call, caller, request.portletContext);
  const { terminationTime, refreshDuration } = request.lifetime ?? {};
  if (request.exportByValueRequired || !(terminationTime ?? refreshDuration) || done.length === 0) {
    const exportedPortlet = done.map((source) => ({
      portletHandle: source.handle,
      exportData: pack(toPortletState(source)),
    }));
    return { exportContext: pack({}), exportedPortlet, failedPortlets };
  }
  const lease = grantLease(request.lifetime, now(), settings.leases.exportSeconds);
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
};

/** Declares no faults, so what is unknown or another's is passed over. */
export const releaseExport: Handler<"releaseExport"> = async (request, call) => {
  try {
    const { owner } = await findCaller(call, request.registrationContext);
    const { reference } = unpack(exportContext, request.exportContext);
    if (reference) await call.parts.exports.release(owner, reference);
  } catch (error) {
    if (!(error instanceof WsrpFault)) throw error;
  }
  return {};
};

export const setExportLifetime: Handler<"setExportLifetime"> = async (request, call) => {
  const { exports, settings, now } = call.parts;
  const { owner } = await findCaller(call, request.registrationContext);
  const { reference } = unpack(exportContext, request.exportContext);
  if (!reference) return undefined; // An export by value never ends.
  const found = await exports.find(reference);
  if (found?.owner !== owner || isPurged(found, now(), settings.leases.suspendedSeconds)) {
    throw new WsrpFault("InvalidHandle", "the export is not known, or has ended");
  }
  const lease = grantLease(request.lifetime, now(), settings.leases.exportSeconds);
  await exports.setLease(reference, lease);
  return toLifetime(lease, now());
};
