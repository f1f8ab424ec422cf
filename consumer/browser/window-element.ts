// A window's element: made from the server's HTML, swapped in, and marked with notices.

export function parseWindow(html: string): HTMLElement {
  const template = document.createElement("template");
  template.innerHTML = html;
  return template.content.firstElementChild as HTMLElement;
}

/** Replaces a window. If the keyboard was in it, it stays there: on the same field if there is one. */
export function swapWindow(old: Element, fresh: HTMLElement): void {
  const active = (old.getRootNode() as Document | ShadowRoot).activeElement;
  const hadFocus = old.contains(active);
  old.replaceWith(fresh);
  if (!hadFocus) return;
  const key = ["id", "name"].find((attribute) => active!.getAttribute(attribute));
  const same = key && fresh.querySelector(`[${key}="${CSS.escape(active!.getAttribute(key)!)}"]:not([type=radio])`);
  ((fresh.querySelector("[autofocus]") ?? same) as HTMLElement | null | undefined)?.focus({ preventScroll: true });
  if (fresh.matches(":focus-within")) return;
  fresh.tabIndex = -1;
  fresh.focus({ preventScroll: true });
}

/** Says that a request failed, and leaves the window as it was, with whatever was typed into it. */
export function showNotice(element: Element, text: string): void {
  const notice = Object.assign(document.createElement("p"), {
    className: "window-notice portlet-msg-alert",
    role: "alert",
    textContent: text,
  });
  element.querySelector(":scope > .window-notice")?.remove();
  const bar = element.querySelector(":scope > .window-bar");
  if (bar) bar.after(notice);
  else element.prepend(notice);
}

/** The link in a placeholder, and not one that a portlet made to look like it. */
export function placeholderLink(element: HTMLElement): HTMLAnchorElement | null {
  return element.dataset.state === "ready" ? null : element.querySelector("a[data-late], a[data-retry]");
}

export const frameOf = (element: Element): HTMLIFrameElement | null =>
  element.querySelector(":scope > .window-body > iframe.window-frame");
