// A visitor's clone is a copy, so it would never see a later change of the window's defaults. Their row therefore
// notes the defaults that it was copied from, and at their next visit each preference that still has its old
// default gets the new one.
import { SoapFault } from "../../../src/protocol/faults.js";
import type { PortletContext, Property } from "../../../src/protocol/types.js";
import { rowsOf } from "../page-request.js";
import { timeoutOf, type WindowCall } from "../window-call.js";
import type { Customisation } from "./customisations.js";
import { copyProperties, differingNames, readProperties } from "./properties.js";
import { cloneFrom, resolvePortlet, type Resolved } from "./resolve.js";

type Inherited = Pick<Customisation, "inherited" | "inherited_version">;

/** Reading the old defaults, the new ones and the visitor's own, and setting. */
const CALLS = 4;
/** It holds up an action's answer. */
const NOTING_MS = 1500;

function defaultsOf({ rows, window, connection }: WindowCall): Resolved {
  return resolvePortlet({ own: undefined, below: rows.below }, window.settings.portlet, connection.registrationId);
}

export function isBehindDefaults(call: WindowCall): boolean {
  if (call.resolved.stateChange !== "readWrite" || call.request.options.editDefaults) return false;
  const isBehind = (call.rows.own!.inherited_version ?? 0) !== (defaultsOf(call).source?.version ?? 0);
  return isBehind && call.connection.supports("setPortletProperties");
}

/** What to note with a clone that has just been made of the call's portlet. */
export async function inheritedBy(call: WindowCall): Promise<Inherited> {
  const { source, context } = defaultsOf(call);
  if (!source || !call.connection.supports("getPortletProperties")) return { inherited: null, inherited_version: null };
  const properties = await readProperties(call.producer.client, context, { timeoutMs: NOTING_MS }).catch(
    call.request.warnOf("could not read a window's defaults"),
  );
  return { inherited: properties ? JSON.stringify(properties) : null, inherited_version: source.version };
}

async function catchUp(call: WindowCall): Promise<void> {
  const { request, window, resolved, connection } = call;
  const { client } = call.producer;
  const own = call.rows.own!;
  const options = { timeoutMs: timeoutOf(window, call.producer), userName: request.visitor.userName };
  const read = (context: PortletContext): Promise<Property[]> => readProperties(client, context, options);
  const defaults = defaultsOf(call);
  let news: Partial<Customisation> = {};
  try {
    const before = own.inherited
      ? (JSON.parse(own.inherited) as Property[])
      : await read({ portletHandle: own.portlet });
    const now = await read(defaults.context);
    const changed = [...differingNames(before, now)];
    const chosen = changed.length ? differingNames(before, await read(resolved.context)) : new Set();
    const context = await copyProperties(
      client,
      resolved.context,
      now,
      changed.filter((name) => !chosen.has(name)),
      options,
    );
    news = { ...cloneFrom(context, resolved, connection.registrationId), inherited: JSON.stringify(now) };
  } catch (error) {
    // A producer that refuses would refuse again, so it is not asked until the defaults next change.
    if (!(error instanceof SoapFault)) throw error;
    request.warnOf("the producer refused to pass new defaults on")(error);
  }
  await request.parts.customisations.update(window, own.owner, (row) =>
    row.handle === own.handle ? { ...row, ...news, inherited_version: defaults.source?.version ?? null } : undefined,
  );
}

export function followDefaults(call: WindowCall): Promise<void> {
  const { request, window, producer } = call;
  return request.parts.turns.take(`${window.key} ${request.owner}`, CALLS * timeoutOf(window, producer), async () => {
    const current = call.withRows(rowsOf(await request.loadRows(), window));
    if (isBehindDefaults(current)) await catchUp(current);
  });
}
