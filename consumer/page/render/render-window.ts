import { failureOf } from "../../client/call-error.js";
import type { PlacedWindow } from "../page-plan.js";
import { rowsOf, type PageRows } from "../page-request.js";
import type { PageView } from "../page-view.js";
import { VIEW } from "../portlet-facts.js";
import { prepareCall } from "../prepare-call.js";
import type { WindowResult } from "../types.js";
import { timeoutOf, type WindowCall } from "../window-call.js";
import { causeOf, reasonOf } from "../window-failure.js";
import { getMarkup, type Obtained } from "./get-markup.js";
import { frameOf } from "./window-frame.js";

function ready(view: PageView, call: WindowCall, { fragment, source, failure }: Obtained): WindowResult {
  const { window } = call;
  const result = frameOf(view, window, call.rows, fragment.title);
  result.state = "ready";
  result.markup = fragment.text.fill((gap) => view.fillGap(window.id, gap));
  result.locale = fragment.locale;
  result.timing.source = source;
  const suggested = fragment.validNewModes;
  if (suggested)
    result.modes = result.modes.filter((mode) => mode === VIEW || mode === result.mode || suggested.includes(mode));
  if (failure) Object.assign(result, { stale: true, reason: reasonOf(failure), cause: causeOf(failure) });
  view.request.parts.countWindow(window.settings.producer, failure ? "stale" : source);
  return result;
}

export function failedWindow(
  view: PageView,
  window: PlacedWindow,
  rows: PageRows | undefined,
  error: unknown,
): WindowResult {
  const { parts, trace } = view.request;
  const { producer, timeoutMessage } = window.settings;
  const result = frameOf(view, window, rows && rowsOf(rows, window));
  result.reason = reasonOf(error);
  result.cause = causeOf(error);
  result.state = result.reason === "timeout" ? "timeout" : "error";
  if (result.state === "timeout")
    result.message = timeoutMessage ?? parts.producers.get(producer)?.settings.timeoutMessage;
  // The breaker and the operator have said so once, which is enough.
  const isKnown = (error as { kind?: string }).kind === "unavailable" || result.reason === "disabled";
  const isOurs = failureOf(error) === "internal" && result.reason === "failed";
  const fields = { requestId: trace.requestId, window: window.key, producer, cause: result.cause };
  parts.log[isKnown ? "debug" : "warn"](isOurs ? { ...fields, err: error } : fields, "a window has no markup");
  parts.countWindow(producer, result.state);
  return result;
}

function fetchFor(view: PageView, call: WindowCall, started: number): WindowResult | Promise<WindowResult> {
  const obtained = getMarkup(call, view, started + timeoutOf(call.window, call.producer));
  return obtained instanceof Promise ? obtained.then((done) => ready(view, call, done)) : ready(view, call, obtained);
}

/** Never fails: a failure is a result. Not a promise when nothing has to be waited for. */
export function renderWindow(
  view: PageView,
  window: PlacedWindow,
  rows: PageRows,
  started: number,
): WindowResult | Promise<WindowResult> {
  try {
    const call = prepareCall(view.request, window, rows);
    const result =
      call instanceof Promise
        ? call.then((prepared) => fetchFor(view, prepared, started))
        : fetchFor(view, call, started);
    return result instanceof Promise
      ? result.catch((error: unknown) => failedWindow(view, window, rows, error))
      : result;
  } catch (error) {
    return failedWindow(view, window, rows, error);
  }
}
