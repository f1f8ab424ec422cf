import { currentLoad, separateOnload, type OnloadSlot } from "./window-load.js";

const slotsByWindow = new WeakMap<Element, OnloadSlot>();

/** Gives a `window.onload` of their own also to the windows that come with the document. */
export function separateOnloadFromStart(): void {
  separateOnload(() => {
    const element = document.readyState !== "complete" && document.currentScript?.closest("[data-window]");
    const load = currentLoad();
    if (load || !element) return load;
    if (!slotsByWindow.has(element)) slotsByWindow.set(element, { onload: null });
    return slotsByWindow.get(element);
  });
}
