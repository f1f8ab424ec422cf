// An action: check its token, read the form, call performBlockingInteraction, deliver its events, find where to go.
import type { ServerResponse } from "node:http";
import type { Log } from "../../../src/observe/log.js";
import type { ResponseOf } from "../../../src/protocol/operations.js";
import type { Rewriter } from "../markup/index.js";
import { PageError, warnOf, type PageLimits, type PlacedWindow } from "../model/index.js";
import { readForm, windowOf, type Form, type PageRequest } from "../request/index.js";
import { isExclusive, PageState, writeFragmentCommand, type ActionCommand, type PageUrls } from "../url/index.js";
import {
  contexts,
  markupParams,
  noticeOf,
  stateWith,
  type ConnectedWindow,
  type Updated,
  type WindowCalls,
} from "../window/index.js";
import type { EventDistributor } from "./events.js";
import { applyUpdate, type PageUpdate } from "./update.js";

export interface ActionResult extends PageUpdate {
  /** Where the portlet sends the browser, if not to the page. */
  readonly redirect?: string | undefined;
}

export class ActionPerformer {
  constructor(
    private readonly calls: WindowCalls,
    private readonly events: EventDistributor,
    private readonly rewriter: Rewriter,
    private readonly log: Log,
    private readonly limits: PageLimits,
  ) {}

  /** Throws only for a bad request. What goes wrong at the producer becomes a notice on the window. */
  async perform(request: PageRequest, response: ServerResponse): Promise<ActionResult> {
    const { command, http, targetId = "" } = request;
    if (command?.kind !== "action") throw new Error("this visit is no action");
    if (http.method === "HEAD" || http.method === "OPTIONS")
      throw new PageError(405, "An action does not take this method.");
    request.tokens.check(command.token, request.page.windows.get(targetId));
    const target = windowOf(request, targetId);
    const form = await readForm(http, response, request.query, this.limits);

    const update: PageUpdate = {
      state: new PageState(request.state),
      reached: new Set([targetId]),
      notices: new Map(),
    };
    const done = await this.#interact(request, target, command, form).catch((error: unknown) => {
      update.notices.set(targetId, noticeOf(error, "an action", target, request.trace, this.log));
    });
    if (!done) return update;
    const { updateResponse, redirectURL } = done.reply;
    applyUpdate(update.state, done.window, updateResponse);
    if (updateResponse?.events?.length)
      await this.events.distribute(request, done.window, updateResponse.events, update);

    const urls = request.urls.with({ state: update.state });
    if (redirectURL)
      return { ...update, redirect: await this.#redirect(request, done.window, redirectURL, urls, update) };
    const windowState = command.fragment?.windowState ?? updateResponse?.newWindowState;
    if (!isExclusive(windowState)) return update;
    const redirect = urls.base + urls.path() + writeFragmentCommand(targetId, windowState!);
    await urls.stored();
    return { ...update, redirect };
  }

  async #redirect(
    { trace }: PageRequest,
    window: ConnectedWindow,
    target: string,
    urls: PageUrls,
    { notices }: PageUpdate,
  ): Promise<string | undefined> {
    const url = await this.rewriter.redirect(target, window, urls);
    if (url !== undefined) return url;
    warnOf(this.log, "a redirect was refused", trace)(`${window.key} redirected to something other than http or https`);
    notices.set(window.id, "failed");
    return undefined;
  }

  #interact(
    request: PageRequest,
    target: PlacedWindow,
    { interactionState, fragment }: ActionCommand,
    form: Form,
  ): Promise<Updated<ResponseOf<"performBlockingInteraction">>> {
    return this.calls.update(request, target, Infinity, (options, window) => {
      const state = stateWith(request, window, { windowState: fragment?.windowState });
      const interactionParams = { portletStateChange: window.resolved.stateChange, interactionState, ...form };
      const message = {
        ...contexts(request, window),
        markupParams: markupParams(request, window, { state }),
        interactionParams,
      };
      return window.producer.client.performBlockingInteraction(message, options);
    });
  }
}
