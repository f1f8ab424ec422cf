import { resolve } from "node:path";
import { startProducer, type ProducerService } from "../../producer/service.js";
import { producerSettings } from "../../producer/settings.js";
import { startWatchdog } from "../../src/container/isolation/watchdog.js";
import { guardAgainstStrayErrors } from "../../src/container/stray-errors.js";
import { UserError } from "../../src/user-error.js";
import type { ServerFlags } from "../config/flags.js";
import { loadSettings } from "../config/load.js";
import { runServer, type RunningServer } from "./run.js";

/** What a command's arguments add to a producer's settings. Paths start from the working folder. */
export interface ProducerArguments {
  applications: string[];
  deploy?: string;
  development?: boolean;
}

export async function runProducer(
  flags: ServerFlags,
  given: ProducerArguments,
  portSetting?: string,
): Promise<RunningServer<ProducerService>> {
  const settings = await loadSettings("producer", producerSettings, flags, (values) => {
    if (given.applications.length) values.applications = given.applications.map((path) => resolve(path));
    if (given.deploy) values.deploy = resolve(given.deploy);
    if (given.development) values.development = true;
  });
  if (settings.own.applications.length === 0 && !settings.own.deploy) {
    throw new UserError('name an application, as in "wsrp producer ./my-portlets"; "wsrp new" makes one');
  }
  const start: typeof startProducer = (own, host) => {
    guardAgainstStrayErrors(host.log);
    startWatchdog(own.limits.stallSeconds, host.log);
    return startProducer(own, host);
  };
  return runServer(settings, start, portSetting);
}
