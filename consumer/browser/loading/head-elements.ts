// A window's markup may begin with scripts and styles that its portlet wanted in the page's head. The server marks each
// with a key, and other windows may rely on it, so it outlives its window and is not loaded a second time.
const MARK = "data-wsrp-head";

const scripts = new Map<string, Promise<unknown>>();
/** Scripts that are in the page and have not been run yet. */
const waiting = new WeakMap<Element, true>();

/** Call before `old` is replaced with `html`, in a document that may have come with windows in it. */
export function keepHeadElements(old: Element, html: string): void {
  for (const script of document.querySelectorAll(`script[${MARK}]`)) {
    const key = script.getAttribute(MARK)!;
    if (!scripts.has(key) && !waiting.has(script)) scripts.set(key, Promise.resolve());
  }
  for (const style of old.querySelectorAll(`link[${MARK}], style[${MARK}]`)) {
    const selector = `[${MARK}="${CSS.escape(style.getAttribute(MARK)!)}"]`;
    const isLost = !html.includes(`${MARK}="${style.getAttribute(MARK)}"`) && !document.head.querySelector(selector);
    if (isLost && old.getRootNode() === document) document.head.append(style);
  }
}

/** Whether this script, which a window's parser has just made, is a head element. */
export function expectHeadScript(script: HTMLScriptElement): boolean {
  if (script.hasAttribute(MARK)) waiting.set(script, true);
  return waiting.has(script);
}

/** Runs a script, unless it is a head element that another window has run or is running. */
export async function runUnlessLoaded(script: HTMLScriptElement, run: () => Promise<unknown>): Promise<void> {
  const key = script.getAttribute(MARK);
  if (key !== null && !scripts.has(key)) scripts.set(key, run());
  await (key === null ? run() : scripts.get(key));
}
