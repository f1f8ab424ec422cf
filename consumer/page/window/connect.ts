// Gets a window ready to be called: finds its producer, its portlet, and the clone that this visitor uses.
import type { Log } from "../../../src/observe/log.js";
import type { UserContext } from "../../../src/protocol/types.js";
import type { Connection } from "../../client/remote/index.js";
import { within } from "../../client/remote/within.js";
import type { TokenSource } from "../markup/index.js";
import { offeredPortlet, warnOf, type OfferedPortlet, type PlacedWindow } from "../model/index.js";
import {
  isBehindDefaults,
  needsConfiguring,
  needsMoving,
  resolvePortlet,
  type Clones,
  type ConfiguredDefaults,
  type Customisations,
  type ResolvedPortlet,
  type WindowCustomisations,
} from "../preferences/index.js";
import { userContextOf, type ProducerEntry, type Producers } from "../producers/index.js";
import { knownOwnerOf, type PageRequest } from "../request/index.js";
import { WindowFailure } from "./failure.js";

/** A window whose portlet can be called. Its `namespace` is the one for this request. */
export interface ConnectedWindow extends TokenSource {
  readonly producer: ProducerEntry;
  readonly resolved: ResolvedPortlet;
  readonly userContext: UserContext | undefined;
  readonly timeoutMs: number;
}

export function timeoutOf(window: PlacedWindow, producer: ProducerEntry): number {
  return (window.settings.timeoutSeconds ?? producer.settings.timeoutSeconds) * 1000;
}

function findPortlet({ settings }: PlacedWindow, { portlets }: Connection, secure: boolean): OfferedPortlet {
  const description = portlets.get(settings.portlet);
  if (!description) {
    const some = [...portlets.keys()].slice(0, 10).join(", ") || "none";
    throw new WindowFailure(
      "missing",
      `${settings.producer} offers no portlet "${settings.portlet}"; it offers ${some}`,
    );
  }
  if (description.onlySecure && !secure) {
    throw new WindowFailure("insecure", `the portlet ${settings.portlet} may be shown only over HTTPS`);
  }
  return offeredPortlet(description);
}

export function withCustomisations(window: ConnectedWindow, customisations: WindowCustomisations): ConnectedWindow {
  return { ...window, resolved: resolvePortlet(window, customisations, window.connection) };
}

export class WindowConnector {
  constructor(
    private readonly producers: Producers,
    private readonly customisations: Customisations,
    private readonly configuredDefaults: ConfiguredDefaults,
    private readonly clones: Clones,
    private readonly log: Log,
  ) {}

  /** `loaded` spares a query when the customisations of the whole page are at hand. */
  async connect(request: PageRequest, placed: PlacedWindow, loaded?: WindowCustomisations): Promise<ConnectedWindow> {
    const { options, visitor } = request;
    let customisations = loaded ?? (await this.customisations.ofWindow(placed, knownOwnerOf(request)));
    const producer = this.#findProducer(placed.settings.producer);
    const timeoutMs = timeoutOf(placed, producer);
    let connection = producer.client.connection ?? (await producer.client.ready(timeoutMs));
    const rows = [customisations.defaults, customisations.own];
    if (!connection.registration && rows.some((row) => row?.registration)) {
      connection = await within(this.producers.catchUp(producer), timeoutMs, producer.settings.name);
    }
    for (const row of rows) {
      if (!needsMoving(row, connection)) continue;
      await within(this.clones.move(placed, row.owner, connection, producer.client), timeoutMs, producer.settings.name);
      customisations = await this.customisations.ofWindow(placed, knownOwnerOf(request));
    }
    const portlet = findPortlet(placed, connection, options.secure);
    let window: ConnectedWindow = {
      id: placed.id,
      key: placed.key,
      pageKey: placed.pageKey,
      settings: placed.settings,
      namespace: options.namespaceSalt ? `${placed.namespace}${options.namespaceSalt}_` : placed.namespace,
      producer,
      connection,
      baseUrl: producer.settings.wsdl,
      portlet,
      modes: options.editDefaults ? portlet.designersModes : portlet.modes,
      resolved: resolvePortlet(placed, customisations, connection),
      userContext: visitor.user && userContextOf(visitor.user, producer.settings),
      timeoutMs,
    };
    if (needsConfiguring(window, options.editDefaults ? customisations.own : customisations.defaults, connection)) {
      await within(this.configuredDefaults.apply(window, producer.client), timeoutMs, producer.settings.name);
      window = await this.reload(request, window);
    }
    return isBehindDefaults(window, window.resolved) ? this.#followDefaults(request, window) : window;
  }

  /** The same window, with the clone that the visitor has now. */
  async reload(request: PageRequest, window: ConnectedWindow): Promise<ConnectedWindow> {
    const customisations = await this.customisations.ofWindow(window, knownOwnerOf(request));
    const now = customisations.own?.registration ?? window.connection.registrationId;
    // Going on would write over a clone that this connection cannot read.
    if (now !== window.connection.registrationId && now !== window.resolved.own?.registration) {
      throw new WindowFailure("unavailable", "another instance has just saved this window under another registration");
    }
    return withCustomisations(window, customisations);
  }

  #findProducer(name: string): ProducerEntry {
    const producer = this.producers.get(name);
    if (!producer) throw new WindowFailure("missing", this.producers.whyAbsent(name));
    if (producer.settings.disabled) throw new WindowFailure("disabled", `the producer ${name} is disabled`);
    return producer;
  }

  async #followDefaults(request: PageRequest, window: ConnectedWindow): Promise<ConnectedWindow> {
    const { producer, resolved, timeoutMs } = window;
    const options = { timeoutMs, userName: request.visitor.userName };
    const following = this.clones.followDefaults(window, resolved, producer.client, options);
    // Half the window's time is left for showing it with the old defaults, should the new ones not come.
    await within(following, timeoutMs / 2, producer.settings.name).catch(
      warnOf(this.log, "could not pass new defaults on", request.trace),
    );
    return this.reload(request, window);
  }
}
