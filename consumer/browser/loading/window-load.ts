// To its own scripts, a window that arrives after the page is a document that loads: it has a `readyState`, takes
// `document.write`, and ends with `DOMContentLoaded` and `load`. No other window hears any of it.

type Listener = EventListenerOrEventListenerObject;

interface Waiting {
  target: EventTarget;
  type: string;
  listener: Listener;
}

export interface OnloadSlot {
  onload: typeof window.onload;
}

const LOAD_EVENTS = ["readystatechange", "DOMContentLoaded", "load"];

const loadsByScript = new WeakMap<object, WindowLoad>();
let calling: WindowLoad | undefined;

/** The load whose script or listener is running. */
export function currentLoad(): WindowLoad | undefined {
  const load = calling ?? loadsByScript.get(document.currentScript ?? document);
  return load?.hasEnded ? undefined : load;
}

export class WindowLoad {
  readyState: DocumentReadyState = "loading";
  onload: OnloadSlot["onload"] = null;
  hasEnded = false;
  readonly write: (text: string) => void;
  #waiting: Waiting[] = [];

  constructor(write: (text: string) => void) {
    this.write = write;
  }

  /** For a script that the browser will run later. */
  adopt(script: HTMLScriptElement): void {
    prepareDocument();
    loadsByScript.set(script, this);
  }

  call<T>(work: () => T): T {
    prepareDocument();
    const outer = calling;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    calling = this;
    try {
      return work();
    } finally {
      calling = outer;
    }
  }

  listen(target: EventTarget, type: string, listener: Listener): void {
    this.forget(target, type, listener);
    this.#waiting.push({ target, type, listener });
  }

  forget(target: EventTarget, type: string, listener: Listener): void {
    this.#waiting = this.#waiting.filter(
      (one) => one.target !== target || one.type !== type || one.listener !== listener,
    );
  }

  becomeInteractive(): void {
    this.readyState = "interactive";
    this.#fire(document, "readystatechange");
  }

  fireContentLoaded(): void {
    this.#fire(document, "DOMContentLoaded");
    this.#fire(window, "DOMContentLoaded");
  }

  complete(): void {
    this.readyState = "complete";
    this.#fire(document, "readystatechange");
    this.#fire(window, "load");
    this.hasEnded = true;
  }

  #fire(target: EventTarget, type: string): void {
    const event = Object.defineProperty(new Event(type), "target", { value: document });
    for (const one of this.#waiting.filter((one) => one.target === target && one.type === type)) {
      const { listener } = one;
      if (!this.#waiting.includes(one)) continue;
      try {
        this.call(() => (typeof listener === "function" ? listener.call(target, event) : listener.handleEvent(event)));
      } catch (error) {
        reportError(error);
      }
    }
  }
}

function divertWriting(name: "write" | "writeln", end: string): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called on the document below
  const original = document[name];
  document[name] = (...parts: string[]) => {
    const load = currentLoad();
    if (load) load.write(parts.join("") + end);
    else original.apply(document, parts);
  };
}

function divertListeners(target: EventTarget): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called on their target below
  const { addEventListener: add, removeEventListener: remove } = target;
  target.addEventListener = function (this: EventTarget | undefined, type, listener, options) {
    // On the document, `load` is that of an image or a script.
    const isOfLoading = LOAD_EVENTS.includes(type) && (type !== "load" || target === window);
    const load = isOfLoading && currentLoad();
    if (load && listener) load.listen(target, type, listener);
    else add.call(this ?? target, type, listener, options);
  };
  target.removeEventListener = function (this: EventTarget | undefined, type, listener, options) {
    if (listener) currentLoad()?.forget(target, type, listener);
    remove.call(this ?? target, type, listener, options);
  };
}

let hasSeparatedOnload = false;

/** Gives each window a `window.onload` of its own, so that none replaces another's, or calls it a second time. */
export function separateOnload(currentSlot: () => OnloadSlot | undefined): void {
  const native = Object.getOwnPropertyDescriptor(window, "onload");
  if (hasSeparatedOnload || !native?.set) return;
  hasSeparatedOnload = true;
  Object.defineProperty(window, "onload", {
    configurable: true,
    get: (): unknown => (currentSlot() ? currentSlot()!.onload : native.get!.call(window)),
    set(handler: OnloadSlot["onload"]) {
      const slot = currentSlot();
      if (!slot) return native.set!.call(window, handler);
      const isFirst = !slot.onload;
      slot.onload = typeof handler === "function" ? handler : null;
      if (isFirst && slot.onload) window.addEventListener("load", (event) => void slot.onload?.call(window, event));
    },
  });
}

let isPrepared = false;

function prepareDocument(): void {
  if (isPrepared) return;
  isPrepared = true;
  divertWriting("write", "");
  divertWriting("writeln", "\n");
  divertListeners(window);
  divertListeners(document);
  separateOnload(currentLoad);
  Object.defineProperty(document, "readyState", {
    configurable: true,
    get: (): unknown =>
      currentLoad()?.readyState ?? Reflect.get(Object.getPrototypeOf(document) as object, "readyState", document),
  });
}
