// What the consumer says of the browser.
import type { Client } from "../../src/container/invocation.js";
import type { MarkupParams } from "../../src/protocol/types.js";
import { toLanguageTag } from "../../src/text/locale.js";

/** Every text is matched against each locale, so a long list is cut. Browsers send a handful. */
const MAX_LOCALES = 32;

/** Language tags. What is none is dropped. */
export function wantedLocales(locales: string[]): string[] {
  return locales
    .slice(0, MAX_LOCALES)
    .map(toLanguageTag)
    .filter((tag) => tag !== undefined);
}

export function toPortletClient({ clientData, secureClientCommunication }: MarkupParams): Client {
  const headers = clientData?.clientAttributes?.map(({ name, value }) => [name, value ?? ""] as const);
  const header = (wanted: string): string | undefined => headers?.find(([name]) => name.toLowerCase() === wanted)?.[1];
  return {
    userAgent: clientData?.userAgent ?? header("user-agent"),
    deviceClass: header("device-class"),
    headers,
    method: clientData?.requestVerb?.toUpperCase() || undefined,
    secure: secureClientCommunication,
    host: header("host"),
  };
}
