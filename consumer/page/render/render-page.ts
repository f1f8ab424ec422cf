// Renders a page's windows side by side. Each ends as markup or as a placeholder, by the page's assembly timeout.
import type { Store } from "../../../src/store/store.js";
import { digest, isHostWindow, randomId, type PlacedWindow, type WindowResult } from "../model/index.js";
import type { PageCustomisations, WindowCustomisations } from "../preferences/index.js";
import type { Producers } from "../producers/index.js";
import type { PageRequest } from "../request/index.js";
import { timeoutOf, type PageReads, type WindowConnector } from "../window/index.js";
import { LATE_MARGIN_MS, type LateWindows } from "./late-windows.js";
import type { WindowRenderer } from "./render-window.js";
import type { WindowResults } from "./window-results.js";

type Pending = Map<PlacedWindow, Promise<WindowResult>>;

/** A database that hangs must not hold the page up. If this is too short, the browser only causes a second call. */
const HAND_OVER_MS = 250;
/** A call to a producer ends at its window's timeout. What is still out this much later waits for the database. */
const GRACE_MS = 500;

/** Waits for `work`, but no longer than `ms`. */
function waitAtMost(work: Promise<unknown>, ms: number): Promise<unknown> {
  if (ms === Infinity) return work;
  let timer: NodeJS.Timeout | undefined;
  const timeUp = new Promise((resolve) => (timer = setTimeout(resolve, ms)));
  return Promise.race([work, timeUp]).finally(() => clearTimeout(timer));
}

/** The ticket in a URL is worth nothing to another visitor, or for another view. */
function lateKey({ visitor, options, urls }: PageRequest, window: PlacedWindow, ticket: string): string {
  return digest(`${ticket} ${visitor.session} ${window.key} ${options.namespaceSalt} ${urls.base}${urls.path()}`);
}

export class PageRenderer {
  constructor(
    private readonly producers: Producers,
    private readonly store: Store,
    private readonly reads: PageReads,
    private readonly connector: WindowConnector,
    private readonly windowRenderer: WindowRenderer,
    private readonly results: WindowResults,
    private readonly lateWindows: LateWindows,
  ) {}

  /** Calls `onWindow` once for each window, as it is ready. Only `onWindow` can make this reject. */
  async render(
    request: PageRequest,
    windows: readonly PlacedWindow[],
    onWindow: (result: WindowResult) => void,
    timeUp?: Promise<void>,
  ): Promise<void> {
    if (windows.length === 0) return;
    const started = performance.now();
    const deliver = (result: WindowResult): void => {
      result.timing.end = performance.now() - started;
      onWindow(request.notices ? { ...result, notice: request.notices.get(result.id) } : result);
    };
    if (windows.every(({ settings }) => isHostWindow(settings)))
      return windows.forEach((window) => deliver(this.results.forHost(request, window)));
    const loading = this.reads.load(request);
    const pending: Pending = new Map();
    const deliveries = windows.map((window) => {
      const rendering = this.#renderWindow(request, window, loading, started);
      pending.set(window, rendering);
      return rendering.then((result) => pending.delete(window) && deliver(result));
    });
    // A request that comes for late windows waits for as long as their calls may take.
    const isPatient = request.command?.kind === "late";
    const seconds = isPatient ? undefined : request.options.page.assemblyTimeoutSeconds;
    const all = Promise.all(deliveries);
    let late: Pending;
    try {
      await waitAtMost(timeUp && !isPatient ? Promise.race([all, timeUp]) : all, (seconds ?? Infinity) * 1000);
      late = new Map(pending);
    } finally {
      pending.clear();
    }
    if (late.size) (await this.#leaveForLater(request, late, loading)).forEach(deliver);
  }

  /** Never rejects: a failure becomes a placeholder. */
  #renderWindow(
    request: PageRequest,
    placed: PlacedWindow,
    loading: Promise<PageCustomisations>,
    started: number,
  ): Promise<WindowResult> {
    if (isHostWindow(placed.settings)) return Promise.resolve(this.results.forHost(request, placed));
    let customisations: WindowCustomisations | undefined;
    const render = async (since: number): Promise<WindowResult> => {
      customisations = (await loading)(placed);
      const window = await this.connector.connect(request, placed, customisations);
      const markup = await this.windowRenderer.render(request, window, since + window.timeoutMs);
      return this.results.ready(request, window, markup);
    };
    const mostMs = this.#timeoutOf(placed) + GRACE_MS;
    const rendering =
      request.command?.kind === "late"
        ? this.#collect(lateKey(request, placed, request.command.ticket), loading, mostMs).then(
            (held) => held ?? this.store.within(mostMs, render(performance.now())),
          )
        : this.store.within(mostMs, render(started));
    return rendering.catch((error: unknown) => this.results.failed(request, placed, customisations, error));
  }

  /** The result that an earlier request left under this key, if any. */
  async #collect(key: string, loading: Promise<unknown>, mostMs: number): Promise<WindowResult | undefined> {
    const [held] = await this.store.within(
      mostMs + LATE_MARGIN_MS,
      Promise.all([this.lateWindows.collect(key), loading]),
    );
    return held;
  }

  #timeoutOf(window: PlacedWindow): number {
    const producer = this.producers.get(window.settings.producer);
    return producer ? timeoutOf(window, producer) : 0;
  }

  /** Gives each window that is still out a placeholder, whose URL will have its result. */
  async #leaveForLater(
    request: PageRequest,
    late: Pending,
    loading: Promise<PageCustomisations>,
  ): Promise<WindowResult[]> {
    const ticket = randomId();
    const held = [...late].map(([window, result]) =>
      this.lateWindows.hold(lateKey(request, window, ticket), result, this.#timeoutOf(window)),
    );
    let loaded: PageCustomisations | undefined;
    loading.then((customisations) => (loaded = customisations)).catch(() => {});
    await waitAtMost(Promise.all(held), HAND_OVER_MS);
    const lateUrl = `${request.urls.base}${request.urls.path()}/@late.t${ticket}`;
    return [...late.keys()].map((window) => this.results.late(request, window, loaded?.(window), lateUrl));
  }
}
