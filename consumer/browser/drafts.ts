// Holds what was typed in windows that are about to be drawn again or put away, until each is next shown.
import { toJson } from "./json.js";
import { withStorage } from "./tab-storage.js";
import { readTyped, restoreTyped, type TypedField } from "./typed-input.js";

const KEY = "wsrp-drafts";

interface Stored {
  owner: string;
  windows: [string, TypedField[]][];
}

export class Drafts {
  readonly #byWindow = new Map<string, TypedField[]>();

  keep(id: string, element: Element): void {
    const typed = readTyped(element);
    if (typed.length > 0) this.#byWindow.set(id, typed);
  }

  restore(id: string, element: HTMLElement): void {
    const typed = this.#byWindow.get(id);
    const isShown = element.dataset.state === "ready" && !element.querySelector(":scope > .window-body[hidden]");
    if (!typed || !isShown) return;
    this.#byWindow.delete(id);
    restoreTyped(element, typed);
  }

  /** Leaves them for the tab's next document. `owner` names the page and the person. */
  handOver(owner: string): void {
    const windows: Stored["windows"] = [...this.#byWindow].map(([id, typed]) => [
      id,
      typed.filter((one) => !one.isSecret),
    ]);
    if (windows.length > 0) withStorage((storage) => storage.setItem(KEY, toJson({ owner, windows })));
  }

  takeOver(owner: string): void {
    withStorage((storage) => {
      const stored = JSON.parse(storage.getItem(KEY) ?? "null") as Stored | null;
      storage.removeItem(KEY);
      if (stored?.owner === owner) for (const [id, typed] of stored.windows) this.#byWindow.set(id, typed);
    });
  }
}
