import { isSecure } from "../../src/request-origin.js";
import { performAction } from "./action/perform.js";
import { changedWindows } from "./changed-windows.js";
import { resetWindow, setTitles } from "./clones/personalise.js";
import { PageError } from "./page-error.js";
import type { PlacedWindow } from "./page-plan.js";
import { rowsOf, type PageRequest } from "./page-request.js";
import { PageView } from "./page-view.js";
import { factsOf } from "./portlet-facts.js";
import { renderPage } from "./render/render-page.js";
import { frameOf } from "./render/window-frame.js";
import { serveResource } from "./resource/serve.js";
import type { Page, WindowSettings } from "./settings.js";
import type {
  ActionNotice,
  ActionOutcome,
  DeviceClass,
  Titles,
  Visit,
  WindowResult,
  WindowTitles,
  WindowView,
} from "./types.js";
import { field } from "./url/fields.js";
import { takesWholePage, type PageState } from "./url/page-state.js";
import type { Command } from "./url/read-path.js";
import { sameSignature } from "./url/signer.js";

/** What a request's URL asks for, besides a state of the page. */
export interface Errand {
  query: string;
  command?: Command | undefined;
  targetId?: string | undefined;
  notices?: ReadonlyMap<string, ActionNotice> | undefined;
  /** The state that the browser shows, and the windows that have changed whatever their state. */
  from?: PageState | undefined;
  reached?: ReadonlySet<string>;
}

export class PageVisit implements Visit {
  readonly #view: PageView;
  readonly #request: PageRequest;
  readonly #errand: Errand;

  constructor(view: PageView, errand: Errand) {
    this.#view = view;
    this.#request = view.request;
    this.#errand = errand;
  }

  get kind(): Visit["kind"] {
    const kind = this.#errand.command?.kind;
    return kind === "action" || kind === "resource" ? kind : "view";
  }

  get page(): Page {
    return this.#request.options.page;
  }

  get windows(): readonly WindowSettings[] {
    const { windows, plan } = this.#request;
    return windows === plan.windows ? plan.settings : plan.settings.filter(({ id }) => windows.has(id));
  }

  get target(): WindowSettings | undefined {
    return this.#request.windows.get(this.#errand.targetId ?? "")?.settings;
  }

  get focus(): WindowSettings | undefined {
    for (const [id, { windowState }] of this.#view.state.windows) {
      if (takesWholePage(windowState)) return this.#request.windows.get(id)?.settings;
    }
    return undefined;
  }

  get path(): string {
    return this.#view.urls.whole();
  }

  get url(): string {
    return this.#view.base + this.path;
  }

  get secureUrl(): string | undefined {
    const { options, parts, request } = this.#request;
    // Behind a proxy that we were not told to trust, every request looks plain, and would be sent round for ever.
    if (options.secure || !parts.secureOrigin || isSecure(request, true)) return undefined;
    const wanted = this.windows.some(({ producer, portlet }) => {
      const description = parts.producers.get(producer)?.client.connection?.portlets.get(portlet);
      return description && factsOf(description).wantsSecure;
    });
    return wanted ? parts.secureOrigin + this.url : undefined;
  }

  get affected(): string[] {
    const { from, reached, targetId } = this.#errand;
    if (!from) return [...this.#request.windows.keys()];
    return changedWindows(this.#request, from, this.#view.state, reached ?? new Set(targetId ? [targetId] : []));
  }

  get device(): DeviceClass {
    return this.#request.device;
  }

  get sessionId(): string {
    return this.#request.visitor.sessionId;
  }

  get token(): string {
    return this.#request.token;
  }

  checkToken(token: unknown): void {
    if (sameSignature(token, this.token)) return;
    const why = this.#request.visitor.isNew
      ? "Your browser sent no cookie of this site, which forms need."
      : "This form is out of date, or comes from another site.";
    throw new PageError(403, `${why} Nothing was changed. Open the page again, and repeat what you did.`);
  }

  viewOf(windowId: string): WindowView {
    const { mode, windowState } = this.#view.state.windowOf(windowId);
    return { mode, windowState };
  }

  titleOf(windowId: string): string {
    return frameOf(this.#view, this.#window(windowId)).title;
  }

  async titlesOf(windowId: string): Promise<WindowTitles> {
    const window = this.#window(windowId);
    const rows = rowsOf(await this.#request.loadRows(), window);
    const { title, shortTitle, personal, personalised } = frameOf(this.#view, window, rows);
    return { title, shortTitle, personal, personalised };
  }

  urlFor(windowId: string, change: Partial<WindowView>): string {
    return this.#view.base + this.#view.urls.changed(windowId, change);
  }

  at(base: string): Visit {
    return new PageVisit(new PageView(this.#request, this.#view.state, base), this.#errand);
  }

  render(onWindow: (result: WindowResult) => void, windowIds?: readonly string[]): Promise<void> {
    const { windows } = this.#request;
    const { command, notices } = this.#errand;
    const focus = this.focus?.id;
    const ids = windowIds ?? (focus === undefined ? undefined : [focus]);
    const chosen = ids ? [...new Set(ids)].flatMap((id) => windows.get(id) ?? []) : [...windows.values()];
    const deliver = notices
      ? (result: WindowResult) => onWindow({ ...result, notice: notices.get(result.id) })
      : onWindow;
    return renderPage(this.#view, chosen, deliver, command?.kind === "late" ? command.ticket : undefined);
  }

  async act(): Promise<ActionOutcome> {
    const { command, targetId = "", query, from } = this.#errand;
    if (command?.kind !== "action") throw new Error("this visit is no action");
    const { method } = this.#request.request;
    if (method === "HEAD" || method === "OPTIONS") throw new PageError(405, "An action does not take this method.");
    if (!sameSignature(command.token, this.#request.tokenFor(targetId))) this.checkToken(command.token);
    const done = await performAction(this.#view, this.#window(targetId), command.interactionState, query);
    const view = new PageView(this.#request, done.state, this.#view.base);
    if (view.urls.isLong) await view.urls.store(this.#request.windows.keys());
    const { notices, reached } = done;
    const next = new PageVisit(view, { query: "", targetId, notices, reached, from: from ?? this.#view.state });
    const told = [...notices].map(([id, notice]) => `/@notice${field("w", id)}.k${notice}`).join("");
    return {
      status: notices.get(targetId) ?? "done",
      location: done.redirect ?? next.url + told,
      redirected: done.redirect !== undefined,
      affected: next.affected,
      next,
    };
  }

  async serveResource(): Promise<void> {
    const { command, query } = this.#errand;
    if (command?.kind !== "resource") throw new Error("this visit is not for a resource");
    await serveResource(this.#view, this.#window(command.windowId), command, query);
  }

  async setTitles(windowId: string, titles: Titles): Promise<void> {
    await setTitles(this.#request, this.#window(windowId), titles);
  }

  async reset(windowId: string): Promise<void> {
    await resetWindow(this.#request, this.#window(windowId));
  }

  #window(id: string): PlacedWindow {
    const window = this.#request.windows.get(id);
    if (window) return window;
    if (!this.#request.plan.windows.has(id)) throw new PageError(404, "This page has no such window.");
    throw new PageError(this.#request.visitor.user ? 403 : 401, "This window is not open to you.");
  }
}
