import { WsrpFault } from "../../src/protocol/faults.js";
import { findCaller, tryWrite } from "../access/caller.js";
import { contextOf, offeredPortlet, unknownPortlet } from "../access/portlets.js";
import type { Call, Handler } from "../call.js";
import { forEachItem } from "../management/batch.js";
import { exportContext, exportData, unpack, type PortletState } from "../management/export-format.js";
import { createClones, NO_PREFERENCES, sizeBudget } from "../management/sources.js";
import { MODES } from "../markup/modes.js";
import type { CloneSource } from "../state/clones.js";
import { isSuspended, refreshed } from "../state/lease.js";

/** What an export by reference holds. Like the bytes of one by value, its context is good in any registration. */
async function keptStates(call: Call, reference: string): Promise<PortletState[]> {
  const { exports, now } = call.parts;
  const found = await exports.find(reference);
  if (!found || isSuspended(found, now()))
    throw new WsrpFault("ExportNoLongerValid", "the export was released or has expired");
  const lease = refreshed(found, now());
  if (lease) await tryWrite(call, exports.setLease(reference, lease));
  return JSON.parse(found.portlets) as PortletState[];
}

/** Anyone can write export data, so it may hold only what its sender could have stored in the ordinary way. */
async function checked(call: Call, { portlet, preferences: entries }: PortletState): Promise<CloneSource> {
  const definition = offeredPortlet(call, portlet);
  if (!definition) throw unknownPortlet(portlet);
  const preferences = new Map(entries);
  // Read-only preferences can be changed in a custom mode, such as config, and in no other.
  const hasCustomMode = definition.supports.some(({ modes }) => modes.some((mode) => !MODES.isStandard(mode)));
  await call.parts.container.validatePreferences(portlet, preferences, hasCustomMode ? undefined : NO_PREFERENCES);
  return { portlet, preferences };
}

export const importPortlets: Handler<"importPortlets"> = async (request, call) => {
  const { clones, now } = call.parts;
  const caller = await findCaller(call, request.registrationContext);
  const { reference } = request.importContext?.length ? unpack(exportContext, request.importContext) : {};
  const kept = reference ? await keptStates(call, reference) : [];
  const spend = sizeBudget(call);
  const { done, failed } = await forEachItem(call, request.importPortlet, async (item) => {
    const data = unpack(exportData, item.exportData);
    const state = "index" in data ? data.reference === reference && kept[data.index] : data;
    if (!state) throw new WsrpFault("InconsistentParameters", "the data does not belong to this import context");
    const source = await checked(call, state);
    spend(clones.measure(source.preferences));
    return { ...source, importID: item.importID };
  });
  const created = await createClones(call, caller, done, request.lifetime);
  return {
    importedPortlets: created.map((clone, i) => ({
      importID: done[i]!.importID,
      newPortletContext: contextOf(clone, now()),
    })),
    importFailed: failed.map(({ item, failure }) => ({ ...failure, importID: [item.importID] })),
  };
};
