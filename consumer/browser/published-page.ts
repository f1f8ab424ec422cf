// A page of the portal whose windows stand in someone else's document.
import { applyStyles, loadOnce, releaseStyles } from "./dependencies.js";
import { interceptInteractions, offerForm, type Interaction } from "./interaction.js";
import { LivePage, Turns } from "./live-page.js";
import { runScripts } from "./run-scripts.js";
import type { UpdateHead, UpdateRequest } from "../portal/update-protocol.js";
import { parseWindow, showNotice, swapWindow } from "./window-element.js";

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
  /** Counts what was put here, so that markup whose styles load slowly cannot replace later markup. */
  serial: number;
  waiting: ((outcome: Outcome) => void)[];
}

/** By origin, since a portal's pages share its cookie, and two first requests at once would each be given one. */
const turnsByOrigin = new Map<string, Turns>();
const pagesByTarget = new WeakMap<Element, PublishedPage>();

/** Browsers may deny a page its storage. The session then lasts as long as the document. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

export function announce(target: EventTarget, detail: Outcome): void {
  target.dispatchEvent(new CustomEvent(`wsrp:${detail.state}`, { detail, bubbles: true, composed: true }));
}

export class PublishedPage extends LivePage {
  readonly #context: string;
  readonly #placements = new Map<string, Placement>();
  #theme: Promise<unknown> | undefined;

  constructor(context: string) {
    super(context);
    this.#context = context;
    const { origin } = new URL(context);
    if (!turnsByOrigin.has(origin)) turnsByOrigin.set(origin, new Turns());
    this.turns = turnsByOrigin.get(origin)!;
    this.session = withStorage((storage) => storage.getItem(`wsrp:${context}`)) ?? undefined;
    interceptInteractions(this.take);
  }

  /** Makes `target` the place of a portlet, and resolves when the portlet has come or failed. `load` fetches it. */
  assign(portlet: string, target: Element): Promise<Outcome> {
    if (this.#placements.get(portlet)?.element.parentNode !== target) {
      pagesByTarget.get(target)?.vacate(target);
      const earlier = this.#placements.get(portlet);
      if (earlier) this.vacate(earlier.target);
      const element = parseWindow('<section class="wsrp-window" data-state="loading"></section>');
      element.dataset.window = portlet;
      target.classList.add("wsrp-published");
      target.replaceChildren(element);
      if (target.getRootNode() instanceof ShadowRoot)
        target.addEventListener("submit", (event) => offerForm(event as SubmitEvent, this.take));
      pagesByTarget.set(target, this);
      this.#placements.set(portlet, { target, element, serial: 0, waiting: [] });
    }
    this.#report(portlet, "loading");
    return new Promise((resolve) => this.#placements.get(portlet)!.waiting.push(resolve));
  }

  /** Takes away the portlet that stands in `target`. */
  vacate(target: Element): void {
    for (const [portlet, { target: place, element, waiting }] of this.#placements) {
      if (place !== target) continue;
      this.#placements.delete(portlet);
      element.remove();
      releaseStyles(element);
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
    const key = `wsrp:${this.#context}`;
    withStorage((storage) => (head.session ? storage.setItem(key, head.session) : storage.removeItem(key)));
    const link = (href: string): Element => Object.assign(document.createElement("link"), { rel: "stylesheet", href });
    this.#theme ??= applyStyles(this, head.stylesheets!.map(link));
    if (interaction) for (const id of head.windows!) this.#report(id, "loading");
  }

  protected async place(id: string, html: string): Promise<void> {
    const placement = this.#placements.get(id);
    if (!placement) return;
    const serial = ++placement.serial;
    const isCurrent = (): boolean => this.#placements.get(id) === placement && placement.serial === serial;
    const fresh = parseWindow(html);
    const styles = [...fresh.querySelectorAll("link, style")].filter((element) => element instanceof HTMLElement);
    await Promise.all([this.#theme, applyStyles(fresh, styles)]);
    if (!isCurrent()) return releaseStyles(fresh);
    swapWindow(placement.element, fresh);
    releaseStyles(placement.element);
    placement.element = fresh;
    await runScripts(fresh, loadOnce);
    const state = fresh.dataset.state as Outcome["state"];
    const message = state === "ready" ? undefined : fresh.querySelector(".window-placeholder p")?.textContent;
    if (isCurrent() && state !== "loading") this.#report(id, state, message ?? undefined);
  }

  protected failed(id: string, message: string): void {
    const element = this.#placements.get(id)?.element;
    if (!element) return;
    element.removeAttribute("aria-busy");
    if (element.dataset.state === "loading") element.dataset.state = "error";
    showNotice(element, message);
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

  #report(portlet: string, state: Outcome["state"], message?: string): void {
    const placement = this.#placements.get(portlet);
    if (!placement) return;
    const outcome = { context: this.#context, portlet, state, ...(message && { message }) };
    announce(placement.target, outcome);
    if (state !== "loading") for (const resolve of placement.waiting.splice(0)) resolve(outcome);
  }
}
