// Runs a script element that a parser has made and left alone, by putting a live copy in its place.
import { makeJQueryWait } from "./shared-jquery.js";
import type { WindowLoad } from "./window-load.js";

export const isRunnable = ({ type, noModule }: HTMLScriptElement): boolean =>
  !noModule && /^\s*(|module|(text|application)\/(x-)?(java|ecma|j)script(1\.[0-5])?)\s*$/i.test(type);

function liveCopy(inert: Element, text: string): HTMLScriptElement {
  const script = document.createElement("script");
  for (const attribute of inert.attributes) script.setAttributeNode(attribute.cloneNode() as Attr);
  script.text = text;
  return script;
}

/** A script that runs a second time cannot declare its top-level `const` again. Inside a block, it can. */
export function runInline(inert: HTMLScriptElement, load: WindowLoad): void {
  let redeclared = false;
  const watch = (event: ErrorEvent): void => {
    redeclared =
      event.error instanceof SyntaxError && /already been declared|redeclaration|duplicate var/.test(event.message);
    if (redeclared) event.preventDefault();
  };
  const run = (place: Element, text: string): Element => {
    const script = liveCopy(inert, text);
    load.call(() => place.replaceWith(script));
    return script;
  };
  makeJQueryWait();
  addEventListener("error", watch);
  const script = run(inert, inert.text);
  removeEventListener("error", watch);
  if (redeclared) run(script, `{${inert.text}\n}`);
}

/** Stands between a script's address and its loading. `run` says whether the script need not be run again. */
export type Loader = (url: string, run: () => Promise<boolean>) => Promise<unknown>;

/** `hasWritten` says whether the script has used `document.write`, and so is part of the markup. */
export function runExternal(
  inert: HTMLScriptElement,
  load: WindowLoad,
  loader: Loader,
  hasWritten: () => boolean,
): Promise<unknown> {
  const script = liveCopy(inert, inert.text);
  load.adopt(script);
  makeJQueryWait();
  const run = (): Promise<boolean> =>
    new Promise((resolve) => {
      script.addEventListener("load", () => resolve(!hasWritten()));
      script.addEventListener("error", () => resolve(false));
      // In a shadow root, a script is not the document's `currentScript`, by which libraries find their files.
      if (inert.getRootNode() === document) inert.replaceWith(script);
      else document.head.append(script);
    });
  return loader(inert.src, run);
}
