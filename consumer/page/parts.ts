// The long-lived parts of an engine, and how they are put together.
import type { IncomingMessage } from "node:http";
import type { Log } from "../../src/observe/log.js";
import type { Metrics } from "../../src/observe/metrics.js";
import type { Store } from "../../src/store/store.js";
import { ConfiguredDefaults } from "./clones/configured-defaults.js";
import { Customisations } from "./clones/customisations.js";
import { Leases } from "./clones/leases.js";
import { RemovedWindows } from "./clones/removed-windows.js";
import { RetiredClones } from "./clones/retired-clones.js";
import { Turns } from "./clones/turns.js";
import type { PageLimits } from "./limits.js";
import { MarkupCache } from "./markup/cache.js";
import { Evictions } from "./markup/evictions.js";
import { Producers } from "./producers.js";
import { LateWindows } from "./render/late-windows.js";
import { Signer } from "./url/signer.js";
import { StoredStates } from "./url/stored-states.js";
import { Conversations } from "./visitor/conversations.js";

export interface EngineOptions {
  /** Opened and closed by the host. */
  store: Store;
  log: Log;
  metrics: Metrics;
  /** The folder that relative paths in producers' settings start from. */
  baseFolder: string;
  limits: PageLimits;
  secureOrigin?: string | undefined;
  /** The portal's address as the browser has it, which a proxy may hide. The default is the `Host` header. */
  addressOf?: (request: IncomingMessage) => string;
  /** The path of the visitor's cookie. The default is `/`. */
  cookiePath?: string | undefined;
}

export interface EngineParts extends EngineOptions {
  /** Aborted when the engine closes. */
  signal: AbortSignal;
  producers: Producers;
  signer: Signer;
  storedStates: StoredStates;
  conversations: Conversations;
  customisations: Customisations;
  configuredDefaults: ConfiguredDefaults;
  retired: RetiredClones;
  leases: Leases;
  removedWindows: RemovedWindows;
  turns: Turns;
  evictions: Evictions;
  cache: MarkupCache;
  late: LateWindows;
  countWindow(producer: string, outcome: string): void;
}

export async function assembleParts(options: EngineOptions, signal: AbortSignal): Promise<EngineParts> {
  const { store, log, metrics, limits } = options;
  const producers: Producers = new Producers(options, async (name) => {
    await conversations.forgetProducer(name);
    await customisations.remove((where) => where("producer", "=", name));
  });
  const conversations = new Conversations(store, producers, limits);
  const retired = new RetiredClones(store, producers, log, limits, signal);
  const leases = new Leases(store, producers, log, limits, signal);
  const customisations = new Customisations(store, retired, leases, limits);
  const evictions = new Evictions(store, limits);
  const cache = new MarkupCache(evictions, limits);
  metrics.gauge("wsrp_consumer_markup_cache_bytes", "The size of the markup cache.", () => cache.bytes);
  return {
    ...options,
    signal,
    producers,
    signer: new Signer(await store.signingKey("page-urls")),
    storedStates: new StoredStates(store, limits),
    conversations,
    customisations,
    configuredDefaults: new ConfiguredDefaults(),
    retired,
    leases,
    removedWindows: new RemovedWindows(store, customisations, limits),
    turns: new Turns(store, limits.waitingActions),
    evictions,
    cache,
    late: new LateWindows(store, log, limits, signal),
    countWindow: metrics.counter("wsrp_consumer_windows_total", "Windows rendered, by how.", ["producer", "outcome"]),
  };
}
