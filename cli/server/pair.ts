// A producer and a portal in one process, each with its own port and store. They meet only over SOAP.
import { join } from "node:path";
import { startPortal, type PortalSettings } from "../../consumer/portal/index.js";
import type { ProducerService } from "../../producer/service.js";
import type { Container } from "../../src/container/host.js";
import type { Host, Service } from "../../src/service.js";
import type { ServerFlags } from "../config/flags.js";
import { DEFAULT_PORTS } from "../config/server-settings.js";
import { PortInUseError } from "./listen.js";
import { runPortal } from "./portal.js";
import { runProducer, type ProducerArguments } from "./producer.js";
import type { RunningServer } from "./run.js";

/** These are the portal's, but for `producerPort`. The producer listens on loopback. */
export interface PairFlags extends ServerFlags {
  data: string;
  producerPort?: string;
}

async function runOwnProducer(flags: PairFlags, given: ProducerArguments): Promise<RunningServer<ProducerService>> {
  const run = (port: string | number): Promise<RunningServer<ProducerService>> =>
    runProducer(
      { port: String(port), data: join(flags.data, "producer"), logLevel: flags.logLevel, ignoreEnvironment: true },
      given,
      "--producer-port",
    );
  if (flags.producerPort !== undefined) return run(flags.producerPort);
  const portalPort = Number(flags.port ?? (process.env.WSRP_PORT || DEFAULT_PORTS.portal));
  try {
    return await run(Number.isInteger(portalPort) && portalPort > 0 && portalPort < 65535 ? portalPort + 1 : 0);
  } catch (error) {
    if (error instanceof PortInUseError) return run(0);
    throw error;
  }
}

/** `configure` fills in the portal's settings, once the producer's WSDL URL is known. */
export async function runPair(
  flags: PairFlags,
  given: ProducerArguments,
  configure: (portalValues: Record<string, unknown>, wsdl: string) => void,
  start: (settings: PortalSettings, host: Host, container: Container) => Promise<Service> = startPortal,
): Promise<{ portal: RunningServer; producer: RunningServer; wsdl: string }> {
  const producer = await runOwnProducer(flags, given);
  const wsdl = `${producer.url}/portlets?WSDL`;
  try {
    const portal = await runPortal(
      { ...flags, data: join(flags.data, "portal") },
      (values) => configure(values, wsdl),
      (settings, host) => start(settings, host, producer.service.container),
    );
    return { portal, producer, wsdl };
  } catch (error) {
    await producer.stop();
    throw error;
  }
}
