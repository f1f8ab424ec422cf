// A page of the portal whose windows stand in someone else's document.
import { applyStyles, loadOnce, releaseStyles, splitStyles } from "./dependencies.js";
import { openResource } from "./download.js";
import { Refusal } from "./fetch-update.js";
import { interceptInteractions, interceptLocation, isResourceOf, offerForm, type Interaction } from "./interaction.js";
import { LivePage, Turns } from "./live-page.js";
import { withStorage } from "./tab-storage.js";
import type { UpdateHead, UpdateRequest } from "../portal/update-protocol.js";
import { showNotice, swapWindow } from "./window-element.js";

/** How one portlet's rendering ended. It is also the `detail` of the events. */
export interface Outcome {
  context: string;
  portlet: string;
  state: "loading" | "ready" | "timeout" | "error";
  message?: string;
}

interface Placement {
  target: Element;
  element: HTMLElement;
  /** Stands for the styles that its markup needs. */
  styles: object;
  /** Counts what was put here, so that markup whose styles load slowly cannot replace later markup. */
  serial: number;
  waiting: ((outcome: Outcome) => void)[];
}

/** By origin, since a portal's pages share its cookie, and two first requests at once would each be given one. */
const turnsByOrigin = new Map<string, Turns>();
const pagesByTarget = new WeakMap<Element, PublishedPage>();

/** Until the portal has answered, neither its styles nor its words are at hand. */
const PROGRESS =
  '<p class="window-progress" role="status" lang="en"><progress aria-hidden="true"></progress> Loading…</p>';
const UNAVAILABLE = "This portlet is not available just now.";

/** Holds what the host put in the target, if that is anything, and otherwise a sign of progress. */
function placeholderFor(portlet: string, target: Element): HTMLElement {
  const element = Object.assign(document.createElement("section"), { className: "wsrp-window" });
  Object.assign(element.dataset, { window: portlet, state: "loading" });
  if (target.firstElementChild ?? target.textContent.trim()) element.append(...target.childNodes);
  else element.innerHTML = PROGRESS;
  return element;
}

export function announce(target: EventTarget, detail: Outcome): void {
  target.dispatchEvent(new CustomEvent(`wsrp:${detail.state}`, { detail, bubbles: true, composed: true }));
}

export class PublishedPage extends LivePage {
  readonly #context: string;
  readonly #placements = new Map<string, Placement>();
  readonly #sessionKey: string;
  #theme: Promise<unknown> | undefined;
  #unavailable = UNAVAILABLE;

  constructor(context: string) {
    super(context);
    this.#context = context;
    const { origin } = new URL(context);
    if (!turnsByOrigin.has(origin)) turnsByOrigin.set(origin, new Turns());
    this.turns = turnsByOrigin.get(origin)!;
    // The copies of a page share one visitor.
    this.#sessionKey = `wsrp:${context.replace(/~\d+$/, "")}`;
    this.session = withStorage((storage) => storage.getItem(this.#sessionKey)) ?? undefined;
    interceptInteractions(this.#take);
    interceptLocation((interaction, origin) => origin instanceof Element && this.#take(interaction, origin));
  }

  readonly #take = (interaction: Interaction, origin: Element): boolean => {
    const isElsewhere = !this.base.startsWith(`${location.origin}/`);
    if (!isElsewhere || !isResourceOf(this.base, interaction.url)) return this.take(interaction, origin);
    const [id] = [...this.#placements].find(([, { element }]) => element.contains(origin)) ?? [];
    // A frame that the portlet names as the target is loaded by the browser.
    if (!id || /^[^_]/.test(interaction.target ?? "")) return false;
    openResource(interaction, this.session).catch((error: Error) => this.failed(id, this.unreachable(error)));
    return true;
  };

  /** Makes `target` the place of a portlet, and resolves when the portlet has come or failed. `load` fetches it. */
  assign(portlet: string, target: Element): Promise<Outcome> {
    if (this.#placements.get(portlet)?.element.parentNode !== target) {
      pagesByTarget.get(target)?.vacate(target);
      const earlier = this.#placements.get(portlet);
      if (earlier) this.vacate(earlier.target);
      const element = placeholderFor(portlet, target);
      target.classList.add("wsrp-published");
      target.replaceChildren(element);
      if (target.getRootNode() instanceof ShadowRoot)
        target.addEventListener("submit", (event) => offerForm(event as SubmitEvent, this.#take));
      pagesByTarget.set(target, this);
      this.#placements.set(portlet, { target, element, styles: {}, serial: 0, waiting: [] });
    }
    this.#report(portlet, "loading");
    return new Promise((resolve) => this.#placements.get(portlet)!.waiting.push(resolve));
  }

  /** Takes away the portlet that stands in `target`. */
  vacate(target: Element): void {
    for (const [portlet, { target: place, element, styles, waiting }] of this.#placements) {
      if (place !== target) continue;
      this.#placements.delete(portlet);
      element.replaceWith();
      releaseStyles(styles);
      const message = "a later call put the portlet elsewhere, or another in its place";
      for (const resolve of waiting) resolve({ context: this.#context, portlet, state: "error", message });
    }
  }

  protected elements(): Map<string, HTMLElement> {
    return new Map([...this.#placements].map(([id, { element }]) => [id, element]));
  }

  protected scope({ windows }: UpdateRequest): UpdateRequest {
    return windows ? {} : { shown: [...this.#placements.keys()] };
  }

  protected accepted(head: UpdateHead, interaction?: Interaction): void {
    // Links hold the portal's public address, which may be spelt differently from the context.
    this.base = new URL(head.base!).href;
    this.unknownOutcome = head.unknownOutcome!;
    this.#unavailable = head.unavailable ?? UNAVAILABLE;
    const key = this.#sessionKey;
    withStorage((storage) => (head.session ? storage.setItem(key, head.session) : storage.removeItem(key)));
    const link = (href: string): Element => Object.assign(document.createElement("link"), { rel: "stylesheet", href });
    this.#theme ??= applyStyles(this, head.stylesheets!.map(link));
    if (interaction) for (const id of head.windows!) this.#report(id, "loading");
  }

  protected async place(id: string, markup: string): Promise<void> {
    const placement = this.#placements.get(id);
    if (!placement) return;
    const serial = ++placement.serial;
    const isCurrent = (): boolean => this.#placements.get(id) === placement && placement.serial === serial;
    const { html, styles } = splitStyles(markup);
    await Promise.all([this.#theme, applyStyles(styles, styles)]);
    if (!isCurrent()) return releaseStyles(styles);
    const swap = swapWindow(placement.element, html, loadOnce);
    const fresh = swap.element;
    releaseStyles(placement.styles);
    Object.assign(placement, { element: fresh, styles });
    await Promise.all([this.settle(id, swap), swap.loaded]);
    const state = fresh.dataset.state as Outcome["state"];
    const message = state === "ready" ? undefined : fresh.querySelector(".window-placeholder p")?.textContent;
    if (isCurrent() && state !== "loading") this.#report(id, state, message ?? undefined);
  }

  protected leave(url: string): void {
    location.assign(url);
  }

  protected failed(id: string, message: string, _interaction?: Interaction, error?: unknown): void {
    const element = this.#placements.get(id)?.element;
    if (!element) return;
    element.removeAttribute("aria-busy");
    if (element.dataset.state === "loading") {
      element.dataset.state = "error";
      element.querySelector(":scope > .window-progress")?.replaceWith();
    }
    // What the site's developer needs to know goes to the console and the event.
    const notice = showNotice(element, message.startsWith(this.#context) ? this.#unavailable : message);
    if (error instanceof Refusal && error.signIn) notice.append(" ", this.#signInLink(id, error.signIn));
    console.error(`PortletSource: ${id}: ${message}`);
    this.#report(id, "error", message);
  }

  protected unreachable(error: Error): string {
    // A browser does not tell a script whether the portal refused its origin or could not be reached.
    const hint = this.#context.startsWith(`${location.origin}/`)
      ? ""
      : ` Is ${location.origin} among its embedding.origins?`;
    return `${this.#context} could not be loaded: ${error.message}.${hint}`;
  }

  /** Signing in has a tab of its own, so that the host page stays as it is. Coming back to it tries again. */
  #signInLink(id: string, { url, label }: NonNullable<UpdateHead["signIn"]>): Element {
    const link = Object.assign(document.createElement("a"), { href: url, target: "_blank", textContent: label });
    link.addEventListener("click", () => addEventListener("focus", () => void this.load([id]), { once: true }));
    return link;
  }

  #report(portlet: string, state: Outcome["state"], message?: string): void {
    const placement = this.#placements.get(portlet);
    if (!placement) return;
    const outcome = { context: this.#context, portlet, state, ...(message && { message }) };
    announce(placement.target, outcome);
    if (state !== "loading") for (const resolve of placement.waiting.splice(0)) resolve(outcome);
  }
}
