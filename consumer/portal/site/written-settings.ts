// From checked settings back to what a person would write: without the values that are defaults anyway.
import { isDeepStrictEqual } from "node:util";
import { isHostWindow, producerSettings } from "../../page/model/index.js";
import { isSettingsGroup, type NamedSettings, type WrittenSettings } from "./setting-paths.js";
import { portalPageSettings, type PortalPage } from "./settings.js";
import type { SiteProducer } from "./snapshot.js";

function without(settings: WrittenSettings, defaults: WrittenSettings): WrittenSettings {
  const differing = Object.entries(settings).filter(
    ([key, value]) => value !== undefined && !(Object.hasOwn(defaults, key) && isDeepStrictEqual(value, defaults[key])),
  );
  return Object.fromEntries(
    differing.map(([key, value]) => [
      key,
      isSettingsGroup(value) && isSettingsGroup(defaults[key]) ? without(value, defaults[key]) : value,
    ]),
  );
}

export function writtenPage({ key: _, ...page }: PortalPage): NamedSettings {
  const { name } = page;
  const columns = page.columns.map((column) =>
    column.map((window) => (isHostWindow(window) ? { ...window, producer: undefined, portlet: undefined } : window)),
  );
  return {
    name,
    ...without(JSON.parse(JSON.stringify({ ...page, columns })) as WrittenSettings, portalPageSettings.parse({ name })),
  };
}

export function writtenProducer({ name, settings, stored }: SiteProducer): NamedSettings {
  if (stored) return stored.written;
  const { wsdl } = settings!;
  return { name, wsdl, ...without(settings!, producerSettings.parse({ name, wsdl })) };
}
