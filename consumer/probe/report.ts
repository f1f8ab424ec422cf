import type { Port } from "../../src/protocol/operations.js";
import type { Version } from "../../src/protocol/version.js";

export interface Finding {
  /** A fixed word for the kind of finding, for scripts to match. */
  code: string;
  /** Only an error makes the producer unsound. */
  severity: "error" | "warning" | "note";
  message: string;
  advice: string;
  /** Each place in which it was found, such as `WSRP 2.0, news, wsrp:edit`. */
  where: string[];
}

export interface Render {
  mode: string;
  mimeType: string;
  milliseconds: number;
  /** The size of the markup. Absent if the call failed. */
  bytes?: number;
}

export interface PortletReport {
  handle: string;
  title?: string;
  renders: Render[];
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
