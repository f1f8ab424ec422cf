// A window's element: made from the server's HTML, swapped in, and marked with notices.
import type { Loader } from "./loading/scripts.js";
import { WindowParser } from "./loading/window-parser.js";

export interface Swap {
  element: HTMLElement;
  /** Its elements are all there. */
  parsed: Promise<void>;
  /** Its scripts have run and have heard `load`. */
  loaded: Promise<void>;
}

/** Given the focused control and its window, gives a function that looks for that control in the new window. */
type Counterpart = (active: Element, old: Element) => (fresh: Element) => HTMLElement | null | undefined;

/** All that fits within the size that the publishing script keeps to. */
const sameField: Counterpart = (active) => (fresh) => {
  const key = ["id", "name"].find((attribute) => active.getAttribute(attribute));
  if (key)
    return fresh.querySelector<HTMLElement>(`[${key}="${CSS.escape(active.getAttribute(key)!)}"]:not([type=radio])`);
};

/** Replaces a window. If the keyboard was in it, it stays there: on the same control if there is one. */
export function swapWindow(old: HTMLElement, html: string, loader?: Loader, counterpartOf = sameField): Swap {
  const root = old.getRootNode() as Document | ShadowRoot;
  const active = old.contains(root.activeElement) ? root.activeElement : null;
  const findAgain = active && counterpartOf(active, old);
  const parser = new WindowParser(html, loader);
  const { element } = parser;
  // While a script is fetched, the window is only partly there, and the page should not jump.
  element.style.minHeight = `${old.offsetHeight}px`;
  old.replaceWith(element);
  if (active) {
    element.tabIndex = -1;
    element.focus({ preventScroll: true });
  }
  const parsed = parser.parse().then(() => {
    element.style.minHeight = "";
    if (!findAgain || root.activeElement !== element) return;
    (element.querySelector<HTMLElement>("[autofocus]") ?? findAgain(element))?.focus({ preventScroll: true });
  });
  return { element, parsed, loaded: parsed.then(() => parser.finish()) };
}

/** Says that a request failed, and leaves the window as it was, with whatever was typed into it. */
export function showNotice(element: Element, text: string): HTMLElement {
  const notice = Object.assign(document.createElement("p"), {
    className: "window-notice portlet-msg-alert",
    role: "alert",
    textContent: text,
  });
  element.querySelector(":scope > .window-notice")?.remove();
  const bar = element.querySelector(":scope > .window-bar");
  if (bar) bar.after(notice);
  else element.prepend(notice);
  return notice;
}

/** The link in a placeholder, and not one that a portlet made to look like it. */
export function placeholderLink(element: HTMLElement): HTMLAnchorElement | null {
  return element.dataset.state === "ready" ? null : element.querySelector("a[data-late], a[data-retry]");
}

export const loadsWithPage = (element: HTMLElement): boolean => element.dataset.updates === "page";

export const frameOf = (element: Element): HTMLIFrameElement | null =>
  element.querySelector(":scope > .window-body > iframe.window-frame");
