// Gives a window's shared clone the `preferences` of its settings, the first time that it is used after they change.
import type { PortletContext, Property, PropertyDescription } from "../../../src/protocol/types.js";
import { encodeLocalName, splitQName } from "../../../src/protocol/xml/qname.js";
import type { Connection, RemoteProducer } from "../../client/remote/index.js";
import type { PlacedWindow } from "../model/index.js";
import { DEFAULTS, type Customisation, type Customisations } from "./customisations.js";
import { renewalOf } from "./leases.js";
import type { WindowLocks } from "./window-locks.js";

type Preferences = Record<string, string[]>;

/** Cloning, reading the descriptions and setting the properties. */
const CALLS = 3;

export function needsConfiguring({ settings }: PlacedWindow, row: Customisation | undefined, on: Connection): boolean {
  if (!settings.preferences && !row?.preferences) return false;
  return row?.preferences !== JSON.stringify(settings.preferences ?? {}) || row.registration !== on.registrationId;
}

/** Property names are qualified, and an operator knows only the local part. */
function qualify(name: string, described: PropertyDescription[]): string {
  const local = name.startsWith("{") ? undefined : encodeLocalName(name);
  return described.find((it) => splitQName(it.name).local === local)?.name ?? local ?? name;
}

async function configure(window: PlacedWindow, client: RemoteProducer, customisations: Customisations): Promise<void> {
  const connection = await client.ready();
  const row = await customisations.read(window, DEFAULTS);
  const save = (columns: Partial<Customisation>): Promise<void> =>
    customisations.update(window, DEFAULTS, (current) => ({ ...current, ...columns }));
  if (!needsConfiguring(window, row, connection)) return;

  const registration = connection.registrationId;
  const hasClone = row?.cloned && row.registration === registration;
  const portletContext: PortletContext = hasClone
    ? { portletHandle: row.handle!, portletState: row.state ?? undefined }
    : await client.call("clonePortlet", { portletContext: { portletHandle: window.settings.portlet } });
  const state = portletContext.portletState ? Buffer.from(portletContext.portletState) : null;
  if (!hasClone) {
    const lease = { renew_at: renewalOf(portletContext.scheduledDestruction) };
    await save({ registration, handle: portletContext.portletHandle, state, cloned: 1, preferences: null, ...lease });
  }

  const wanted = window.settings.preferences ?? {};
  const before = (hasClone && row.preferences ? JSON.parse(row.preferences) : {}) as Preferences;
  const { modelDescription } = await client.call("getPortletPropertyDescription", { portletContext });
  const described = modelDescription?.propertyDescriptions ?? [];
  const properties = Object.entries(wanted).flatMap(([name, values]) =>
    values.map((stringValue): Property => ({ name: qualify(name, described), stringValue })),
  );
  const dropped = Object.keys(before).filter((name) => !Object.hasOwn(wanted, name));
  const propertyList = { properties, resetProperties: dropped.map((name) => ({ name: qualify(name, described) })) };
  const changed = await client.call("setPortletProperties", { portletContext, propertyList });
  const newState = changed.portletState ? Buffer.from(changed.portletState) : state;
  await save({ handle: changed.portletHandle, state: newState, preferences: JSON.stringify(wanted) });
}

export class ConfiguredDefaults {
  readonly #running = new Map<string, Promise<void>>();

  constructor(
    private readonly customisations: Customisations,
    private readonly locks: WindowLocks,
  ) {}

  /** Requests that come meanwhile wait for the same work. */
  apply(window: PlacedWindow, client: RemoteProducer): Promise<void> {
    let running = this.#running.get(window.key);
    if (!running) {
      const timeoutMs = CALLS * client.settings.timeoutSeconds * 1000;
      running = this.locks
        .hold(window, DEFAULTS, timeoutMs, () => configure(window, client, this.customisations))
        .finally(() => this.#running.delete(window.key));
      this.#running.set(window.key, running);
    }
    return running;
  }
}
