// Renders windows side by side, and ends by the page's assembly timeout.
import { digest, randomId } from "../digest.js";
import { EVERYONE } from "../markup/evictions.js";
import type { PlacedWindow } from "../page-plan.js";
import { rowsOf, type PageRows } from "../page-request.js";
import type { PageView } from "../page-view.js";
import type { WindowResult } from "../types.js";
import { timeoutOf } from "../window-call.js";
import { failedWindow, renderWindow } from "./render-window.js";
import { frameOf } from "./window-frame.js";

type Rows = PageRows | Promise<PageRows>;

/** The ticket in a URL is worth nothing to another visitor, or for another view. */
function lateKey({ request, urls, base }: PageView, window: PlacedWindow, ticket: string): string {
  return digest(
    `${ticket} ${request.visitor.session} ${window.key} ${request.options.namespaceSalt} ${base}${urls.whole()}`,
  );
}

function loadRows({ request }: PageView): Rows {
  const { parts, plan, visitor } = request;
  const rows = request.loadRows();
  const touch = (loaded: PageRows): PageRows => {
    if (!visitor.user && loaded[0].size)
      parts.customisations.touch(loaded[0]).catch(request.warnOf("could not note a visit"));
    return loaded;
  };
  if (!parts.store.shared) return rows instanceof Promise ? rows.then(touch) : touch(rows);
  const caughtUp = parts.evictions.catchUp(plan.key, request.isStranger ? EVERYONE : visitor.owner);
  return Promise.all([rows, caughtUp]).then(([loaded]) => touch(loaded));
}

function start(
  view: PageView,
  window: PlacedWindow,
  rows: Rows,
  started: number,
  ticket?: string,
): WindowResult | Promise<WindowResult> {
  if (ticket === undefined && !(rows instanceof Promise)) return renderWindow(view, window, rows, started);
  const held = ticket === undefined ? undefined : view.request.parts.late.collect(lateKey(view, window, ticket));
  return Promise.all([rows, held]).then(
    ([loaded, late]) => late ?? renderWindow(view, window, loaded, held ? performance.now() : started),
    (error: unknown) => failedWindow(view, window, undefined, error),
  );
}

/** Gives each window that is still out a placeholder, whose URL will have its result. */
async function leaveForLater(
  view: PageView,
  pending: Map<PlacedWindow, Promise<WindowResult>>,
  rows: PageRows | undefined,
): Promise<WindowResult[]> {
  const { late, producers } = view.request.parts;
  const ticket = randomId();
  const lateUrl = `${view.base}${view.urls.whole()}/@late.t${ticket}`;
  const held = [...pending].map(([window, result]) => {
    const producer = producers.get(window.settings.producer);
    return late.hold(lateKey(view, window, ticket), result, producer ? timeoutOf(window, producer) : 0);
  });
  // A database that hangs must not hold the page up. The browser would then only cause a second call.
  let timer;
  await Promise.race([Promise.all(held), new Promise((resolve) => (timer = setTimeout(resolve, 250)))]);
  clearTimeout(timer);
  return [...pending.keys()].map((window) => ({ ...frameOf(view, window, rows && rowsOf(rows, window)), lateUrl }));
}

/** With a `ticket`, it takes up the calls that an earlier page left, and waits for as long as they may take. */
export function renderPage(
  view: PageView,
  windows: readonly PlacedWindow[],
  onWindow: (result: WindowResult) => void,
  ticket?: string,
): Promise<void> {
  return new Promise((resolve, reject) => {
    if (windows.length === 0) return resolve();
    const started = performance.now();
    const pending = new Map<PlacedWindow, Promise<WindowResult>>();
    let timer: NodeJS.Timeout | undefined = undefined;
    const deliver = (result: WindowResult): void => {
      result.timing.end = performance.now() - started;
      onWindow(result);
    };
    const fail = (error: unknown): void => {
      pending.clear();
      clearTimeout(timer);
      reject(error);
    };

    const rows = loadRows(view);
    let loaded = rows instanceof Promise ? undefined : rows;
    if (rows instanceof Promise)
      rows.then(
        (value) => (loaded = value),
        () => {},
      );
    // Every call is on its way before the host spends time on what the cache had.
    const results = windows.map((window) => start(view, window, rows, started, ticket));
    try {
      results.forEach((result, i) => {
        if (!(result instanceof Promise)) return deliver(result);
        pending.set(windows[i]!, result);
        result.then((done) => {
          if (!pending.delete(windows[i]!)) return;
          try {
            deliver(done);
          } catch (error) {
            return fail(error);
          }
          if (pending.size) return;
          clearTimeout(timer);
          resolve();
        }, fail);
      });
    } catch (error) {
      return fail(error);
    }
    if (pending.size === 0) return resolve();

    const seconds = view.request.options.page.assemblyTimeoutSeconds;
    if (seconds === undefined || ticket !== undefined) return;
    timer = setTimeout(() => {
      const out = new Map(pending);
      pending.clear();
      leaveForLater(view, out, loaded)
        .then((placeholders) => placeholders.forEach(deliver))
        .then(resolve, reject);
    }, seconds * 1000);
  });
}
