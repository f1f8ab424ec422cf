// The styles and scripts that published portlets depend on, applied once per document.
import type { Loader } from "./loading/scripts.js";
import { arrivalOf, STYLESHEET } from "./loading/window-parser.js";

interface Style {
  element: Element;
  loaded: Promise<unknown>;
  /** What needs the style. It is taken out when nothing does. */
  users: Set<object>;
}

const styles = new Map<string, Style>();
const scripts = new Map<string, Promise<boolean>>();

/**
 * The portal gives one file a different URL in each window and page state. This keeps what names the file: its
 * address at the producer or, where the content may differ by window, the window and the resource's id and state.
 */
function fileKey(url: string): string {
  const [, origin, page, segment, query] =
    /^(\w+:\/\/[^/]*)(.*?\/publish\/[^/]*).*\/@resource\.([^/?]*)(.*)/.exec(url) ?? [];
  if (!segment) return url;
  const fields = (letters: string): string =>
    segment
      .split(".")
      .filter((field) => letters.includes(field[0]!))
      .join();
  return origin! + (fields("ix") ? page! + fields("wuirn") : fields("u")) + query;
}

function apply(element: Element): Style {
  const loaded = element.matches(STYLESHEET) ? arrivalOf(element) : Promise.resolve();
  document.head.append(element);
  return { element, loaded, users: new Set() };
}

function keyOf(element: Element): string {
  const href = element.getAttribute("href");
  if (!href) return element.outerHTML;
  return (
    ["rel", "media"].map((name) => element.getAttribute(name)).join() + fileKey(new URL(href, document.baseURI).href)
  );
}

/** Passes over comments, elements that hold text, and other tags, and captures a link or a style. */
const STYLES =
  /<!--[^]*?-->|<(script|textarea|noscript|template|svg|xmp)\b[^]*?<\/\1|(<link\s(?:"[^"]*"|'[^']*'|[^>"'])*>|<style\b[^]*?<\/style\s*>)|<[a-z](?:"[^"]*"|'[^']*'|[^>"'])*>/gi;

/** Takes the `link` and `style` elements out of markup. */
export function splitStyles(markup: string): { html: string; styles: Element[] } {
  const template = document.createElement("template");
  let found = "";
  const html = markup.replace(STYLES, (whole, _name, style?: string) => {
    found += style ?? "";
    return style ? "" : whole;
  });
  template.innerHTML = found;
  return { html, styles: [...template.content.children] };
}

/** Moves elements to the document's head, unless their like is there, and resolves when they have loaded. */
export function applyStyles(user: object, elements: Element[]): Promise<unknown> {
  const needed = elements.map((element) => {
    const key = keyOf(element);
    if (!styles.has(key)) styles.set(key, apply(element));
    styles.get(key)!.users.add(user);
    return styles.get(key)!.loaded;
  });
  return Promise.all(needed);
}

export function releaseStyles(user: object): void {
  for (const [key, { element, users }] of styles) {
    if (!users.delete(user) || users.size > 0) continue;
    // Prototype replaces `remove` with one that fails on an element that has no parent.
    element.replaceWith();
    styles.delete(key);
  }
}

/** A script that the host page has already is not loaded either. One that failed, or wrote markup, runs again. */
export const loadOnce: Loader = async (url, run) => {
  const key = fileKey(url);
  if ([...document.scripts].some((script) => script.src === url && !script.closest(".wsrp-published"))) return;
  const earlier = scripts.get(key);
  const done = earlier ? earlier.then((isDone) => isDone || run()) : run();
  scripts.set(key, done);
  await done;
};
