import type { IncomingMessage, ServerResponse } from "node:http";
import type { Log } from "../../src/observe/log.js";
import type { Metrics } from "../../src/observe/metrics.js";
import type { Store } from "../../src/store/store.js";
import { UserError } from "../../src/user-error.js";
import type { RemoteProducer } from "../client/remote/index.js";
import { ActionPerformer, EventDistributor } from "./action/index.js";
import { Evictions, FragmentReader, MarkupCache, Rewriter } from "./markup/index.js";
import {
  ownerOfUser,
  placePage,
  Visitor,
  type OutcomeListener,
  type Page,
  type PageLimits,
  type PlacedWindow,
  type PortalUser,
} from "./model/index.js";
import {
  Clones,
  ConfiguredDefaults,
  Customisations,
  exportDefaults,
  Leases,
  prepareDefaults,
  RemovedWindows,
  RetiredClones,
  WindowLocks,
  type ExportedDefaults,
  type PageSource,
  type PreparedDefaults,
} from "./preferences/index.js";
import { Producers } from "./producers/index.js";
import { LateWindows, PageRenderer, WindowRenderer, WindowResults } from "./render/index.js";
import {
  clearVisitorCookie,
  readVisitorCookie,
  RequestReader,
  type SiteAddress,
  type VisitOptions,
} from "./request/index.js";
import { ResourceOperation, ResourceProxy, ResourceServer } from "./resource/index.js";
import { Conversations } from "./sessions/index.js";
import { Signer, StoredStates } from "./url/index.js";
import { Visit, type Pipelines } from "./visit.js";
import { PageReads, Personaliser, ReturnedMarkup, WindowCalls, WindowConnector } from "./window/index.js";

export interface EngineOptions extends SiteAddress {
  /** Opened and closed by the host. */
  store: Store;
  log: Log;
  metrics: Metrics;
  /** The folder that relative paths in producers' settings start from. */
  baseFolder: string;
  limits: PageLimits;
  onOutcome?: OutcomeListener;
}

/** Builds pages from remote portlets, for any host that has Node's request and response. */
export class PageEngine {
  readonly producers: Producers;
  readonly #options: EngineOptions;
  readonly #requests: RequestReader;
  readonly #reads: PageReads;
  readonly #pipelines: Pipelines;
  readonly #conversations: Conversations;
  readonly #customisations: Customisations;
  readonly #retired: RetiredClones;
  readonly #leases: Leases;
  readonly #removedWindows: RemovedWindows;
  /** All that holds data which expires, in the order in which it is swept. */
  readonly #expiring: { sweep(now: number, signal: AbortSignal): Promise<void> }[];
  readonly #closing = new AbortController();
  readonly #timer: NodeJS.Timeout;
  #sweeping: Promise<void> | undefined;

  static async start(options: EngineOptions): Promise<PageEngine> {
    return new PageEngine(options, new Signer(await options.store.signingKey("page-urls")));
  }

  /** Makes the services from the bottom up, and gives each the ones that it uses. */
  private constructor(options: EngineOptions, signer: Signer) {
    const { store, log, metrics, limits, secureOrigin, onOutcome = () => {} } = options;
    const { signal } = this.#closing;
    const storedStates = new StoredStates(store, limits);
    const rewriter = new Rewriter(signer, storedStates);
    const evictions = new Evictions(store, limits);
    const cache = new MarkupCache(evictions, limits);
    metrics.gauge("wsrp_consumer_markup_cache_bytes", "The size of the markup cache.", () => cache.bytes);
    const producers = new Producers(options, async (name) => {
      await this.#conversations.forgetProducer(name);
      await this.#customisations.remove((where) => where("producer", "=", name));
    });

    const conversations = new Conversations(store, producers, limits);
    const retired = new RetiredClones(store, producers, log, limits, signal);
    const leases = new Leases(store, producers, log, limits, signal);
    const customisations = new Customisations(store, retired, leases, log, limits);
    const removedWindows = new RemovedWindows(store, customisations, limits);
    const locks = new WindowLocks(store, limits.waitingActions);
    const clones = new Clones(customisations, retired, locks, log);

    const configuredDefaults = new ConfiguredDefaults(customisations, locks);
    const connector = new WindowConnector(producers, customisations, configuredDefaults, clones, log);
    const calls = new WindowCalls(store, connector, clones, locks, evictions, log, onOutcome);
    const reads = new PageReads(store, producers, customisations, conversations, evictions, limits);
    const returned = new ReturnedMarkup(store, evictions, log, limits);

    const fragments = new FragmentReader(rewriter, limits.repairBytes);
    const windowRenderer = new WindowRenderer(calls, cache, returned, fragments, clones);
    const results = new WindowResults(producers, log, metrics, onOutcome);
    const lateWindows = new LateWindows(store, log, limits, signal);
    const events = new EventDistributor(producers, calls, log, limits);
    const byOperation = new ResourceOperation(calls, returned, rewriter, limits);
    const byProxy = new ResourceProxy(calls, rewriter, log, limits);
    this.#pipelines = {
      renderer: new PageRenderer(producers, store, reads, connector, windowRenderer, results, lateWindows),
      actions: new ActionPerformer(calls, events, returned, rewriter, log, limits),
      resources: new ResourceServer(signer, connector, byOperation, byProxy, log),
      personaliser: new Personaliser(customisations, reads, evictions, limits),
      producers,
      secureOrigin,
    };
    this.producers = producers;
    this.#options = options;
    this.#requests = new RequestReader(producers, conversations, signer, storedStates, options);
    this.#reads = reads;
    this.#conversations = conversations;
    this.#customisations = customisations;
    this.#retired = retired;
    this.#leases = leases;
    this.#removedWindows = removedWindows;
    const preferences = [locks, removedWindows, customisations, retired, leases];
    this.#expiring = [storedStates, evictions, lateWindows, ...preferences, conversations];
    this.#timer = setInterval(() => void this.sweep(), limits.sweepSeconds * 1000).unref();
  }

  /** For a host that asks a shared database who the visitor is before it opens a view: call this in the same turn. */
  readAhead(request: IncomingMessage, page: Page): void {
    this.#reads.readAhead(request, placePage(page).key);
  }

  /** Rejects with a `PageError` when the visitor may not see the page, or the path is not one of its URLs. */
  async open(request: IncomingMessage, response: ServerResponse, options: VisitOptions): Promise<Visit> {
    const { deadlineMs } = this.producers.databaseWaitsOf(options.page);
    const read = await this.#options.store.within(deadlineMs, this.#requests.read(request, response, options));
    return new Visit(read, response, this.#pipelines);
  }

  /** Ends this browser's sessions with all producers, and drops its cookie. It does not wait for the producers. */
  async signOut(request: IncomingMessage, response: ServerResponse, user: PortalUser | undefined): Promise<void> {
    const sessionId = readVisitorCookie(request);
    if (sessionId === undefined) return;
    clearVisitorCookie(response, this.#options.cookiePath);
    for (const who of new Set([user, undefined])) {
      const release = await this.#conversations.end(new Visitor(sessionId, who, false).session);
      void release();
    }
  }

  /** Lets the engine notice by itself that a window is gone. `pages` gives every page that uses this store. */
  watchPages(pages: PageSource): void {
    this.#removedWindows.pages = pages;
  }

  /** Drops a user's preferences, and destroys their clones. */
  forgetUser(userId: string): Promise<void> {
    return this.#customisations.remove((where) => where("owner", "=", ownerOfUser(userId)));
  }

  exportDefaults(page: Page, windowId: string): Promise<ExportedDefaults | undefined> {
    const window = this.#windowOf(page, windowId);
    return exportDefaults(window, this.#clientOf(window), this.#customisations);
  }

  /** The first half of an import. `client` is for a producer that the engine does not have yet. */
  prepareDefaults(
    page: Page,
    windowId: string,
    exported: ExportedDefaults | undefined,
    client?: RemoteProducer,
  ): Promise<PreparedDefaults> {
    const window = this.#windowOf(page, windowId);
    return prepareDefaults(window, client ?? this.#clientOf(window), exported, this.#customisations, this.#retired);
  }

  /** Releases and deletes what has expired. It runs by itself every `limits.sweepSeconds`. */
  sweep(): Promise<void> {
    return (this.#sweeping ??= this.#sweepAll().finally(() => (this.#sweeping = undefined)));
  }

  async #sweepAll(): Promise<void> {
    const { signal } = this.#closing;
    try {
      for (const service of this.#expiring) {
        if (!signal.aborted) await service.sweep(Date.now(), signal);
      }
    } catch (err) {
      this.#options.log.warn({ err }, "could not clear away expired data");
    }
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#closing.abort();
    await this.producers.close();
    await Promise.all([this.#sweeping, this.#retired.settled(), this.#leases.settled()]);
  }

  #windowOf(page: Page, windowId: string): PlacedWindow {
    const window = placePage(page).windows.get(windowId);
    if (!window) throw new UserError(`the page ${page.name} has no window ${windowId}`);
    return window;
  }

  #clientOf({ settings }: PlacedWindow): RemoteProducer {
    const producer = this.producers.get(settings.producer);
    if (!producer) throw new UserError(this.producers.whyAbsent(settings.producer));
    return producer.client;
  }
}
