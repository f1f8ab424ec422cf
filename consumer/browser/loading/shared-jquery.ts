// A jQuery that the page already has remembers that the page has loaded. It would call a new window's `$(fn)` before
// that window's elements exist, and its `$(window).load(fn)` never.
import { currentLoad } from "./window-load.js";

type Handler = (this: unknown, event: unknown) => unknown;

interface JQuery {
  isReady?: boolean;
  fn?: { ready: (this: unknown, handler: unknown) => unknown };
  event?: { add: (this: unknown, ...args: unknown[]) => unknown; fix: (event: Event) => unknown };
}

const seen = new WeakMap<object, true>();

export function makeJQueryWait(): void {
  const { jQuery } = window as { jQuery?: JQuery };
  const { fn, event } = jQuery ?? {};
  if (!jQuery || !fn || !event || seen.has(jQuery)) return;
  seen.set(jQuery, true);
  const { ready } = fn;
  const { add } = event;
  fn.ready = function (handler) {
    const load = currentLoad();
    if (!jQuery.isReady || load?.readyState !== "loading") return ready.call(this, handler);
    load.listen(document, "DOMContentLoaded", () => void ready.call(this, handler));
    return this;
  };
  event.add = function (...args) {
    const [target, types, handler] = args;
    const load = currentLoad();
    if (!load || target !== window || typeof handler !== "function") return add.apply(this, args);
    const isLoad = (type: string): boolean => /^load(\.|$)/.test(type);
    const all = String(types).split(" ");
    const others = all.filter((type) => !isLoad(type));
    if (others.length < all.length)
      load.listen(window, "load", (native) => void (handler as Handler).call(window, event.fix(native)));
    return others.length > 0 ? add.call(this, target, others.join(" "), ...args.slice(2)) : undefined;
  };
}
