// What a portlet is told of the browser.
import type { ClientData, NamedString } from "../../../src/protocol/types.js";
import type { PageRequest } from "../request/index.js";

/** Headers that say what the browser prefers, and nothing of who the visitor is or where they have been. */
const HARMLESS = ["accept", "accept-language", "dnt", "sec-gpc", "save-data", "sec-ch-ua-mobile", "sec-ch-ua-platform"];

/** `more` are further headers, as a resource gets them. */
export function clientData({ http, host, device }: PageRequest, more: NamedString[]): ClientData {
  const clientAttributes: NamedString[] = [
    { name: "device-class", value: device },
    { name: "host", value: host },
    ...more,
  ];
  for (const name of HARMLESS) {
    const value = http.headers[name];
    if (typeof value === "string" && !more.some((given) => given.name === name)) clientAttributes.push({ name, value });
  }
  return {
    userAgent: http.headers["user-agent"],
    clientAttributes,
    requestVerb: http.method,
  };
}
