// Puts a producer together.
import { join, resolve } from "node:path";
import { createContainer } from "../src/container/container.js";
import type { Host, Service } from "../src/service.js";
import { Authenticator } from "./access/authenticator.js";
import { RegistrationPolicy } from "./access/registration-policy.js";
import type { Parts } from "./call.js";
import { createListener, type Listener } from "./http/routes.js";
import type { ProducerSettings } from "./settings.js";
import { createState } from "./state/state.js";
import { Sweeper } from "./state/sweeper.js";

export interface ProducerService extends Service {
  listener: Listener;
  parts: Parts;
}

async function deployAll({ container, settings, host }: Parts): Promise<void> {
  for (const path of settings.applications) await container.deploy(resolve(host.baseFolder, path));
  const watched = settings.deploy
    ? resolve(host.baseFolder, settings.deploy)
    : host.dataFolder && join(host.dataFolder, "deploy");
  if (watched) await container.watch(watched);
  for (const handle of Object.keys(settings.portlets)) {
    if (container.catalog.portlets.has(handle)) continue;
    host.log.warn(
      { portlet: handle },
      "the settings name a portlet that is not deployed; a handle is application.portlet",
    );
  }
}

function announce({ container, authenticator, host }: Parts, url: string, loopbackOnly: boolean): string[] {
  if (!loopbackOnly && !authenticator.required) {
    host.log.warn(
      "this producer listens beyond loopback with no authentication: whoever can reach it can call its portlets " +
        "as any user; list the consumers under authentication.consumers",
    );
  }
  const { applications, portlets } = container.catalog;
  const from = applications.size ? ` from ${[...applications.keys()].join(", ")}` : "";
  return [
    `WSDL: ${host.publicUrl ?? url}/portlets?WSDL`,
    `${portlets.size} portlet${portlets.size === 1 ? "" : "s"}${from}`,
  ];
}

/** `now` is the clock that leases, sessions and tokens are judged by. */
export async function startProducer(settings: ProducerSettings, host: Host, now = Date.now): Promise<ProducerService> {
  const { limits, strict, development } = settings;
  const { store, log, dataFolder } = host;
  const policy = await RegistrationPolicy.load(settings.registration, host.baseFolder);
  const state = createState({ store, limits, now });
  const container = createContainer({
    log,
    limits,
    strict,
    development,
    cacheFolder: dataFolder && join(dataFolder, "cache"),
  });
  const authenticator = new Authenticator(settings.authentication, state.nonces, now);
  const sweeper = new Sweeper(state, settings.leases.suspendedSeconds, log);
  const parts: Parts = { ...state, settings, host, container, authenticator, policy, sweeper };
  try {
    await deployAll(parts);
  } catch (error) {
    await container.close();
    throw error;
  }
  sweeper.start();
  host.metrics.gauge(
    "wsrp_producer_portlets",
    "The portlets that are deployed.",
    () => container.catalog.portlets.size,
  );
  return {
    parts,
    listener: createListener(parts),
    listening: ({ url, loopbackOnly }) => announce(parts, url, loopbackOnly),
    async close() {
      await Promise.all([sweeper.close(), container.close()]);
    },
  };
}
