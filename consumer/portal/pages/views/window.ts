// One window: its title bar, its notices, and its markup or a placeholder.
import { escapeHtml, html } from "../../../../src/text/html.js";
import type { Visit, WindowResult } from "../../../page/index.js";
import { markupLanguage, type Viewer } from "../../ui/index.js";
import { windowControls, type TitleBarOptions } from "./title-bar.js";

function cause({ person, text }: Viewer, { cause }: WindowResult): string {
  if (!cause || !person?.administrator) return "";
  return html`<p class="window-cause"><strong>${text("window.cause")}</strong> ${cause}</p>`.toString();
}

const NOTICES = {
  unknown: "window.outcomeUnknown",
  failed: "window.actionFailed",
  "not-sent": "window.actionNotSent",
} as const;

export function noticeText({ text }: Viewer, { notice }: WindowResult): string | undefined {
  return notice && text(NOTICES[notice]);
}

export function failureText({ text }: Viewer, { state, message }: WindowResult): string | undefined {
  if (state === "ready" || state === "loading") return undefined;
  return message ?? text(state === "timeout" ? "window.timeout" : "window.error");
}

function placeholder(viewer: Viewer, visit: Visit, result: WindowResult): string {
  const { text } = viewer;
  const { state, message, lateUrl } = result;
  const markup =
    state === "loading"
      ? html`<div class="window-skeleton"></div><p class="window-waiting">${message ?? text("window.loading")} <a href="${lateUrl ?? visit.url}" data-late>${text("window.load")}</a></p>`
      : html`<div class="window-placeholder"><p>${failureText(viewer, result)}</p><a href="${visit.url}" data-retry>${text("window.retry")}</a></div>`;
  return markup.toString();
}

export function actionNotice(viewer: Viewer, result: WindowResult): string {
  const { notice } = result;
  if (!notice) return "";
  const tone = notice === "unknown" ? "alert" : "error";
  return html`<p class="window-notice portlet-msg-${tone}" role="alert" data-notice="${notice}">${noticeText(viewer, result)}</p>`.toString();
}

/** What stands in a window's body: the portlet's markup or a placeholder, and for administrators what went wrong. */
export function windowContent(viewer: Viewer, visit: Visit, result: WindowResult): string {
  return (result.state === "ready" ? result.markup : placeholder(viewer, visit, result)) + cause(viewer, result);
}

interface SectionOptions {
  /** The keyboard starts in it, unless its portlet has a field that asks for that. */
  hasFocus?: boolean;
  /** Only a new document can update it. */
  loadsWithPage: boolean;
  /** Its body is light in the dark theme too. */
  isLight: boolean;
}

/** Joins strings rather than using `html`, since every window of every page comes through here. */
export function windowSection(
  viewer: Viewer,
  visit: Visit,
  result: WindowResult,
  titleBar: TitleBarOptions,
  { hasFocus, loadsWithPage, isLight }: SectionOptions,
): string {
  const { id, state, stale, locale } = result;
  const { text } = viewer;
  const title = escapeHtml((visit.device === "phone" && result.shortTitle) || result.title || id);
  const badge = stale
    ? html`<span class="window-badge" title="${text("window.staleReason")}">${text("window.stale")}</span>`.toString()
    : "";
  // A minimised portlet shows nothing, but may have sent scripts or hidden forms.
  const hidden = result.windowState === "wsrp:minimized" ? " hidden" : "";
  const lang = state === "ready" ? markupLanguage(result.markup, locale, text.locale) : "";
  const marks =
    (stale ? " data-stale" : "") +
    (hasFocus && !/<[^<>]+\sautofocus\b/i.test(result.markup) ? ' tabindex="-1" autofocus' : "") +
    (loadsWithPage ? ' data-updates="page"' : "") +
    (result.windowState === "wsrp:maximized" ? " data-maximized" : "");
  const surface = isLight ? ' data-surface="light"' : "";
  return (
    `<section data-window="${id}" data-state="${state}"${marks} slot="${id}" class="wsrp-window" aria-label="${title}">` +
    `<div class="window-bar"><h2>${title}</h2>${badge}${windowControls(text, visit, result, titleBar)}</div>` +
    `${actionNotice(viewer, result)}<div class="window-body"${hidden}${surface}${lang}>${windowContent(viewer, visit, result)}</div></section>\n`
  );
}
