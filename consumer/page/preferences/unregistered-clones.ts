// A clone that was made with no registration is out of reach once the portal has one. So at its owner's next visit it
// is read as it was made, with no registration, and made again under the registration. The old one is left alone.
import { SoapFault, WsrpFault } from "../../../src/protocol/faults.js";
import type { PortletContext } from "../../../src/protocol/types.js";
import type { Connection, RemoteProducer } from "../../client/remote/index.js";
import { NO_CLONE, type Customisation } from "./customisations.js";
import { renewalOf } from "./leases.js";
import { refused, setDifferences } from "./transfer.js";

/** Exporting and importing; then reading, cloning, reading the new clone and setting. */
export const CALLS_TO_MOVE = 6;

export function needsMoving(row: Customisation | undefined, connection: Connection): row is Customisation {
  const isReachable = !connection.description.requiresRegistration;
  return row?.registration === "" && row.handle !== null && connection.registrationId !== "" && isReachable;
}

async function byExport(
  portletContext: PortletContext,
  connection: Connection,
  client: RemoteProducer,
): Promise<PortletContext | undefined> {
  if (!connection.supports("exportPortlets")) return undefined;
  const exported = await connection.channel.send("exportPortlets", {
    portletContext: [portletContext],
    exportByValueRequired: true,
  });
  const exportData = exported.exportedPortlet?.[0]?.exportData;
  if (!exportData) return undefined;
  const request = { importContext: exported.exportContext, importPortlet: [{ importID: "moved", exportData }] };
  return (await client.call("importPortlets", request)).importedPortlets?.[0]?.newPortletContext;
}

async function byProperties(
  portletContext: PortletContext,
  offered: PortletContext,
  connection: Connection,
  client: RemoteProducer,
): Promise<PortletContext> {
  const { properties = [] } = await connection.channel.send("getPortletProperties", { portletContext });
  const fresh = await client.call("clonePortlet", { portletContext: offered });
  try {
    return { ...fresh, ...(await setDifferences(client, fresh, properties)) };
  } catch (error) {
    await client.call("destroyPortlets", { portletHandles: [fresh.portletHandle] }).catch(() => {});
    throw error;
  }
}

/** What to store in the row, or nothing if the producer has no way to do it. Rejects after a failure that may pass. */
export async function moveToRegistration(
  row: Customisation,
  connection: Connection,
  client: RemoteProducer,
): Promise<Partial<Customisation> | undefined> {
  const registration = connection.registrationId;
  // Nothing can be copied, but such a producer seldom ties its handles and states to a registration.
  if (!connection.supports("getPortletProperties")) return { registration };
  const old = { portletHandle: row.handle!, portletState: row.state ?? undefined };
  const offered = { portletHandle: row.portlet };
  try {
    const clone =
      (await byExport(old, connection, client).catch(refused)) ??
      (await byProperties(old, offered, connection, client));
    const state = clone.portletState ? Buffer.from(clone.portletState) : null;
    const cloned = Number(clone.portletHandle !== row.portlet);
    return {
      registration,
      handle: clone.portletHandle,
      state,
      cloned,
      renew_at: renewalOf(clone.scheduledDestruction),
    };
  } catch (error) {
    if (!(error instanceof SoapFault)) throw error;
    // If the offered portlet's properties cannot be read either, the fault says nothing of this clone.
    const answers = await connection.channel.send("getPortletProperties", { portletContext: offered }).catch(refused);
    const fault = error instanceof WsrpFault ? error.fault : "OperationFailed";
    if (answers && fault === "InvalidHandle") return { ...NO_CLONE, preferences: null };
    if (answers && /^(OperationFailed|TooBusy|TooManyRequests)$/.test(fault)) throw error;
    return undefined;
  }
}
