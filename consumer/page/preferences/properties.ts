// Reads, compares and changes a portlet's preferences through the portlet management port.
import type { PortletContext, Property } from "../../../src/protocol/types.js";
import type { RemoteCallOptions, RemoteProducer } from "../../client/remote/index.js";

export async function readProperties(
  client: RemoteProducer,
  portletContext: PortletContext,
  options?: RemoteCallOptions,
): Promise<Property[]> {
  return (await client.call("getPortletProperties", { portletContext }, options)).properties ?? [];
}

function valuesByName(list: Property[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const { name, stringValue, any } of list)
    values.set(name, (values.get(name) ?? "") + JSON.stringify([stringValue, any]));
  return values;
}

/** The names that have other values in one list than in the other, or are in only one. */
export function differingNames(one: Property[], other: Property[]): Set<string> {
  const [a, b] = [valuesByName(one), valuesByName(other)];
  return new Set([...a.keys(), ...b.keys()].filter((name) => a.get(name) !== b.get(name)));
}

/** Gives `names` the values that they have in `source`, and resets those that have none there. */
export async function copyProperties(
  client: RemoteProducer,
  portletContext: PortletContext,
  source: Property[],
  names: string[],
  options?: RemoteCallOptions,
): Promise<PortletContext> {
  if (names.length === 0) return portletContext;
  const properties = source.filter(({ name }) => names.includes(name));
  const resetProperties = names.filter((name) => !properties.some((it) => it.name === name)).map((name) => ({ name }));
  const changed = await client.call(
    "setPortletProperties",
    { portletContext, propertyList: { properties, resetProperties } },
    options,
  );
  return { ...changed, portletState: changed.portletState ?? portletContext.portletState };
}
