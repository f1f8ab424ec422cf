// From checked settings back to what a person would write: without the values that are defaults anyway.
import { isDeepStrictEqual } from "node:util";
import { producerSettings } from "../../../page/producer-settings.js";
import { portalPageSettings, type PortalPage } from "../../settings.js";
import { isWritten, type Written } from "./paths.js";
import type { Named } from "./site-writer.js";
import type { SiteProducer } from "./snapshot.js";

function without(settings: Written, defaults: Written): Written {
  const differing = Object.entries(settings).filter(
    ([key, value]) => value !== undefined && !(Object.hasOwn(defaults, key) && isDeepStrictEqual(value, defaults[key])),
  );
  return Object.fromEntries(
    differing.map(([key, value]) => [
      key,
      isWritten(value) && isWritten(defaults[key]) ? without(value, defaults[key]) : value,
    ]),
  );
}

export function writtenPage({ key: _, ...page }: PortalPage): Named {
  const { name } = page;
  return { name, ...without(JSON.parse(JSON.stringify(page)) as Written, portalPageSettings.parse({ name })) };
}

export function writtenProducer({ name, settings, stored }: SiteProducer): Named {
  if (stored) return stored.written;
  const { wsdl } = settings!;
  return { name, wsdl, ...without(settings!, producerSettings.parse({ name, wsdl })) };
}
