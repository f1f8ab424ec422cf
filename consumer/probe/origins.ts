// Which origins the probe may contact, and what it does about ports that lie elsewhere.
import type { Port } from "../../src/protocol/operations.js";
import { CallError } from "../client/call-error.js";
import { settingOf, type Endpoints } from "../client/discovery/endpoints.js";
import type { ClientSettings } from "../client/settings.js";
import type { Findings } from "../rules/findings.js";
import { checkPasswordRoute } from "../rules/security.js";
import { addressDifference } from "../rules/wsdl.js";

export class NotFollowed extends CallError {
  constructor(url: URL) {
    super("unavailable", `${url.origin} is not the WSDL's origin`);
  }
}

/** A check that throws `NotFollowed` for an origin which only the producer has named, and the operator has not. */
export function guardFor({ wsdl, endpoints = {} }: ClientSettings, follow = false): (url: URL) => void {
  const allowed = new Set([wsdl, ...Object.values(endpoints)].flatMap((url) => (url ? new URL(url).origin : [])));
  return (url) => {
    if (!follow && !allowed.has(url.origin)) throw new NotFollowed(url);
  };
}

function addressToUse(port: Port, url: URL, settings: ClientSettings, follow: boolean, findings: Findings): URL {
  const wsdl = new URL(settings.wsdl);
  if (url.origin === wsdl.origin || settings.endpoints?.origin || settings.endpoints?.[settingOf(port)]) return url;
  const { message, advice } = addressDifference(wsdl, url);
  if (follow) {
    findings.warning("address-differs", message, advice);
    return url;
  }
  findings.error(
    "address-differs",
    `${message}. The same paths were tried on the WSDL's origin instead`,
    `${advice} If it is right, probe with --follow.`,
  );
  return new URL(wsdl.origin + url.pathname + url.search);
}

/** The addresses at which to examine a version. */
export function checkAddresses(
  { version, urls }: Endpoints,
  settings: ClientSettings,
  follow: boolean,
  findings: Findings,
): Endpoints {
  const used = Object.entries(urls).flatMap(([port, url]) =>
    url ? [[port, addressToUse(port as Port, url, settings, follow, findings)] as const] : [],
  );
  const hasPassword = settings.basic || (settings.wsSecurity?.password !== undefined && !settings.wsSecurity.digest);
  if (hasPassword) for (const [, url] of used) checkPasswordRoute(url, findings);
  return { version, urls: Object.fromEntries(used) };
}
