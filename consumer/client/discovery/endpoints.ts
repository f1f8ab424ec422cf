import { quoted } from "../../../src/protocol/message-error.js";
import { PORTS, type Port } from "../../../src/protocol/operations.js";
import type { Version } from "../../../src/protocol/version.js";
import { CallError } from "../call-error.js";
import type { ClientSettings } from "../settings.js";
import type { WsdlPort } from "./wsdl-ports.js";

/** The version to speak and where to send each port's calls. */
export interface Endpoints {
  version: Version;
  urls: Partial<Record<Port, URL>>;
}

/** The key under `endpoints` that overrides a port's address. */
export const settingOf = <P extends Port>(port: P): Uncapitalize<P> =>
  (port[0]!.toLowerCase() + port.slice(1)) as Uncapitalize<P>;

const NEEDED: Port[] = ["ServiceDescription", "Markup"];

function addressOf(port: Port, offered: WsdlPort[], { endpoints, wsdl }: ClientSettings): URL | undefined {
  const override = endpoints?.[settingOf(port)];
  if (override) return new URL(override);
  const urls = offered.flatMap((candidate) => (candidate.port === port && candidate.url) || []);
  // A WSDL may list a port once for each scheme.
  const url = urls.find(({ protocol }) => protocol === new URL(wsdl).protocol) ?? urls[0];
  return url && endpoints?.origin ? new URL(new URL(endpoints.origin).origin + url.pathname + url.search) : url;
}

function endpointsOf(version: Version, ports: readonly WsdlPort[], settings: ClientSettings): Endpoints | undefined {
  const offered = ports.filter((port) => port.version === version);
  if (offered.length === 0) return undefined;
  return { version, urls: Object.fromEntries(PORTS.map((port) => [port, addressOf(port, offered, settings)])) };
}

function whatIsLacking(found: Endpoints | undefined, ports: readonly WsdlPort[], settings: ClientSettings): string {
  if (!found) return `has no WSRP ${ports.length ? `${settings.version}.0 ` : ""}port over SOAP 1.1`;
  const port = NEEDED.find((needed) => !found.urls[needed])!;
  const written = ports.find((other) => other.version === found.version && other.port === port);
  return written
    ? `gives the ${port} port the address ${quoted(written.location)}, which is no http or https URL; set endpoints.${settingOf(port)}`
    : `has no ${port} port for WSRP ${found.version}.0`;
}

/** The newest version that has the ports that every producer needs; else the error that says what is lacking. */
export function chooseEndpoints(ports: readonly WsdlPort[], settings: ClientSettings): Endpoints | CallError {
  const versions: Version[] = settings.version ? [settings.version] : [2, 1];
  const candidates = versions.flatMap((version) => endpointsOf(version, ports, settings) ?? []);
  const usable = candidates.find(({ urls }) => NEEDED.every((port) => urls[port]));
  return usable ?? new CallError("wsdl", `the WSDL ${whatIsLacking(candidates[0], ports, settings)}`);
}
