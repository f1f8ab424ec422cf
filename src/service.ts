// What the command line gives a producer or a portal, and what it gets back.
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Log } from "./observe/log.js";
import type { Metrics } from "./observe/metrics.js";
import type { Store } from "./store/store.js";

export interface Host {
  /** Opened and closed by the host. */
  store: Store;
  log: Log;
  metrics: Metrics;
  /** The folder that relative paths in the settings start from. */
  baseFolder: string;
  /** The data folder, if the store is in one. */
  dataFolder?: string;
  /** The address that others reach this server by, perhaps with a path, and with no closing slash. */
  publicUrl?: string;
  /** Whether a reverse proxy stands in front, whose `X-Forwarded-*` headers are to be believed. */
  trustProxy: boolean;
}

export interface Service {
  listener: (request: IncomingMessage, response: ServerResponse) => void;
  /** Called once the server listens. Returns lines to show the operator, such as URLs to open. */
  listening?(address: { url: string; loopbackOnly: boolean }): Promise<string[]>;
  /** Called when the requests in flight have finished. */
  close(): Promise<void>;
}
