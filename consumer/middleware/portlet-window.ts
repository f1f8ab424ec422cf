import { html, Html, raw } from "../../src/text/html.js";
import type { PageHead, Visit } from "../page/index.js";
import { offeredAs, PORTAL_WINDOW_STATES, type WindowResult } from "../page/model/index.js";
import type { Texts } from "./settings.js";

/**
 * One portlet, ready to be placed in a template. As a string it is HTML, which must not be escaped again: the
 * portlet's markup or a placeholder, in an element with `data-window` and `data-state`.
 *
 * @example
 * html`<h2>${pay.title}</h2> <a href="${pay.urlFor({ mode: "edit" })}">Settings</a> ${pay}`
 */
export interface PortletWindow {
  readonly id: string;
  /** Plain text. */
  readonly title: string;
  readonly state: "ready" | "loading" | "timeout" | "error";
  /** Such as `wsrp:view`. */
  readonly mode: string;
  /** Such as `wsrp:normal`. */
  readonly windowState: string;
  /** Those that the portlet supports. */
  readonly modes: readonly string[];
  readonly windowStates: readonly string[];
  /** Why it failed. It may quote the producer, so show it only to administrators. */
  readonly cause: string | undefined;
  /** This page, with the window in another mode or window state. `wsrp:` may be left out. */
  urlFor(change: { mode?: string; windowState?: string }): string;
  toString(): string;
}

/** A link may ask for these before the producer has said which modes its portlet has. */
const STANDARD_MODES = ["wsrp:view", "wsrp:edit", "wsrp:help", "wsrp:preview"];
const NOTICES = { failed: "actionFailed", "not-sent": "actionNotSent", unknown: "outcomeUnknown" } as const;

function content({ state, markup, message, lateUrl, stale }: WindowResult, texts: Texts, script: string): Html {
  if (state === "ready") return html`${stale && html`<p class="portlet-msg-alert">${texts.stale}</p>`}${raw(markup)}`;
  if (state !== "loading") return html`<p class="portlet-msg-error">${message ?? texts[state]}</p>`;
  return html`<p class="portlet-msg-status">${texts.loading} <a href="${lateUrl}" data-late>${texts.load}</a></p><script src="${script}" async></script>`;
}

/**
 * `script` is the URL of the script that fills a late window in.
 *
 * @internal
 */
export function portletWindow(
  visit: Visit,
  result: WindowResult,
  texts: Texts,
  script: string,
  head: PageHead,
): PortletWindow {
  const { id, title, state, mode, windowState, modes, windowStates, cause, notice, stale } = result;
  const told =
    notice && html`<p class="portlet-msg-alert" role="alert" data-notice="${notice}">${texts[NOTICES[notice]]}</p>`;
  const element = (): Html =>
    html`<div data-window="${id}" data-state="${state}"${stale && " data-stale"}>${told}${content(head.withoutRepeats(result), texts, script)}</div>`;
  const urlFor: PortletWindow["urlFor"] = (change) =>
    visit.urlFor(id, {
      ...(change.mode && { mode: offeredAs(change.mode, [...modes, ...STANDARD_MODES]) ?? change.mode }),
      ...(change.windowState && {
        windowState: offeredAs(change.windowState, [...windowStates, ...PORTAL_WINDOW_STATES]) ?? change.windowState,
      }),
    });
  // Being `Html` lets our own `html` tag take it as it is.
  return Object.assign(new Html(""), {
    // Only the template knows the order of the windows, and so which of them comes first with a head element.
    toString: () => element().toString(),
    id,
    title,
    state,
    mode,
    windowState,
    modes,
    windowStates,
    cause,
    urlFor,
  });
}
