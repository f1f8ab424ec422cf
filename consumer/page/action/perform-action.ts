// An action: check its token, read the form, call performBlockingInteraction, deliver its events, find where to go.
import type { ServerResponse } from "node:http";
import type { Log } from "../../../src/observe/log.js";
import type { ResponseOf } from "../../../src/protocol/operations.js";
import { wasRefusedAsTooLarge } from "../../client/call-error.js";
import type { Rewriter } from "../markup/index.js";
import { PageError, warnOf, type PageLimits, type PlacedWindow } from "../model/index.js";
import { windowOf, withForm, type Form, type PageRequest } from "../request/index.js";
import { isExclusive, PageState, writeFragmentCommand, type ActionCommand, type PageUrls } from "../url/index.js";
import {
  contexts,
  markupParams,
  noticeOf,
  stateWith,
  viewKey,
  type ConnectedWindow,
  type ReturnedMarkup,
  type Updated,
  type WindowCalls,
} from "../window/index.js";
import type { EventDistributor } from "./events.js";
import { applyUpdate, type PageUpdate } from "./update.js";

export interface ActionResult extends PageUpdate {
  /** Where the portlet sends the browser, if not to the page. */
  readonly redirect?: string | undefined;
}

const TOO_LARGE = "What was sent is too large for this portlet's producer, so nothing was changed. Try a smaller file.";

export class ActionPerformer {
  constructor(
    private readonly calls: WindowCalls,
    private readonly events: EventDistributor,
    private readonly returned: ReturnedMarkup,
    private readonly rewriter: Rewriter,
    private readonly log: Log,
    private readonly limits: PageLimits,
  ) {}

  /** Throws only for a request that is bad, or too large. What goes wrong at the producer becomes a notice on the window. */
  async perform(request: PageRequest, response: ServerResponse): Promise<ActionResult> {
    const { command, http, targetId = "" } = request;
    if (command?.kind !== "action") throw new Error("this visit is no action");
    if (http.method === "HEAD" || http.method === "OPTIONS")
      throw new PageError(405, "An action does not take this method.");
    request.tokens.check(command.token, request.page.windows.get(targetId));
    const target = windowOf(request, targetId);

    const update: PageUpdate = {
      state: new PageState(request.state),
      reached: new Set([targetId]),
      notices: new Map(),
      markup: new Map(),
    };
    const redirect = await withForm(request, response, this.limits, (form) =>
      this.#run(request, target, command, form, update),
    );
    const keeping = [...update.reached].map((id) =>
      this.returned.keep(request, windowOf(request, id), update.notices.has(id) ? undefined : update.markup.get(id)),
    );
    await Promise.all(keeping);
    return { ...update, redirect };
  }

  /** Performs the action and delivers its events. Returns where to send the browser, if not to the page. */
  async #run(
    request: PageRequest,
    target: PlacedWindow,
    command: ActionCommand,
    form: Form,
    update: PageUpdate,
  ): Promise<string | undefined> {
    const done = await this.#interact(request, target, command, form).catch((error: unknown) => {
      update.notices.set(target.id, noticeOf(error, "an action", target, request.trace, this.log));
      if (wasRefusedAsTooLarge(error)) throw new PageError(413, TOO_LARGE);
    });
    if (!done) return undefined;
    const { updateResponse, redirectURL } = done.reply;
    applyUpdate(update, done.window, updateResponse);
    if (updateResponse?.events?.length)
      await this.events.distribute(request, done.window, updateResponse.events, update);

    const urls = request.urls.with({ state: update.state });
    if (redirectURL) return this.#redirect(request, done.window, redirectURL, urls, update);
    const windowState = command.fragment?.windowState ?? updateResponse?.newWindowState;
    if (!isExclusive(windowState)) return undefined;
    // The portlet wrote its markup for the exclusive state, which is no part of the page's own.
    const returned = update.markup.get(target.id);
    if (returned)
      returned.view = viewKey(
        done.window,
        stateWith({ ...request, state: update.state }, done.window, { windowState }),
      );
    const redirect = urls.base + urls.path() + writeFragmentCommand(target.id, windowState!);
    await urls.stored();
    return redirect;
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
