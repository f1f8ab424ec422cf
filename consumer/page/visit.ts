import type { ServerResponse } from "node:http";
import { isSecure } from "../../src/request-origin.js";
import type { ActionPerformer } from "./action/index.js";
import type {
  ActionNotice,
  DeviceClass,
  PlacedWindow,
  Titles,
  WindowResult,
  WindowSettings,
  WindowTitles,
  WindowView,
} from "./model/index.js";
import type { WindowCustomisations } from "./preferences/index.js";
import type { Producers } from "./producers/index.js";
import type { PageRenderer } from "./render/index.js";
import { windowOf, type PageRequest } from "./request/index.js";
import type { ResourceServer } from "./resource/index.js";
import { isForResource, takesWholePage, writeNotices } from "./url/index.js";
import { changedWindows, titleBarOf, type Personaliser, type TitleBar } from "./window/index.js";

export interface ActionOutcome {
  status: "done" | ActionNotice;
  /** Where to send the browser, with a 303. */
  location: string;
  /** The portlet redirected, so `location` need not be a view of this page. */
  redirected: boolean;
  /** The ids of the windows that may now look different. */
  affected: string[];
  /** The view that follows, for a host that renders it in the same response. */
  next: Visit;
}

/** What a visit hands its request to. */
export interface Pipelines {
  renderer: PageRenderer;
  actions: ActionPerformer;
  resources: ResourceServer;
  personaliser: Personaliser;
  producers: Producers;
  secureOrigin: string | undefined;
}

/** A host's handle on one request for a page. Nothing has been asked of any producer yet. */
export class Visit {
  constructor(
    private readonly request: PageRequest,
    private readonly response: ServerResponse,
    private readonly pipelines: Pipelines,
  ) {}

  get kind(): "view" | "action" | "resource" {
    const { command } = this.request;
    return isForResource(command) ? "resource" : command?.kind === "action" ? "action" : "view";
  }

  /** The windows that this visitor may see, in the page's order. */
  get windows(): readonly WindowSettings[] {
    const { windows, page } = this.request;
    return windows === page.windows ? page.settings : page.settings.filter(({ id }) => windows.has(id));
  }

  /** The window whose link, form or resource this is. */
  get target(): WindowSettings | undefined {
    return this.request.windows.get(this.request.targetId ?? "")?.settings;
  }

  /** The window that is maximised or solo. */
  get focus(): WindowSettings | undefined {
    for (const [id, { windowState }] of this.request.state.windows) {
      if (takesWholePage(windowState)) return this.request.windows.get(id)?.settings;
    }
    return undefined;
  }

  get path(): string {
    return this.request.urls.path();
  }

  /** This view's own URL: the base and then `path`. */
  get url(): string {
    return this.request.urls.base + this.path;
  }

  /** This view at `secureOrigin`, if it came by HTTP and one of its portlets asks for secure transport. */
  get secureUrl(): string | undefined {
    const { secureOrigin, producers } = this.pipelines;
    // Behind a proxy that we were not told to trust, every request looks plain, and would be redirected for ever.
    if (this.request.options.secure || !secureOrigin || isSecure(this.request.http, true)) return undefined;
    return this.windows.some((window) => producers.portletOf(window)?.wantsSecure)
      ? secureOrigin + this.url
      : undefined;
  }

  /** With `from`, the windows that differ from it; else all. */
  get affected(): string[] {
    return changedWindows(this.request, this.pipelines.producers);
  }

  get device(): DeviceClass {
    return this.request.device;
  }

  /** Names this browser's session. A secret: give it out only sealed, and take it back as `sessionId`. */
  get sessionId(): string {
    return this.request.visitor.sessionId;
  }

  /** Proves that a request comes from one of this visitor's pages. For the host's own forms. */
  get token(): string {
    return this.request.tokens.forPage;
  }

  /** Throws a 403 unless `token` is this visitor's. */
  checkToken(token: unknown): void {
    this.request.tokens.check(token);
  }

  viewOf(windowId: string): WindowView {
    const { mode, windowState } = this.request.state.windowOf(windowId);
    return { mode, windowState };
  }

  /** The best title that is known without waiting, for a placeholder. */
  titleOf(windowId: string): string {
    return this.#titleBar(windowOf(this.request, windowId)).title;
  }

  /** The titles with the visitor's own, and with no call to the producer. */
  async titlesOf(windowId: string): Promise<WindowTitles> {
    const window = windowOf(this.request, windowId);
    const customisations = await this.pipelines.personaliser.current(this.request, window);
    const { title, shortTitle, personal, personalised } = this.#titleBar(window, customisations);
    return { title, shortTitle, personal, personalised };
  }

  /** The URL of this page with one window's mode or window state changed. */
  urlFor(windowId: string, change: Partial<WindowView>): string {
    return this.request.urls.changed(windowId, change);
  }

  /** The same visit with its URLs under another base. */
  at(base: string): Visit {
    return this.#with({ urls: this.request.urls.with({ base }) });
  }

  /**
   * Renders windows in parallel, by default the focus or else all, and calls `onWindow` once for each as it is ready.
   * Ends by the page's assembly timeout, or at `timeUp`.
   * A window's failure is its result; only `onWindow` can make this reject.
   */
  render(
    onWindow: (result: WindowResult) => void,
    windowIds?: readonly string[],
    timeUp?: Promise<void>,
  ): Promise<void> {
    const { windows } = this.request;
    const { focus } = this;
    const ids = windowIds ?? (focus && [focus.id]);
    const chosen = [...new Set(ids ?? windows.keys())].map((id) => windows.get(id)).filter((one) => one !== undefined);
    return this.pipelines.renderer.render(this.request, chosen, onWindow, timeUp);
  }

  /** For an action: checks its token, reads the form, performs it and delivers events. Writes no response. */
  async act(): Promise<ActionOutcome> {
    const request = this.request;
    const { state, notices, reached, redirect } = await this.pipelines.actions.perform(request, this.response);
    const urls = request.urls.with({ state });
    await urls.storeLongState(request.windows.keys());
    const from = request.from ?? request.state;
    const next = this.#with({ state, urls, notices, reached, from, command: undefined, query: "" });
    return {
      status: notices.get(request.targetId ?? "") ?? "done",
      location: redirect ?? next.url + writeNotices(notices),
      redirected: redirect !== undefined,
      affected: next.affected,
      next,
    };
  }

  /** For a resource: writes the whole response, or throws a `PageError` before it has begun. */
  serveResource(): Promise<void> {
    return this.pipelines.resources.serve(this.request, this.response);
  }

  /**
   * Sets the visitor's own titles for a window. An empty one is removed. If they are no longer those `expected`,
   * nothing is set, and the stored ones are returned.
   */
  async setTitles(windowId: string, titles: Titles, expected?: Titles): Promise<Titles | undefined> {
    return this.pipelines.personaliser.setTitles(this.request, windowOf(this.request, windowId), titles, expected);
  }

  /** Drops the visitor's preferences and titles for a window; with `editDefaults`, the window's defaults. */
  async reset(windowId: string): Promise<void> {
    await this.pipelines.personaliser.reset(this.request, windowOf(this.request, windowId));
  }

  #titleBar(window: PlacedWindow, customisations?: WindowCustomisations): TitleBar {
    const connection = this.pipelines.producers.get(window.settings.producer)?.client.connection;
    return titleBarOf(this.request, window, connection, customisations);
  }

  #with(changes: Partial<PageRequest>): Visit {
    return new Visit({ ...this.request, ...changes }, this.response, this.pipelines);
  }
}
