// Carries a window's defaults from one portal to another: by the producer's export, or else as properties.
import { SoapFault } from "../../../src/protocol/faults.js";
import type { PortletContext, Property } from "../../../src/protocol/types.js";
import type { Database } from "../../../src/store/schema/index.js";
import { UserError } from "../../../src/user-error.js";
import type { RemoteProducer } from "../../client/remote/index.js";
import type { PlacedWindow } from "../model/index.js";
import { DEFAULTS, emptyRow, readRow, replaceRow, type Customisations } from "./customisations.js";
import { renewalOf } from "./leases.js";
import { copyProperties, differingNames, readProperties } from "./properties.js";
import { resolvePortlet } from "./resolve.js";
import type { RetiredClones } from "./retired-clones.js";

/** Plain JSON. It has both forms where the producer offers both, since another producer may refuse the export. */
export interface ExportedDefaults {
  /** In base64. */
  export?: { context?: string; data: string };
  properties?: Property[];
}

export interface PreparedDefaults {
  /** Makes the new clone the window's defaults. */
  write(transaction: Database): Promise<void>;
  /** Call once the transaction has committed. */
  committed(): void;
  /** Call instead if it has not: destroys the new clone. */
  discard(): Promise<void>;
}

const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString("base64");

/** Turns a fault, by which the producer refuses, into no result. Any other error means that we could not ask. */
export function refused(error: unknown): undefined {
  if (error instanceof SoapFault) return undefined;
  throw error;
}

/** Nothing, if the window's defaults are the portlet's own. */
export async function exportDefaults(
  window: PlacedWindow,
  client: RemoteProducer,
  customisations: Customisations,
): Promise<ExportedDefaults | undefined> {
  const own = await customisations.read(window, DEFAULTS);
  if (!own?.handle) return undefined;
  const connection = await client.ready();
  const { context, source } = resolvePortlet(window, { own }, connection);
  if (!source) return undefined;
  const exported: ExportedDefaults = {};
  if (connection.supports("exportPortlets")) {
    const request = { portletContext: [context], exportByValueRequired: true };
    const reply = await client.call("exportPortlets", request).catch(refused);
    const data = reply?.exportedPortlet?.[0]?.exportData;
    if (data)
      exported.export = { data: base64(data), ...(reply.exportContext && { context: base64(reply.exportContext) }) };
  }
  if (connection.supports("getPortletProperties")) {
    exported.properties = await readProperties(client, context).catch(refused);
  }
  if (exported.export || exported.properties) return exported;
  throw new UserError(`the producer ${client.name} gives out neither an export nor the properties of ${window.key}`);
}

async function byImport(
  client: RemoteProducer,
  { export: exported }: ExportedDefaults,
): Promise<PortletContext | undefined> {
  if (!exported || !(await client.ready()).supports("importPortlets")) return undefined;
  const importContext = exported.context === undefined ? undefined : Buffer.from(exported.context, "base64");
  const importPortlet = [{ importID: "defaults", exportData: Buffer.from(exported.data, "base64") }];
  const reply = await client.call("importPortlets", { importContext, importPortlet }).catch(refused);
  return reply?.importedPortlets?.[0]?.newPortletContext;
}

/** Exports list read-only properties too, which a producer would refuse to set even to the value that they have. */
export async function setDifferences(
  client: RemoteProducer,
  clone: PortletContext,
  wanted: Property[],
): Promise<PortletContext> {
  const differing = differingNames(wanted, await readProperties(client, clone));
  const names = [...differing].filter((name) => wanted.some((property) => property.name === name));
  return copyProperties(client, clone, wanted, names);
}

/** Makes a clone from exported defaults, and stores nothing yet. With none, the window goes back to the portlet's. */
export async function prepareDefaults(
  window: PlacedWindow,
  client: RemoteProducer,
  exported: ExportedDefaults | undefined,
  customisations: Customisations,
  retired: RetiredClones,
): Promise<PreparedDefaults> {
  const row = emptyRow(window, DEFAULTS);
  const discard = async (): Promise<void> => {
    if (!row.handle) return;
    // The client may be one that the engine does not know yet, so it is asked first.
    await client.call("destroyPortlets", { portletHandles: [row.handle] }).catch(() => retired.add(row));
  };
  if (exported) {
    const { registrationId: registration } = await client.ready();
    let clone = await byImport(client, exported);
    if (!clone) {
      if (!exported.properties)
        throw new UserError(`the producer ${client.name} refuses the defaults of ${window.key}`);
      const fresh = await client.call("clonePortlet", { portletContext: { portletHandle: row.portlet } });
      Object.assign(row, {
        registration,
        handle: fresh.portletHandle,
        cloned: 1,
        renew_at: renewalOf(fresh.scheduledDestruction),
      });
      clone = await setDifferences(client, fresh, exported.properties).catch(async (error: unknown) => {
        await discard();
        throw error;
      });
    }
    const state = clone.portletState ? Buffer.from(clone.portletState) : null;
    Object.assign(row, { registration, handle: clone.portletHandle, state, cloned: 1 });
    if (clone.scheduledDestruction) Object.assign(row, { renew_at: renewalOf(clone.scheduledDestruction) });
    // The export already has the configured preferences, with whatever a designer changed since.
    if (window.settings.preferences) Object.assign(row, { preferences: JSON.stringify(window.settings.preferences) });
  }
  return {
    async write(transaction) {
      const old = await readRow(transaction, window, DEFAULTS);
      if ((old || row.handle) && !(await replaceRow(transaction, old, row))) {
        throw new UserError(`the defaults of ${window.key} were changed during the import`);
      }
    },
    committed: () => customisations.written(row),
    discard,
  };
}
