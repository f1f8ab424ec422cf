import type { Network } from "../client/http/network.js";
import type { RemoteProducerSettings } from "../client/remote/settings.js";
import type { WsSecurity } from "../client/ws-security.js";
import type { Findings } from "./findings.js";

export interface ProbeOptions {
  /** Whether origins other than the WSDL's, and those under `endpoints`, may be contacted. */
  follow?: boolean;
  /** The handles of the portlets to render. By default, all. */
  portlets?: string[];
  baseFolder?: string;
  progress?: (step: string) => void;
  /** Ends the probe early, once it has removed its registration. */
  signal?: AbortSignal;
}

/** What every step of one probe works with. */
export interface Examination extends ProbeOptions {
  settings: RemoteProducerSettings;
  network: Network;
  security: WsSecurity | undefined;
  findings: Findings;
  progress: (step: string) => void;
  /** Throws `NotFollowed` for an address that may not be contacted. */
  guard: (url: URL) => void;
}
