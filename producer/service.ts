// Puts a producer together.
import { join, resolve } from "node:path";
import { createContainer } from "../src/container/container.js";
import type { Container } from "../src/container/host.js";
import type { Host, Service } from "../src/service.js";
import { Attempts } from "./access/attempts.js";
import { Authenticator } from "./access/authenticator.js";
import { RegistrationPolicy } from "./access/registration-policy.js";
import { Addresses } from "./addresses.js";
import { createListener, type Listener, type TestPages } from "./http/routes.js";
import { createSoapEndpoint } from "./http/soap-endpoint.js";
import { WsdlEndpoint } from "./http/wsdl.js";
import { createHandlers } from "./operations/handlers.js";
import type { ProducerSettings } from "./settings.js";
import type { Registrations } from "./state/registrations.js";
import { createState } from "./state/state.js";
import { Sweeper } from "./state/sweeper.js";

export interface ProducerService extends Service {
  listener: Listener;
  container: Container;
  registrations: Registrations;
}

async function deployAll(container: Container, settings: ProducerSettings, host: Host): Promise<void> {
  for (const path of settings.applications) await container.deploy(resolve(host.baseFolder, path));
  const watched = settings.deploy
    ? resolve(host.baseFolder, settings.deploy)
    : host.dataFolder && join(host.dataFolder, "deploy");
  if (watched) await container.watch(watched);
  for (const application of typeof settings.isolation === "object" ? Object.keys(settings.isolation) : []) {
    if (container.catalog.applications.has(application)) continue;
    host.log.warn({ application }, "the setting isolation names an application that is not deployed");
  }
  for (const handle of Object.keys(settings.portlets)) {
    if (container.catalog.portlets.has(handle)) continue;
    host.log.warn(
      { portlet: handle },
      "the settings name a portlet that is not deployed; a handle is application.portlet",
    );
  }
}

function announce(
  container: Container,
  authenticator: Authenticator,
  host: Host,
  url: string,
  loopbackOnly: boolean,
): string[] {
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
  const { limits, strict, development, isolation } = settings;
  const { store, log, dataFolder, baseFolder, publicUrl } = host;
  const policy = await RegistrationPolicy.load(settings.registration, baseFolder);
  const state = createState({ store, limits, now });
  const xmlLimits = { maxDepth: limits.xmlDepth, maxNodes: limits.xmlNodes };
  const surroundings = { baseFolder, publicUrl, limits: xmlLimits, nonces: state.nonces, now };
  const attempts = new Attempts(limits, host.trustProxy, now, log);
  const authenticator = await Authenticator.load(settings.authentication, surroundings, attempts, log);
  const container = createContainer({
    log,
    limits,
    strict,
    development,
    isolation,
    cacheFolder: dataFolder && join(dataFolder, "cache"),
  });
  const sweeper = new Sweeper(state, settings.leases.suspendedSeconds, log);
  try {
    await deployAll(container, settings, host);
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
  const addresses = new Addresses(publicUrl, host.trustProxy);
  const handlers = createHandlers(container, state, sweeper, policy, addresses, settings, log);
  const soap = createSoapEndpoint(handlers, authenticator, limits, host.metrics, log);
  const wsdl = new WsdlEndpoint(addresses, settings);
  const loadTestPages = async (): Promise<TestPages> =>
    (await import("./test-page/index.js")).createTestPages(container, authenticator, addresses, settings);
  return {
    container,
    registrations: state.registrations,
    listener: createListener(container, soap, wsdl, loadTestPages, host),
    listening: ({ url, loopbackOnly }) => Promise.resolve(announce(container, authenticator, host, url, loopbackOnly)),
    async close() {
      await Promise.all([sweeper.close(), container.close()]);
    },
  };
}
