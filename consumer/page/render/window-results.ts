import type { Log } from "../../../src/observe/log.js";
import type { Metrics } from "../../../src/observe/metrics.js";
import { failureOf } from "../../client/call-error.js";
import type { Fragment } from "../markup/index.js";
import { trustedLocale, VIEW, type OutcomeListener, type PlacedWindow, type WindowResult } from "../model/index.js";
import type { WindowCustomisations } from "../preferences/index.js";
import type { Producers } from "../producers/index.js";
import type { PageRequest } from "../request/index.js";
import { causeOf, reasonOf, titleBarOf, type ConnectedWindow, type TitleBar } from "../window/index.js";
import type { WindowMarkup } from "./render-window.js";

/** Makes the result of a window in each of the ways that its render can end, and counts and logs it. */
export class WindowResults {
  readonly #count: (producer: string, outcome: string) => void;

  constructor(
    private readonly producers: Producers,
    private readonly log: Log,
    metrics: Metrics,
    private readonly onOutcome: OutcomeListener,
  ) {
    this.#count = metrics.counter("wsrp_consumer_windows_total", "Windows rendered, by how.", ["producer", "outcome"]);
  }

  ready(request: PageRequest, window: ConnectedWindow, { fragment, source, failure }: WindowMarkup): WindowResult {
    const bar = titleBarOf(request, window, window.connection, window.resolved, fragment.title);
    const suggested = fragment.validNewModes;
    const result = resultOf(window, bar, "ready", source);
    const { urls } = request;
    // The fragment's own base would lead a path to the producer's host.
    const hasBase = fragment.needs.includes("base");
    const fill = (text: Fragment["text"]): string =>
      text.fill((gap) =>
        hasBase && gap !== "token" ? urls.absolute(urls.fill(window.id, gap)) : urls.fill(window.id, gap),
      );
    result.markup = fill(fragment.text);
    result.needs = fragment.needs;
    if (fragment.head.length) {
      result.head = fragment.head.map(({ key, text }) => ({ key, html: fill(text) }));
      result.markup = result.head.map(({ html }) => html).join("") + result.markup;
    }
    result.locale = trustedLocale(fragment.locale, window.portlet, request.locales);
    if (suggested) result.modes = bar.modes.filter((mode) => [VIEW, bar.mode, ...suggested].includes(mode));
    this.#count(window.settings.producer, failure ? "stale" : source);
    const failed = failure ? { reason: reasonOf(failure), cause: causeOf(failure) } : undefined;
    this.onOutcome(window, "view", failed);
    return failed ? { ...result, stale: true, ...failed } : result;
  }

  forHost(request: PageRequest, window: PlacedWindow): WindowResult {
    return resultOf(window, titleBarOf(request, window, undefined), "ready");
  }

  failed(
    request: PageRequest,
    window: PlacedWindow,
    customisations: WindowCustomisations | undefined,
    error: unknown,
  ): WindowResult {
    const { producer, timeoutMessage } = window.settings;
    const entry = this.producers.get(producer);
    const [reason, cause] = [reasonOf(error), causeOf(error)];
    const state = reason === "timeout" ? "timeout" : "error";
    const message = state === "timeout" ? (timeoutMessage ?? entry?.settings.timeoutMessage) : undefined;
    // That a producer is paused or disabled is logged when it happens, and need not be for each window.
    const isKnown = (error as { kind?: string }).kind === "unavailable" || reason === "disabled";
    const isOurBug = failureOf(error) === "internal" && reason === "failed";
    const fields = { requestId: request.trace.requestId, window: window.key, producer, cause };
    this.log[isKnown ? "debug" : "warn"](isOurBug ? { ...fields, err: error } : fields, "a window has no markup");
    this.#count(producer, state);
    this.onOutcome(window, "view", { reason, cause });
    const bar = titleBarOf(request, window, entry?.client.connection, customisations);
    return { ...resultOf(window, bar, state), reason, cause, message };
  }

  late(
    request: PageRequest,
    window: PlacedWindow,
    customisations: WindowCustomisations | undefined,
    lateUrl: string,
  ): WindowResult {
    const connection = this.producers.get(window.settings.producer)?.client.connection;
    return { ...resultOf(window, titleBarOf(request, window, connection, customisations), "loading"), lateUrl };
  }
}

function resultOf(
  { id }: PlacedWindow,
  { title, shortTitle, personal, personalised, mode, windowState, modes, windowStates }: TitleBar,
  state: WindowResult["state"],
  source: WindowResult["timing"]["source"] = "none",
): WindowResult {
  const timing = { start: 0, end: 0, source };
  return {
    id,
    state,
    title,
    shortTitle,
    personal,
    personalised,
    mode,
    windowState,
    modes,
    windowStates,
    markup: "",
    locale: undefined,
    needs: [],
    stale: false,
    notice: undefined,
    timing,
  };
}
