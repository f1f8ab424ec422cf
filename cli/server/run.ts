// Starts a service in an HTTP server, and stops it in good order.
import { setTimeout as sleep } from "node:timers/promises";
import type { Log } from "../../src/observe/log.js";
import type { Host, Service } from "../../src/service.js";
import type { LoadedSettings } from "../config/load.js";
import { AdmissionControl } from "./admission-control.js";
import { openHost } from "./host.js";
import { createHttpServer, listen } from "./listen.js";

export interface RunningServer<S extends Service = Service> {
  service: S;
  /** Where it listens. */
  url: string;
  /** What the service has to tell the operator. */
  notes: string[];
  log: Log;
  shutdownSeconds: number;
  stop(): Promise<void>;
}

/** Requests get this share of the time to stop; the rest is for portlets' `destroy` and the store. */
const DRAINING_SHARE = 0.8;

export async function runServer<Own, S extends Service>(
  settings: LoadedSettings<Own>,
  start: (own: Own, host: Host) => Promise<S>,
  portSetting = "--port",
): Promise<RunningServer<S>> {
  const { server: options, baseFolder } = settings;
  const { shutdownSeconds } = options.server;
  const prometheus = options.metrics && (await import("./prometheus.js")).createPrometheus();
  const host = await openHost(settings, settings.kind, prometheus?.metrics);
  const undo: (() => unknown)[] = [() => host.store.close()];
  const stop = async (): Promise<void> => {
    for (let step; (step = undo.pop());) await step();
  };
  try {
    const service = await start(settings.own, host);
    undo.push(() => service.close());
    const admission = new AdmissionControl(service, host, options);
    const server = createHttpServer(options, baseFolder, admission.listener);
    const address = await listen(server, options.host, options.port, portSetting);
    server.on("error", (error) => host.log.error({ err: error }, "cannot accept a connection"));
    undo.push(async () => {
      server.close();
      const late = sleep(shutdownSeconds * DRAINING_SHARE * 1000, true, { ref: false });
      if (await Promise.race([admission.drain(), late]))
        host.log.warn("requests that were still in progress were cut off");
      server.closeAllConnections();
    });
    const notes = [...((await service.listening?.(address)) ?? [])];
    if (prometheus && options.metrics) {
      const { url } = await listen(prometheus.server, options.metrics.host, options.metrics.port, "metrics.port");
      undo.push(() => prometheus.server.close().closeAllConnections());
      notes.push(`Metrics: ${url}/metrics`);
    }
    return { service, url: address.url, notes, log: host.log, shutdownSeconds, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** On SIGTERM or SIGINT, stops the servers in the order given and exits. A second signal exits at once. */
export function stopOnSignal(...servers: [RunningServer, ...RunningServer[]]): void {
  const [{ log, shutdownSeconds }] = servers;
  let stoppingSince: number | undefined;
  const stopAll = async (signal: string): Promise<void> => {
    // Under `npm start`, one Ctrl+C arrives twice: from the terminal, and from npm.
    if (stoppingSince !== undefined) return performance.now() - stoppingSince > 500 ? process.exit(1) : undefined;
    stoppingSince = performance.now();
    log.info({ signal }, "stopping");
    setTimeout(() => {
      log.error(`did not stop within ${shutdownSeconds} s`);
      process.exit(1);
    }, shutdownSeconds * 1000);
    try {
      for (const server of servers) await server.stop();
      process.exit(0);
    } catch (error) {
      log.error({ err: error }, "stopping failed");
      process.exit(1);
    }
  };
  for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => void stopAll(signal));
}

/** Tells the operator where a server is, on standard output. The log is on standard error. */
export function announce(headline: string, notes: string[]): void {
  console.log([headline, ...notes.map((note) => `  ${note}`)].join("\n"));
}
