import type { PageHead, Producers, Visit, WindowResult, WindowSettings } from "../../page/index.js";
import type { Tickets } from "../http/index.js";
import { frameBase } from "./frame-ticket.js";
import type { PageContext } from "./page-context.js";
import { frameElement, windowSection } from "./views/index.js";

type OnWindow = (id: string, markup: string) => void;

/** Renders windows to HTML: each with its title bar, and in a sandboxed frame if its producer's settings say so. */
export class WindowRenderer {
  readonly #producers: Producers;
  readonly #tickets: Tickets;

  constructor(producers: Producers, tickets: Tickets) {
    this.#producers = producers;
    this.#tickets = tickets;
  }

  /** Renders in parallel, and gives each window's HTML as soon as it is there. With `head`, they share one document. */
  async render(
    context: PageContext,
    visit: Visit,
    windows: readonly WindowSettings[],
    onWindow: OnWindow,
    head?: PageHead,
  ): Promise<void> {
    const { viewer, titleBar } = context;
    const inline: string[] = [];
    const renders: Promise<void>[] = [];
    for (const { id, producer } of windows) {
      const sandboxed = this.#producers.get(producer)?.settings.isolation === "sandbox";
      if (sandboxed) renders.push(this.#renderSandboxed(context, visit, id, onWindow));
      else inline.push(id);
    }
    if (inline.length > 0) {
      renders.push(
        visit.render(
          (result) =>
            onWindow(result.id, windowSection(viewer, visit, head?.withoutRepeats(result) ?? result, titleBar)),
          inline,
        ),
      );
    }
    await Promise.all(renders);
  }

  #renderSandboxed(context: PageContext, visit: Visit, id: string, onWindow: OnWindow): Promise<void> {
    const { viewer, titleBar } = context;
    const base = frameBase(this.#tickets, context, visit, id);
    const framed = (result: WindowResult): WindowResult => ({
      ...result,
      markup: frameElement(viewer, { title: result.title || id, base, markup: result.markup }).toString(),
      // The placeholder stands outside the frame, so its link must lead to the page.
      lateUrl: result.lateUrl && context.base + result.lateUrl.slice(base.length),
    });
    return visit
      .at(base)
      .render((result) => onWindow(id, windowSection(viewer, visit, framed(result), titleBar)), [id]);
  }
}

/** The windows that a portal page shows: all, unless one is maximised or on its own. */
export function shownWindows(visit: Visit): readonly WindowSettings[] {
  return visit.focus ? [visit.focus] : visit.windows;
}
