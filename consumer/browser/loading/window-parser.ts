// Puts a window's HTML into a page that has loaded. The browser's own parser builds it in place and stops at each
// script, so misnested forms and `document.write` come out as they do in a page. `innerHTML` would give neither.
import { expectHeadScript, runUnlessLoaded } from "./head-elements.js";
import { isRunnable, runExternal, runInline, type Loader } from "./scripts.js";
import { WindowLoad } from "./window-load.js";

export const STYLESHEET =
  'link[rel~=stylesheet i][href]:not([href=""], [disabled], [rel~=alternate i]):is(:not([type]), [type="text/css" i])';

/** A file that hangs holds up the window's scripts for no longer than this. */
const PATIENCE_MS = 10_000;
const SCRIPT_END = /<\/script(?:[\s/][^<>]*)?>/i;

export const arrivalOf = (element: Element): Promise<unknown> =>
  new Promise((resolve) => {
    for (const type of ["load", "error"]) element.addEventListener(type, resolve);
    setTimeout(resolve, PATIENCE_MS);
  });

/** After `<!--` and `<script`, the next end tag is part of a script's text. */
function hidesEndTag(text: string): boolean {
  const start = text.lastIndexOf("-->") + 1;
  const comment = text.indexOf("<!--", start);
  return (
    comment >= 0 &&
    /<script[\s/>]/i.test(
      text
        .slice(comment)
        .split(/<\/script/i)
        .pop()!,
    )
  );
}

export class WindowParser {
  readonly element: HTMLElement;
  /** It has no browser window, so its parser runs no script. */
  readonly #document = document.implementation.createHTMLDocument("");
  readonly #load = new WindowLoad((text) => this.#write(text));
  readonly #loader: Loader;
  readonly #seen = new WeakMap<Element, true>();
  readonly #deferred: HTMLScriptElement[] = [];
  readonly #asynchronous: Promise<unknown>[] = [];
  readonly #styles: Promise<unknown>[] = [];
  #rest: string;
  /** What the parser has been given since the last script ended. */
  #recent = "";
  #openScript: HTMLScriptElement | undefined;
  /** The script for which the parser waits, and what other scripts have written meanwhile. */
  #blocking: HTMLScriptElement | undefined;
  #written = "";
  #writes = 0;
  #isOpen = true;
  #hasScripts = false;

  /** `html` is one element. Put {@link element} in the page before calling {@link parse}. */
  constructor(html: string, loader: Loader = (_url, run) => run()) {
    const [startTag] = /^\s*<[^>]*>/.exec(html)!;
    this.#document.open();
    this.#document.write(`<!doctype html><body>${startTag}`);
    this.element = this.#document.body.firstElementChild as HTMLElement;
    this.#rest = html.slice(startTag.length);
    this.#loader = loader;
  }

  /** Builds the content, and runs the scripts in it. Up to the first file that it must wait for, it does so at once. */
  async parse(): Promise<void> {
    this.#rest = this.#feed(this.#rest);
    for (let script; (script = this.#blocking);) {
      await Promise.all(this.#styles.splice(0));
      this.#rest = this.#written + this.#rest;
      this.#written = "";
      this.#blocking = undefined;
      await this.#run(script);
      this.#rest = this.#feed(this.#rest);
    }
    this.#isOpen = false;
    this.#document.close();
  }

  /** What follows parsing: deferred scripts, `DOMContentLoaded`, images and `load`. */
  async finish(): Promise<void> {
    if (!this.#hasScripts) return;
    this.#load.becomeInteractive();
    for (const script of this.#deferred) await this.#run(script);
    if (this.element.isConnected) this.#load.fireContentLoaded();
    const images = [...this.element.querySelectorAll<HTMLImageElement>("img:not([loading=lazy i])")];
    const arrivals = images.filter((image) => !image.complete).map((image) => arrivalOf(image));
    await Promise.all([...this.#asynchronous, ...this.#styles, ...arrivals]);
    if (this.element.isConnected) this.#load.complete();
  }

  #write(text: string): void {
    if (!this.#isOpen || document.currentScript?.matches("[src][async]")) return;
    this.#writes++;
    const unparsed = this.#feed(text);
    this.#written += unparsed;
  }

  /** Parses until a script has to be waited for, and returns what is left. */
  #feed(text: string): string {
    while (text && !this.#blocking) {
      // An end tag may be written in two parts.
      const carried = /<[^<>]{0,7}$/.exec(this.#recent.slice(-8))?.[0] ?? "";
      const match = SCRIPT_END.exec(carried + text);
      const length = match ? match.index + match[0].length - carried.length : text.length;
      const piece = text.slice(0, length);
      text = text.slice(length);
      this.#parsePiece(piece);
      if (!match || hidesEndTag(this.#recent.slice(0, -match[0].length))) continue;
      const script = this.#openScript;
      if (!script) continue;
      this.#openScript = undefined;
      this.#recent = "";
      this.#start(script);
    }
    return text;
  }

  #parsePiece(piece: string): void {
    // Scripts add elements too, and those are not the parser's to run or to wait for.
    const find = (): Element[] => [...this.element.querySelectorAll(`script, ${STYLESHEET}`)];
    for (const element of find()) this.#seen.set(element, true);
    this.#document.write(piece);
    this.#recent += piece;
    // Chromium's parser takes this content for markup, as it does when scripts are off.
    if (/<\/noscript/i.test(piece)) {
      for (const element of this.element.querySelectorAll("noscript:has(*)")) element.textContent = element.innerHTML;
    }
    for (const element of find().filter((element) => !this.#seen.has(element))) {
      if (element instanceof HTMLScriptElement) this.#openScript = element;
      else if (element.matches("link") && element.isConnected) this.#styles.push(arrivalOf(element));
    }
  }

  #start(script: HTMLScriptElement): void {
    if (!script.isConnected || !isRunnable(script) || script.closest("noscript")) return;
    this.#hasScripts = true;
    const isShared = expectHeadScript(script);
    if (script.src && script.hasAttribute("async")) this.#asynchronous.push(this.#run(script));
    else if (script.type === "module" || (script.src && script.defer)) this.#deferred.push(script);
    else if (script.src || isShared || (this.#styles.length > 0 && !document.currentScript)) this.#blocking = script;
    else runInline(script, this.#load);
  }

  async #run(script: HTMLScriptElement): Promise<void> {
    const before = this.#writes;
    if (!script.isConnected) return;
    await runUnlessLoaded(script, async () => {
      if (script.src) await runExternal(script, this.#load, this.#loader, () => this.#writes > before);
      else runInline(script, this.#load);
    });
  }
}
