// The producer's URLs, as others reach them.
import type { IncomingMessage } from "node:http";
import { PORTS, type Port } from "../../src/protocol/operations.js";
import { VERSIONS, type Version } from "../../src/protocol/version.js";
import { requestBase } from "../../src/request-origin.js";
import type { Call } from "../call.js";

type Reached = Pick<Call, "parts" | "request">;

/** A request that is not SOAP. */
export type Asking = Pick<Call, "parts" | "request" | "response" | "application">;

export interface Endpoint {
  version: Version;
  port: Port;
  /** The port's name in the WSDL, and the last part of its address. */
  name: string;
}

/** The 1.0 names are those of Oracle's producers, which its guides tell administrators to look for. */
function nameOf(version: Version, port: Port): string {
  if (version === 2) return `WSRP_v2_${port}_Service`;
  return port === "Markup" ? "WSRPBaseService" : `WSRP${port}Service`;
}

export const ENDPOINTS: Endpoint[] = VERSIONS.flatMap((version) =>
  PORTS.map((port) => ({ version, port, name: nameOf(version, port) })),
);

/** Where resource URLs lead in 1.0. */
export const NO_RESOURCES = "resources-need-wsrp2";

/** What a portlet's handle follows in the URL of its preview. */
export const PREVIEW = "preview/";

/** With no closing slash. Express says in `baseUrl` where it has mounted us. */
export function baseAddress({ parts: { host }, request }: Reached): string {
  const { baseUrl = "" } = request as IncomingMessage & { baseUrl?: string };
  return host.publicUrl ?? requestBase(request, host.trustProxy) + baseUrl;
}

/** The `/portlets` of one application, or of the whole server. */
export function serviceAddress(reached: Reached, application: string | undefined): string {
  return `${baseAddress(reached)}${application === undefined ? "" : `/${encodeURIComponent(application)}`}/portlets`;
}

export function fileAddress(reached: Reached, application: string, path: string): string {
  return `${baseAddress(reached)}/${encodeURIComponent(application)}${path}`;
}

export function noResourcesAddress(reached: Reached): string {
  return `${serviceAddress(reached, undefined)}/${NO_RESOURCES}`;
}
