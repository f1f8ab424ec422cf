// A page of the portal itself: windows are updated in place, and the address bar and Back follow.
import { documentParsed } from "./document-parsed.js";
import { LISTENING } from "./frame-messages.js";
import { isAction, type Interaction } from "./interaction.js";
import { counterpartOf } from "./keep-focus.js";
import { LivePage } from "./live-page.js";
import { keepHeadElements } from "./loading/head-elements.js";
import { watchOverflow } from "./overflow.js";
import { storeDrafts, takeStoredDrafts } from "./stored-drafts.js";
import type { UpdateHead, UpdateRequest } from "../portal/update-protocol.js";
import { frameOf, loadsWithPage, showNotice, swapWindow } from "./window-element.js";

/** Kept with each entry of the history. Two entries differ in the windows whose marks differ. */
interface Entry {
  wsrpPath: string;
  marks: Record<string, number>;
}

/** Keeps the header's links that lead back to this page, such as "Sign in", in step with the address bar. */
function followAddress(): void {
  for (const link of document.querySelectorAll<HTMLAnchorElement>('.site-tools a[href*="?return="]')) {
    link.search = `?return=${encodeURIComponent(location.pathname)}`;
  }
}

export class PortalPage extends LivePage {
  readonly #root: HTMLElement;
  #marks: Entry["marks"];
  /** The `#fragment` to scroll to, once the window that holds it has come. */
  #fragment = "";

  /** `root` may still be waiting for its windows. Those that have come work at once. */
  constructor(root: HTMLElement) {
    super(new URL(root.dataset.base!, location.href).href);
    this.#root = root;
    this.path = root.dataset.path!;
    this.unknownOutcome = root.dataset.unknown!;
    this.#marks = (history.state as Entry | null)?.marks ?? {};
    history.replaceState(this.#entry(), "");
    addEventListener("popstate", ({ state }) => this.#return(state as Entry | null));
    takeStoredDrafts(this.drafts, this.#owner());
    void this.#followParser();
  }

  async #followParser(): Promise<void> {
    const watchAll = (): void => this.elements().forEach((element) => watchOverflow(element));
    const arrivals = new MutationObserver(watchAll);
    arrivals.observe(this.#root, { childList: true });
    watchAll();
    await documentParsed();
    arrivals.disconnect();
    watchAll();
    for (const [id, element] of this.elements()) {
      this.drafts.restore(id, element);
      frameOf(element)?.contentWindow?.postMessage(LISTENING, "*");
    }
    await this.fillLate(this.elements().keys());
  }

  #owner(): string {
    return `${this.base} ${this.#root.dataset.person}`;
  }

  protected leave(url: string, { windows, redirected }: UpdateHead): void {
    if (!redirected) {
      for (const [id, element] of this.elements()) if (!windows?.includes(id)) this.drafts.keep(id, element);
      storeDrafts(this.drafts, this.#owner());
    }
    const [here, there] = [location.href, new URL(url, location.href).href].map((href) => href.split("#")[0]);
    if (here !== there || !url.includes("#")) return location.assign(url);
    // A URL that differs only after "#" would load nothing.
    history.replaceState(history.state, "", url);
    location.reload();
  }

  protected elements(): Map<string, HTMLElement> {
    const sections = this.#root.querySelectorAll<HTMLElement>(":scope > [data-window]");
    return new Map([...sections].map((element) => [element.dataset.window!, element]));
  }

  protected scope(): UpdateRequest {
    const withPage = [...this.elements()].filter(([, element]) => loadsWithPage(element)).map(([id]) => id);
    return { arrangement: this.#root.dataset.arrangement, withPage: withPage.length > 0 ? withPage : undefined };
  }

  protected accepted({ windows = [] }: UpdateHead, interaction?: Interaction): void {
    if (!interaction) return;
    const mark = Math.random();
    this.#marks = { ...this.#marks, ...Object.fromEntries(windows.map((id) => [id, mark])) };
    const { hash } = new URL(interaction.url);
    this.#fragment = hash.slice(1);
    const url = this.base + this.path + hash;
    history[url === location.href ? "replaceState" : "pushState"](this.#entry(), "", url);
    followAddress();
  }

  protected async place(id: string, html: string): Promise<void> {
    // The parser may yet bring the window, as it was before this update.
    if (!this.elements().has(id)) await documentParsed();
    const old = this.elements().get(id);
    if (!old) return;
    keepHeadElements(old, html);
    const swap = swapWindow(old, html, undefined, counterpartOf);
    const fresh = swap.element;
    await this.settle(id, swap);
    const anchor =
      this.#fragment && fresh.querySelector(`#${CSS.escape(this.#fragment)}, a[name="${CSS.escape(this.#fragment)}"]`);
    if (anchor) {
      anchor.scrollIntoView();
      this.#fragment = "";
    } else if (fresh.matches(":focus-within") && fresh.getBoundingClientRect().bottom < 0) fresh.scrollIntoView();
    await swap.loaded;
  }

  protected unreachable(): string {
    return this.#root.dataset.unreachable!;
  }

  protected failed(id: string, message: string, interaction?: Interaction): void {
    // A view can safely be asked for again, and as a whole page it leads to signing in, or says what is wrong.
    if (interaction && !interaction.isForm && !isAction(interaction)) return location.assign(interaction.url);
    const element = this.elements().get(id);
    if (!element) return;
    element.removeAttribute("aria-busy");
    if (element.dataset.state === "loading") element.dataset.state = "error";
    element.querySelector("a[data-late]")?.removeAttribute("hidden");
    showNotice(element, message);
  }

  #entry(): Entry {
    return { wsrpPath: this.path, marks: this.#marks };
  }

  #return(entry: Entry | null): void {
    // An entry that a #link made shows what the one before it showed.
    if (entry?.wsrpPath === undefined) return void (entry ?? history.replaceState(this.#entry(), ""));
    const changed = [...this.elements().keys()].filter((id) => entry.marks[id] !== this.#marks[id]);
    this.path = entry.wsrpPath;
    this.#marks = entry.marks;
    followAddress();
    if (changed.length > 0) void this.load(changed);
  }
}
