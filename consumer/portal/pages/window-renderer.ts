import {
  isHostWindow,
  type PageHead,
  type Producers,
  type Visit,
  type WindowResult,
  type WindowSettings,
} from "../../page/index.js";
import type { Tickets } from "../http/index.js";
import { frameBase } from "./frame-ticket.js";
import type { PageContext } from "./page-context.js";
import { presentationOf } from "./presentation.js";
import type { SeenNeeds } from "./seen-needs.js";
import { textSection } from "./text-window.js";
import { frameElement, windowSection } from "./views/index.js";

type OnWindow = (markup: string, result: WindowResult) => void;

interface DocumentOptions {
  /** The head of the document that the windows share. */
  head?: PageHead;
  /** Windows that are not ready when this resolves come late. */
  timeUp?: Promise<void> | undefined;
}

/** Renders windows to HTML: each with its title bar, and in a frame if its settings or its markup call for one. */
export class WindowRenderer {
  readonly #producers: Producers;
  readonly #tickets: Tickets;
  readonly #seenNeeds: SeenNeeds;

  constructor(producers: Producers, tickets: Tickets, seenNeeds: SeenNeeds) {
    this.#producers = producers;
    this.#tickets = tickets;
    this.#seenNeeds = seenNeeds;
  }

  /** Renders in parallel, and gives each window's HTML as soon as it is there. */
  async render(
    context: PageContext,
    visit: Visit,
    windows: readonly WindowSettings[],
    onWindow: OnWindow,
    { head, timeUp }: DocumentOptions = {},
  ): Promise<void> {
    const byId = new Map(windows.map((window) => [window.id, window]));
    const send = (result: WindowResult, sandboxBase?: string): void =>
      onWindow(this.#section(context, visit, byId.get(result.id)!, result, sandboxBase, head), result);
    const trusted: string[] = [];
    const renders: Promise<void>[] = [];
    for (const { id, producer } of windows) {
      if (this.#producers.get(producer)?.settings.isolation !== "sandbox") {
        trusted.push(id);
        continue;
      }
      const base = frameBase(this.#tickets, context, visit, id);
      // The placeholder stands outside the frame, so its link must lead to the page.
      const sendSandboxed = (result: WindowResult): void =>
        send({ ...result, lateUrl: result.lateUrl && context.base + result.lateUrl.slice(base.length) }, base);
      renders.push(visit.at(base).render(sendSandboxed, [id], timeUp));
    }
    if (trusted.length > 0) renders.push(visit.render(send, trusted, timeUp));
    await Promise.all(renders);
  }

  #section(
    context: PageContext,
    visit: Visit,
    window: WindowSettings,
    result: WindowResult,
    sandboxBase: string | undefined,
    head: PageHead | undefined,
  ): string {
    if (isHostWindow(window)) return textSection(context, visit, window, result);
    const { viewer, titleBar, base, published, late } = context;
    this.#seenNeeds.note(window, result.needs);
    const alone = result.needs.length > 0 && shownWindows(visit).length === 1;
    const producer = this.#producers.get(window.producer)?.settings;
    const presentation = presentationOf(window, producer, result.needs, { alone, published, late });
    if (presentation.frame && result.state === "ready") {
      const frame = frameElement(viewer, {
        title: result.title || result.id,
        base: sandboxBase ?? base,
        markup: result.markup,
        locale: result.locale,
        isTrusted: sandboxBase === undefined,
        isLight: !!presentation.lightSurface,
      });
      result = { ...result, markup: frame.toString() };
    } else if (head) result = head.withoutRepeats(result);
    return windowSection(viewer, visit, result, titleBar, {
      hasFocus: context.autofocus === window.id,
      loadsWithPage: !!presentation.pageUpdates && result.state !== "loading",
      isLight: !!presentation.lightSurface,
    });
  }
}

/** The windows that a portal page shows: all, unless one is maximised or on its own. */
export function shownWindows(visit: Visit): readonly WindowSettings[] {
  return visit.focus ? [visit.focus] : visit.windows;
}
