import type { IncomingMessage, ServerResponse } from "node:http";
import { UserError } from "../../src/user-error.js";
import type { RemoteProducer } from "../client/remote/index.js";
import type { PageSource } from "./clones/removed-windows.js";
import { exportDefaults, prepareDefaults, type ExportedDefaults, type PreparedDefaults } from "./clones/transfer.js";
import { openVisit } from "./open-visit.js";
import { planOf, type PlacedWindow } from "./page-plan.js";
import { assembleParts, type EngineOptions, type EngineParts } from "./parts.js";
import type { Producers } from "./producers.js";
import type { Page } from "./settings.js";
import type { PortalUser, Visit, VisitOptions } from "./types.js";
import { clearVisitorCookie, readVisitorCookie } from "./visitor/cookie.js";
import { ownerOfUser, Visitor } from "./visitor/visitor.js";

/** Builds pages from remote portlets, for any host that has Node's request and response. */
export class PageEngine {
  readonly producers: Producers;
  readonly #parts: EngineParts;
  readonly #closing: AbortController;
  readonly #timer: NodeJS.Timeout;
  #sweeping: Promise<void> | undefined;

  static async start(options: EngineOptions): Promise<PageEngine> {
    const closing = new AbortController();
    return new PageEngine(await assembleParts(options, closing.signal), closing);
  }

  private constructor(parts: EngineParts, closing: AbortController) {
    this.producers = parts.producers;
    this.#parts = parts;
    this.#closing = closing;
    this.#timer = setInterval(() => void this.sweep(), parts.limits.sweepSeconds * 1000).unref();
  }

  /** Rejects with a `PageError` when the visitor may not see the page, or the path is not one of its URLs. */
  open(request: IncomingMessage, response: ServerResponse, options: VisitOptions): Promise<Visit> {
    return openVisit(this.#parts, request, response, options);
  }

  /** Ends this browser's sessions with all producers, and drops its cookie. It does not wait for the producers. */
  async signOut(request: IncomingMessage, response: ServerResponse, user: PortalUser | undefined): Promise<void> {
    const sessionId = readVisitorCookie(request);
    if (sessionId === undefined) return;
    clearVisitorCookie(response, this.#parts.cookiePath ?? "/");
    for (const who of new Set([user, undefined])) {
      const release = await this.#parts.conversations.end(new Visitor(sessionId, who, false).session);
      void release();
    }
  }

  /** Drops everyone's preferences for a window that is gone, or for all of a page's, and destroys their clones. */
  forgetWindow(pageKey: string, windowId?: string): Promise<void> {
    const columns = windowId === undefined ? { page: pageKey } : { page: pageKey, window_id: windowId };
    return this.#parts.customisations.remove((where) => where.and(columns));
  }

  /** Lets the engine notice by itself that a window is gone. `pages` gives every page that uses this store. */
  watchPages(pages: PageSource): void {
    this.#parts.removedWindows.pages = pages;
  }

  /** Drops a user's preferences, and destroys their clones. */
  forgetUser(userId: string): Promise<void> {
    return this.#parts.customisations.remove((where) => where("owner", "=", ownerOfUser(userId)));
  }

  exportDefaults(page: Page, windowId: string): Promise<ExportedDefaults | undefined> {
    const window = this.#windowOf(page, windowId);
    return exportDefaults(this.#parts, window, this.#clientOf(window));
  }

  /** The first half of an import. `client` is for a producer that the engine does not have yet. */
  prepareDefaults(
    page: Page,
    windowId: string,
    exported: ExportedDefaults | undefined,
    client?: RemoteProducer,
  ): Promise<PreparedDefaults> {
    const window = this.#windowOf(page, windowId);
    return prepareDefaults(this.#parts, window, client ?? this.#clientOf(window), exported);
  }

  /** Releases and deletes what has expired. It runs by itself every `limits.sweepSeconds`. */
  sweep(): Promise<void> {
    return (this.#sweeping ??= this.#sweepAll().finally(() => (this.#sweeping = undefined)));
  }

  async #sweepAll(): Promise<void> {
    const { signal, log, storedStates, evictions, late, turns } = this.#parts;
    const { removedWindows, customisations, retired, leases, conversations } = this.#parts;
    const clones = [removedWindows, customisations, retired, leases];
    try {
      for (const part of [storedStates, evictions, late, turns, ...clones, conversations]) {
        if (!signal.aborted) await part.sweep(Date.now(), signal);
      }
    } catch (err) {
      log.warn({ err }, "could not clear away expired data");
    }
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#closing.abort();
    await this.producers.close();
    await Promise.all([this.#sweeping, this.#parts.retired.settled(), this.#parts.leases.settled()]);
  }

  #windowOf(page: Page, windowId: string): PlacedWindow {
    const window = planOf(page).windows.get(windowId);
    if (!window) throw new UserError(`the page ${page.name} has no window ${windowId}`);
    return window;
  }

  #clientOf({ settings }: PlacedWindow): RemoteProducer {
    const producer = this.producers.get(settings.producer);
    if (!producer) throw new UserError(`there is no producer named "${settings.producer}"`);
    return producer.client;
  }
}
