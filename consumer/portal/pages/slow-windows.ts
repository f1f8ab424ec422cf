// A browser holds back `DOMContentLoaded` until a document ends, so one slow window would stall its neighbours'
// scripts. A page with no assembly timeout therefore ends soon after a script has gone out, and the rest come late.
import { html } from "../../../src/text/html.js";
import type { WindowResult } from "../../page/index.js";
import type { PageContext } from "./page-context.js";

const SCRIPTS_WAIT_MS = 1000;

export class SlowWindows {
  /** Resolves when the page should wait no longer. */
  readonly timeUp: Promise<void>;
  #end!: () => void;
  #timer: NodeJS.Timeout | undefined;
  #lateUrl: string | undefined;

  /** Other clients than browsers run no scripts, and could not fetch a late window. */
  static of({ viewer: { request }, page }: PageContext): SlowWindows | undefined {
    const { "sec-fetch-dest": destination, "upgrade-insecure-requests": upgrade } = request.headers;
    const isBrowser = destination === "document" || upgrade !== undefined;
    return isBrowser && page.assemblyTimeoutSeconds === undefined ? new SlowWindows() : undefined;
  }

  private constructor() {
    this.timeUp = new Promise((resolve) => (this.#end = resolve));
  }

  noteSent(markup: string, { lateUrl }: WindowResult): void {
    this.#lateUrl ??= lateUrl;
    if (!this.#timer && /<script/i.test(markup)) this.#timer = setTimeout(this.#end, SCRIPTS_WAIT_MS).unref();
  }

  /** What ends the document. With scripts off nothing was waiting, so the browser goes on to wait for every window. */
  finish(): string {
    clearTimeout(this.#timer);
    if (!this.#lateUrl) return "";
    return html`<noscript><meta http-equiv="refresh" content="0; url=${this.#lateUrl}"></noscript>`.toString();
  }
}
