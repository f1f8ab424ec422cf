// A visitor's clone is a copy, so it would never see a later change of the window's defaults. Their row therefore
// notes the defaults that it was copied from, and at their next visit each preference that still has its old
// default gets the new one.
import type { Log } from "../../../src/observe/log.js";
import { SoapFault } from "../../../src/protocol/faults.js";
import type { PortletContext, Property } from "../../../src/protocol/types.js";
import type { RemoteCallOptions, RemoteProducer } from "../../client/remote/index.js";
import { warnOf, type PlacedWindow } from "../model/index.js";
import { DEFAULTS, type Customisation } from "./customisations.js";
import { copyProperties, differingNames, readProperties } from "./properties.js";
import { cloneFrom, resolvePortlet, type ResolvedPortlet } from "./resolve.js";

type Inherited = Pick<Customisation, "inherited" | "inherited_version">;

/** Reading the old defaults, the new ones and the visitor's own, and setting. */
export const CALLS_TO_FOLLOW = 4;
/** Short, because an action's answer waits for it. */
const READ_DEFAULTS_MS = 1500;

function defaultsOf(window: PlacedWindow, { defaults, connection }: ResolvedPortlet): ResolvedPortlet {
  return resolvePortlet(window, { defaults }, connection);
}

export function isBehindDefaults(window: PlacedWindow, portlet: ResolvedPortlet): boolean {
  const { own, stateChange, connection } = portlet;
  if (!own || own.owner === DEFAULTS || stateChange !== "readWrite") return false;
  const isBehind = (own.inherited_version ?? 0) !== (defaultsOf(window, portlet).source?.version ?? 0);
  return isBehind && connection.supports("setPortletProperties");
}

/** What to note with a clone that has just been made of `portlet`. */
export async function inheritedFrom(
  window: PlacedWindow,
  portlet: ResolvedPortlet,
  client: RemoteProducer,
  log: Log,
): Promise<Inherited> {
  const { source, context, connection } = defaultsOf(window, portlet);
  if (!source || !connection.supports("getPortletProperties")) return { inherited: null, inherited_version: null };
  const properties = await readProperties(client, context, { timeoutMs: READ_DEFAULTS_MS }).catch(
    warnOf(log, "could not read a window's defaults"),
  );
  return { inherited: properties ? JSON.stringify(properties) : null, inherited_version: source.version };
}

/** Sets the new defaults on a visitor's clone, and returns what to store. */
export async function passDefaultsOn(
  window: PlacedWindow,
  clone: ResolvedPortlet,
  client: RemoteProducer,
  options: RemoteCallOptions,
  log: Log,
): Promise<Partial<Customisation>> {
  const read = (context: PortletContext): Promise<Property[]> => readProperties(client, context, options);
  const { inherited, portlet: portletHandle } = clone.own!;
  const defaults = defaultsOf(window, clone);
  const inherited_version = defaults.source?.version ?? null;
  try {
    const before = inherited ? (JSON.parse(inherited) as Property[]) : await read({ portletHandle });
    const now = await read(defaults.context);
    const changed = [...differingNames(before, now)];
    const chosen = changed.length ? differingNames(before, await read(clone.context)) : new Set();
    const names = changed.filter((name) => !chosen.has(name));
    const context = await copyProperties(client, clone.context, now, names, options);
    return { ...cloneFrom(context, clone), inherited: JSON.stringify(now), inherited_version };
  } catch (error) {
    if (!(error instanceof SoapFault)) throw error;
    // A producer that refuses would refuse again, so it is not asked until the defaults next change.
    warnOf(log, "the producer refused to pass new defaults on")(error);
    return { inherited_version };
  }
}
