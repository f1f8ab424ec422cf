// On a screen that is there to edit one window, a link that would lose what was typed asks first.
import { readTyped } from "./typed-input.js";

/** `notice` is hidden until then. Its own link goes ahead, to wherever the visitor wanted to go. */
export function guardUnsaved(page: HTMLElement, notice: HTMLElement): void {
  page.addEventListener("submit", () => (notice.hidden = true));
  addEventListener("click", (event) => {
    const link = (event.target as Element).closest<HTMLAnchorElement>("a[href]:not([href^='#'])");
    if (!link || page.contains(link) || notice.contains(link) || event.ctrlKey || event.metaKey) return;
    if (![...page.querySelectorAll(":scope > [data-window]")].some((window) => readTyped(window).length > 0)) return;
    event.preventDefault();
    notice.querySelector("a")!.href = link.href;
    notice.hidden = false;
    notice.focus();
  });
}
