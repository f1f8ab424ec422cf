import type { Port } from "../../src/protocol/operations.js";
import type { Version } from "../../src/protocol/version.js";
import type { Finding } from "../rules/findings.js";

export interface Render {
  mode: string;
  mimeType: string;
  milliseconds: number;
  /** The size of the markup. Absent if the call failed. */
  bytes?: number;
}

export interface ResourceReport {
  /** Its id, or its URL without the query. */
  name: string;
  outcome: "loaded" | "failed" | "not followed";
}

export interface PortletReport {
  handle: string;
  title?: string;
  renders: Render[];
  /** The sample of its resources. */
  resources: ResourceReport[];
}

export interface VersionReport {
  version: Version;
  /** The addresses as the WSDL gives them. */
  ports: Partial<Record<Port, string>>;
  registration?: {
    required: boolean;
    properties: { name: string; label?: string }[];
    /** What became of the probe's own registration. */
    outcome: "none" | "given" | "refused" | "removed" | "left behind";
  };
  initCookie?: string;
  portlets: PortletReport[];
}

export interface Report {
  wsdl: string;
  sound: boolean;
  imports: { url: string; outcome: "loaded" | "failed" | "not followed" }[];
  versions: VersionReport[];
  findings: Finding[];
}
