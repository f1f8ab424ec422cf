import type { Container } from "../../src/container/host.js";
import type { Log } from "../../src/observe/log.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import type { Callers } from "../access/callers.js";
import { unknownPortlet, type Portlets } from "../access/portlets.js";
import type { Call, Handler } from "../call.js";
import { forEachItem } from "../management/batch.js";
import { exportContext, exportData, unpack, type PortletState } from "../management/export-format.js";
import type { LeasedClones } from "../management/leased-clones.js";
import { NO_PREFERENCES, sizeBudget, type TransferLimits } from "../management/sources.js";
import { MODES } from "../markup/modes.js";
import type { CloneSource } from "../state/clones.js";
import type { Exports } from "../state/exports.js";
import { isSuspended, refreshed } from "../state/lease.js";
import { tryWrite } from "../state/try-write.js";

export function importPortlets(
  callers: Callers,
  portlets: Portlets,
  clones: LeasedClones,
  exports: Exports,
  container: Container,
  limits: TransferLimits,
  now: () => number,
  log: Log,
): Handler<"importPortlets"> {
  /** What an export by reference holds. Like the bytes of one by value, its context is good in any registration. */
  async function keptStates(call: Call, reference: string): Promise<PortletState[]> {
    const found = await exports.find(reference);
    if (!found || isSuspended(found, now()))
      throw new WsrpFault("ExportNoLongerValid", "the export was released or has expired");
    const lease = refreshed(found, now());
    if (lease) await tryWrite(exports.setLease(reference, lease), log, call.request);
    return JSON.parse(found.portlets) as PortletState[];
  }

  /** Anyone can write export data, so it may hold only what its sender could have stored in the ordinary way. */
  async function checked(call: Call, { portlet, preferences: entries }: PortletState): Promise<CloneSource> {
    const definition = portlets.offered(call, portlet);
    if (!definition) throw unknownPortlet(portlet);
    const preferences = new Map(entries);
    // Read-only preferences can be changed in a custom mode, such as config, and in no other.
    const hasCustomMode = definition.supports.some(({ modes }) => modes.some((mode) => !MODES.isStandard(mode)));
    await container.validatePreferences(portlet, preferences, hasCustomMode ? undefined : NO_PREFERENCES);
    return { portlet, preferences };
  }

  return async (request, call) => {
    const caller = await callers.find(call, request.registrationContext);
    const { reference } = request.importContext?.length ? unpack(exportContext, request.importContext) : {};
    const kept = reference ? await keptStates(call, reference) : [];
    const spend = sizeBudget(limits);
    const { done, failed } = await forEachItem(limits, request.importPortlet, async (item) => {
      const data = unpack(exportData, item.exportData);
      const state = "index" in data ? data.reference === reference && kept[data.index] : data;
      if (!state) throw new WsrpFault("InconsistentParameters", "the data does not belong to this import context");
      const source = await checked(call, state);
      spend(clones.measure(source.preferences));
      return { ...source, importID: item.importID };
    });
    const created = await clones.create(caller, done, request.lifetime);
    return {
      importedPortlets: created.map((clone, i) => ({
        importID: done[i]!.importID,
        newPortletContext: clones.contextOf(clone),
      })),
      importFailed: failed.map(({ item, failure }) => ({ ...failure, importID: [item.importID] })),
    };
  };
}
