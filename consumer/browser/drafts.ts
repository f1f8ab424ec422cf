// Holds what was typed in windows that are about to be drawn again or put away, until each is next shown.
import { readTyped, restoreTyped, type TypedField } from "./typed-input.js";

export class Drafts {
  readonly byWindow = new Map<string, TypedField[]>();

  keep(id: string, element: Element): void {
    const typed = readTyped(element);
    if (typed.length > 0) this.byWindow.set(id, typed);
  }

  restore(id: string, element: HTMLElement): void {
    const typed = this.byWindow.get(id);
    const isShown = element.dataset.state === "ready" && !element.querySelector(":scope > .window-body[hidden]");
    if (!typed || !isShown) return;
    this.byWindow.delete(id);
    restoreTyped(element, typed);
  }
}
