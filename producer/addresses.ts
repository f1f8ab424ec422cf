// The producer's URLs, as others reach them.
import type { IncomingMessage } from "node:http";
import { PORTS, type Port } from "../src/protocol/operations.js";
import { VERSIONS, type Version } from "../src/protocol/version.js";
import { isSecure, requestBase } from "../src/request-origin.js";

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

export class Addresses {
  constructor(
    private readonly publicUrl: string | undefined,
    private readonly trustProxy: boolean,
  ) {}

  /** Whether the caller reached us over HTTPS. */
  isSecure(request: IncomingMessage): boolean {
    return isSecure(request, this.trustProxy);
  }

  /** The `/portlets` of one application, or of the whole server. */
  service(request: IncomingMessage, application: string | undefined): string {
    return `${this.#base(request)}${application === undefined ? "" : `/${encodeURIComponent(application)}`}/portlets`;
  }

  file(request: IncomingMessage, application: string, path: string): string {
    return `${this.#base(request)}/${encodeURIComponent(application)}${path}`;
  }

  noResources(request: IncomingMessage): string {
    return `${this.service(request, undefined)}/${NO_RESOURCES}`;
  }

  /** With no closing slash. Express says in `baseUrl` where it has mounted us. */
  #base(request: IncomingMessage & { baseUrl?: string }): string {
    return this.publicUrl ?? requestBase(request, this.trustProxy) + (request.baseUrl ?? "");
  }
}
