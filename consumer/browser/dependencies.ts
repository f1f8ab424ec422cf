// The styles and scripts that published portlets depend on, applied once per document.
import type { Loader } from "./run-scripts.js";

interface Style {
  element: Element;
  loaded: Promise<unknown>;
  /** What needs the style. It is taken out when nothing does. */
  users: Set<object>;
}

const styles = new Map<string, Style>();
const scripts = new Map<string, Promise<unknown>>();

/**
 * The portal gives one file a different URL in each window and page state. This keeps what names the file: its
 * address at the producer or, where the content may differ by window, the window and the resource's id and state.
 */
function fileKey(url: string): string {
  const [, origin, page, segment, query] =
    /^(\w+:\/\/[^/]*)(.*?\/publish\/[^/]*).*\/@resource\.([^/?]*)(.*)/.exec(url) ?? [];
  if (!segment) return url;
  const fields = (letters: string): string[] => segment.split(".").filter((field) => letters.includes(field[0]!));
  return origin! + (fields("ix").length > 0 ? page! + fields("wuir") : fields("u")) + query;
}

function apply(element: Element): Style {
  const loads = element.matches("link[rel~=stylesheet i][href]:not([disabled], [rel~=alternate i])");
  const loaded = new Promise((resolve) => {
    if (loads) for (const type of ["load", "error"]) element.addEventListener(type, resolve);
    else resolve(undefined);
  });
  document.head.append(element);
  return { element, loaded, users: new Set() };
}

function keyOf(element: Element): string {
  const href = element.getAttribute("href");
  if (!href) return element.outerHTML;
  return ["rel", "media"].map((name) => element.getAttribute(name)) + fileKey(new URL(href, document.baseURI).href);
}

/** Moves elements to the document's head, unless their like is there, and resolves when they have loaded. */
export function applyStyles(user: object, elements: Element[]): Promise<unknown> {
  const needed = elements.map((element) => {
    const key = keyOf(element);
    element.remove();
    if (!styles.has(key)) styles.set(key, apply(element));
    styles.get(key)!.users.add(user);
    return styles.get(key)!.loaded;
  });
  return Promise.all(needed);
}

export function releaseStyles(user: object): void {
  for (const [key, { element, users }] of styles) {
    if (!users.delete(user) || users.size > 0) continue;
    element.remove();
    styles.delete(key);
  }
}

/** A script that the host page has already is not loaded either. One that failed is tried again when next needed. */
export const loadOnce: Loader = (url, load) => {
  const key = fileKey(url);
  const hostHasIt = [...document.scripts].some((script) => script.src === url && !script.closest(".wsrp-published"));
  if (!scripts.has(key) && !hostHasIt) {
    const forgetFailure = (event: unknown): void => {
      if ((event as Event).type !== "error") return;
      scripts.delete(key);
      ((event as Event).target as Element).remove();
    };
    scripts.set(key, load(document.head).then(forgetFailure));
  }
  return scripts.get(key) ?? Promise.resolve();
};
