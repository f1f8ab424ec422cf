// Builds the services that the operations share, and gives each operation those that it needs.
import type { Container } from "../../src/container/host.js";
import type { Log } from "../../src/observe/log.js";
import type { Operation } from "../../src/protocol/operations.js";
import { Callers } from "../access/callers.js";
import { Portlets } from "../access/portlets.js";
import type { RegistrationPolicy } from "../access/registration-policy.js";
import type { Addresses } from "../addresses.js";
import type { Handlers } from "../call.js";
import { LeasedClones } from "../management/leased-clones.js";
import { Sources } from "../management/sources.js";
import { WindowSessions } from "../markup/window-sessions.js";
import { Windows } from "../markup/windows.js";
import type { ProducerSettings } from "../settings.js";
import type { State } from "../state/state.js";
import type { Sweeper } from "../state/sweeper.js";
import { cloneOperations } from "./clones.js";
import { exportOperations } from "./export-portlets.js";
import { getMarkup } from "./get-markup.js";
import { getPortletDescription } from "./get-portlet-description.js";
import { getResource } from "./get-resource.js";
import { getServiceDescription } from "./get-service-description.js";
import { handleEvents } from "./handle-events.js";
import { importPortlets } from "./import-portlets.js";
import { lifetimeOperations } from "./lifetimes.js";
import { performBlockingInteraction } from "./perform-blocking-interaction.js";
import { propertyOperations } from "./portlet-properties.js";
import { registrationOperations } from "./registration.js";
import { sessionOperations } from "./sessions.js";

/** The type makes sure that no operation is missing. */
export function createHandlers(
  container: Container,
  state: State,
  sweeper: Sweeper,
  policy: RegistrationPolicy,
  addresses: Addresses,
  settings: ProducerSettings,
  log: Log,
): Handlers<Operation> {
  const { registrations, sessions, exports, now } = state;
  const { leases, limits } = settings;
  const callers = new Callers(registrations, policy, settings, now, log);
  const portlets = new Portlets(container, state.clones, leases, now, log);
  const clones = new LeasedClones(state.clones, leases.cloneSeconds, now);
  const sources = new Sources(portlets, limits);
  const windowSessions = new WindowSessions(sessions, addresses, settings, log);
  const windows = new Windows(container, callers, portlets, windowSessions, clones, addresses, limits, log);
  return {
    getServiceDescription: getServiceDescription(callers, container, settings),
    getPortletDescription: getPortletDescription(callers, portlets, container, settings),
    getMarkup: getMarkup(windows, container, settings),
    getResource: getResource(windows, container),
    performBlockingInteraction: performBlockingInteraction(windows, container),
    handleEvents: handleEvents(windows, container, limits),
    importPortlets: importPortlets(callers, portlets, clones, exports, container, limits, now, log),
    ...sessionOperations(callers, sessions, addresses, limits),
    ...registrationOperations(callers, registrations, policy, sweeper, settings, now, log),
    ...lifetimeOperations(callers, portlets, registrations, clones, leases, limits, now),
    ...cloneOperations(callers, portlets, sources, clones, limits),
    ...propertyOperations(callers, portlets, clones, container, limits),
    ...exportOperations(callers, sources, exports, leases, now),
  };
}
