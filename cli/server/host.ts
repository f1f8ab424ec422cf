import { createLog } from "../../src/observe/log.js";
import { noMetrics, type Metrics } from "../../src/observe/metrics.js";
import type { Host } from "../../src/service.js";
import { openStore } from "../../src/store/store.js";
import type { LoadedSettings } from "../config/load.js";
import type { ServerKind } from "../config/server-settings.js";

/** Opens the store and the log that the settings name. The caller closes the store. A server gives its `kind`. */
export async function openHost(
  { server, baseFolder }: LoadedSettings<unknown>,
  kind?: ServerKind,
  metrics: Metrics = noMetrics,
): Promise<Host> {
  const { data, database, secretKey, publicUrl, trustProxy } = server;
  const log = createLog(server.log);
  const store = await openStore({ data, database, secretKey }, log, kind);
  return { store, log, metrics, baseFolder, dataFolder: data, publicUrl, trustProxy };
}

/** For commands that work on a server's data and then end. */
export async function withHost<T>(settings: LoadedSettings<unknown>, work: (host: Host) => Promise<T>): Promise<T> {
  const host = await openHost(settings);
  try {
    return await work(host);
  } finally {
    await host.store.close();
  }
}
