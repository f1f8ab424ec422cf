// Runs the scripts of markup that arrives after the document was parsed, as the parser would have run them.

/** What a running script has asked for that only works while a document loads. */
interface Requests {
  written: string;
  onLoad: (() => void)[];
}

const running = new WeakMap<object, Requests>();
const currentRequests = (): Requests | undefined => running.get(document.currentScript ?? document);
let prepared = false;

/** Left alone, a late `document.write` would erase the page, and a late listener for `load` would never be called. */
function prepareDocument(): void {
  prepared = true;
  for (const [name, end] of [
    ["write", ""],
    ["writeln", "\n"],
  ] as const) {
    const original = document[name].bind(document);
    document[name] = (...parts: string[]) => {
      const requests = currentRequests();
      if (requests) requests.written += parts.join("") + end;
      else original(...parts);
    };
  }
  for (const target of [window, document] as EventTarget[]) {
    const original = target.addEventListener;
    target.addEventListener = function (type, listener, options) {
      const past = type === "DOMContentLoaded" || (type === "load" && document.readyState === "complete");
      const requests = past && listener && currentRequests();
      if (!requests) return original.call(this, type, listener, options);
      const event = new Event(type);
      requests.onLoad.push(() =>
        "handleEvent" in listener ? listener.handleEvent(event) : listener.call(target, event),
      );
    };
  }
}

function liveCopy(inert: Element, text: string): HTMLScriptElement {
  const script = document.createElement("script");
  for (const attribute of inert.attributes) script.setAttributeNode(attribute.cloneNode() as Attr);
  script.text = text;
  return script;
}

/** A script that runs a second time cannot declare its top-level `const` again. Inside a block, it can. */
function runInline(inert: HTMLScriptElement, requests: Requests): Element {
  let redeclared = false;
  const watch = (event: ErrorEvent): void => {
    redeclared =
      event.error instanceof SyntaxError && /already been declared|redeclaration|duplicate var/.test(event.message);
    if (redeclared) event.preventDefault();
  };
  const run = (place: Element, text: string): Element => {
    const script = liveCopy(inert, text);
    running.set(script, requests);
    place.replaceWith(script);
    return script;
  };
  addEventListener("error", watch);
  const script = run(inert, inert.text);
  removeEventListener("error", watch);
  return redeclared ? run(script, `{${inert.text}\n}`) : script;
}

/** Stands between a script's address and its loading, to load it once. */
export type Loader = (url: string, load: (place?: Node) => Promise<unknown>) => Promise<unknown>;

async function runExternal(inert: HTMLScriptElement, requests: Requests, loader: Loader): Promise<Element> {
  const script = liveCopy(inert, "");
  running.set(script, requests);
  const loaded = loader(inert.src, (place) => {
    return new Promise((resolve) => {
      for (const type of ["load", "error"]) script.addEventListener(type, resolve);
      if (place) place.appendChild(script);
      else inert.before(script);
    });
  });
  if (!inert.hasAttribute("async")) await loaded;
  return inert;
}

const isRunnable = ({ type, noModule }: HTMLScriptElement): boolean =>
  !noModule && /^\s*(|module|(text|application)\/(x-)?(java|ecma|j)script)\s*$/i.test(type);

async function runInOrder(scripts: HTMLScriptElement[], onLoad: Requests["onLoad"], loader: Loader): Promise<void> {
  for (const inert of scripts) {
    if (!inert.isConnected || !isRunnable(inert)) continue;
    const requests = { written: "", onLoad };
    const place = inert.src ? await runExternal(inert, requests, loader) : runInline(inert, requests);
    if (requests.written) {
      const template = document.createElement("template");
      template.innerHTML = requests.written;
      const written = scriptsIn(template.content);
      place.after(template.content);
      await runInOrder(written, onLoad, loader);
    }
    inert.remove();
  }
}

const scriptsIn = (root: ParentNode): HTMLScriptElement[] =>
  [...root.querySelectorAll("script")].filter((script) => script instanceof HTMLScriptElement);

/** `root` was made from a template's HTML, so its scripts have not run. */
export async function runScripts(root: Element, loader: Loader = (_url, load) => load()): Promise<void> {
  const scripts = scriptsIn(root);
  if (scripts.length === 0) return;
  if (!prepared) prepareDocument();
  const deferred = scripts.filter((script) => script.defer && script.src);
  const onLoad: Requests["onLoad"] = [];
  const earlier = window.onload;
  await runInOrder([...scripts.filter((script) => !deferred.includes(script)), ...deferred], onLoad, loader);
  const { onload } = window;
  if (onload && onload !== earlier && document.readyState === "complete") {
    window.onload = earlier;
    onLoad.push(() => onload.call(window, new Event("load")));
  }
  for (const listener of onLoad) {
    try {
      listener();
    } catch (error) {
      reportError(error);
    }
  }
}
