// The windows of one page in a document, kept up to date without loading the document again.
import { Drafts } from "./drafts.js";
import { fetchUpdate, Refusal, type Update } from "./fetch-update.js";
import { LISTENING, MAX_FRAME_HEIGHT, toInteraction, type FrameMessage } from "./frame-messages.js";
import { isAction, leadsInto, type Interaction } from "./interaction.js";
import { watchOverflow } from "./overflow.js";
import type { UpdatedWindow, UpdateHead, UpdateRequest } from "../portal/update-protocol.js";
import { frameOf, loadsWithPage, placeholderLink, type Swap } from "./window-element.js";

/** The title bar's links that change only how much room a window has. */
const RESIZING = ".window-controls > :is(.i-minimise, .i-expand, .i-maximise, .i-restore)";

/** Requests start one at a time, each when the last has said what state the page is in and has set its cookie. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();

  take<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => {});
    return result;
  }
}

export abstract class LivePage {
  /** Absolute, with no state. */
  base: string;
  /** The page's state, as the end of its URL. */
  path = "";
  /** What to say when an action got no answer. */
  protected unknownOutcome = "";
  protected session: string | undefined;
  protected turns = new Turns();
  protected readonly drafts = new Drafts();
  /** For each window, the update whose markup it should show. Markup from an earlier one is out of date. */
  readonly #latest = new Map<string, Update>();
  readonly #acting = new Set<string>();

  constructor(base: string) {
    this.base = base;
    addEventListener("message", (event: MessageEvent<FrameMessage | undefined>) => this.#hear(event));
  }

  /** The element of each window that is shown, by id. */
  protected abstract elements(): Map<string, HTMLElement>;
  /** What a request has to say about the document. */
  protected abstract scope(request: UpdateRequest): UpdateRequest;
  /** The portal has accepted a request, and its windows are about to arrive. */
  protected abstract accepted(head: UpdateHead, interaction?: Interaction): void;
  protected abstract place(id: string, html: string): Promise<void>;
  /** The answer needs a new document. */
  protected abstract leave(url: string, head: UpdateHead): void;
  /** What to say when no usable answer came. */
  protected abstract unreachable(error: Error): string;
  protected abstract failed(id: string, message: string, interaction?: Interaction, error?: unknown): void;

  /** Takes over a link or a form of one of these windows. */
  readonly take = (interaction: Interaction, origin: Element): boolean => {
    const [id, element] = [...this.elements()].find(([, element]) => element.contains(origin)) ?? [];
    if (!id || !leadsInto(this.base, interaction)) return false;
    if (origin.matches(RESIZING)) this.drafts.keep(id, element!);
    if (origin !== placeholderLink(element!)) void this.#interact(id, interaction, {});
    else if (element!.dataset.state !== "loading") void this.load([id]);
    return true;
  };

  /** Renders windows in the page's present state. */
  load(windows: string[]): Promise<void> {
    return this.#load(windows, () => this.#request({ url: this.base + this.path }, { windows }));
  }

  /** Fetches the windows that missed the page's assembly timeout. The portal is still waiting for their markup. */
  async fillLate(ids: Iterable<string>): Promise<void> {
    const elements = this.elements();
    const byUrl = new Map<string, string[]>();
    for (const id of ids) {
      const link = elements.get(id)?.dataset.state === "loading" && placeholderLink(elements.get(id)!);
      if (!link) continue;
      link.hidden = true;
      byUrl.set(link.href, [...(byUrl.get(link.href) ?? []), id]);
    }
    const before = new Map(this.#latest);
    // By the time that its turn comes, a newer update may be bringing the window.
    const stillLate = (id: string): boolean => this.#latest.get(id) === before.get(id);
    await Promise.all(
      [...byUrl].map(([url, late]) =>
        this.#load(late, () => this.#request({ url }, { windows: late.filter(stillLate) })),
      ),
    );
  }

  /** Gives a window that has just been swapped in what every window needs. */
  protected async settle(id: string, { element, parsed }: Swap): Promise<void> {
    await parsed;
    this.drafts.restore(id, element);
    watchOverflow(element);
  }

  #describe(error: unknown): string {
    return error instanceof Refusal ? error.message : this.unreachable(error as Error);
  }

  async #load(windows: string[], request: () => Promise<Update>): Promise<void> {
    try {
      const update = await this.turns.take(request);
      if (update.head.go) return this.leave(location.href, update.head);
      this.accepted(update.head);
      for (const [id, reason] of Object.entries(update.head.refused ?? {})) this.failed(id, reason);
      await this.#receive(update);
    } catch (error) {
      for (const id of windows) this.failed(id, this.#describe(error), undefined, error);
    }
  }

  async #request(interaction: Interaction, request: UpdateRequest): Promise<Update> {
    const update = await fetchUpdate(interaction, { ...this.scope(request), ...request }, this.session);
    const { session, windows = [], go } = update.head;
    if (!go) this.session = session;
    for (const id of go ? [] : windows) {
      this.#latest.set(id, update);
      this.elements().get(id)?.setAttribute("aria-busy", "true");
    }
    return update;
  }

  /** When a form has not got through, says so in its window as it stands, and returns true; or else keeps a draft. */
  #keepsForm({ id, failure, showsOutcome }: UpdatedWindow): boolean {
    const old = this.elements().get(id);
    if (!old || !failure) return false;
    if (showsOutcome && !loadsWithPage(old)) {
      this.drafts.keep(id, old);
      return false;
    }
    this.failed(id, failure);
    return true;
  }

  /** `formIn` is the window whose form asked for the update. */
  async #receive(update: Update, formIn?: string): Promise<void> {
    const waiting = new Set(update.head.windows);
    const isCurrent = (id: string): boolean => this.#latest.get(id) === update;
    const late = new Map<string, Promise<void>>();
    let problem = this.unreachable(new Error("the answer ended early"));
    try {
      for await (const window of update.windows) {
        const { id, html } = window;
        waiting.delete(id);
        if (!isCurrent(id) || (id === formIn && this.#keepsForm(window))) continue;
        const placed = this.place(id, html);
        if (window.late) late.set(id, placed);
      }
    } catch (error) {
      problem = this.#describe(error);
    }
    for (const id of waiting) if (isCurrent(id)) this.failed(id, problem);
    await Promise.all(late.values());
    await this.fillLate([...late.keys()].filter(isCurrent));
  }

  async #interact(id: string, interaction: Interaction, request: UpdateRequest): Promise<void> {
    // A second click while the first is on its way would do the same thing twice.
    if (this.#acting.has(id)) return;
    this.#acting.add(id);
    const element = this.elements().get(id)!;
    element.setAttribute("aria-busy", "true");
    try {
      const update = await this.turns.take(async () => {
        const update = await this.#request(interaction, { ...request, from: this.path });
        this.path = update.head.path ?? this.path;
        return update;
      });
      const { go, redirected, windows } = update.head;
      if (go || !windows?.includes(id)) element.removeAttribute("aria-busy");
      if (go) {
        // A sandboxed portlet's redirect moves its own frame, and never the page.
        const frame = request.only && redirected && frameOf(element);
        if (frame) frame.contentWindow!.location = go;
        else this.leave(redirected ? go : go + new URL(interaction.url).hash, update.head);
        return;
      }
      this.accepted(update.head, interaction);
      void this.#receive(update, interaction.isForm ? id : undefined);
    } catch (error) {
      const unknown = isAction(interaction) && !(error instanceof Refusal);
      const message = unknown ? this.unknownOutcome : this.#describe(error);
      this.failed(id, message, request.only ? undefined : interaction, error);
    } finally {
      this.#acting.delete(id);
    }
  }

  #hear({ source, data }: MessageEvent<FrameMessage | undefined>): void {
    for (const [id, element] of this.elements()) {
      const frame = frameOf(element);
      if (!data || !source || frame?.contentWindow !== source) continue;
      if (typeof data.wsrpHeight === "number") {
        frame.style.height = `${Math.min(data.wsrpHeight, MAX_FRAME_HEIGHT)}px`;
        frame.contentWindow.postMessage(LISTENING, "*");
      } else if (typeof data.wsrpPath === "string") {
        const interaction = toInteraction(this.base, data);
        if (leadsInto(this.base, interaction)) void this.#interact(id, interaction, { only: id });
      }
    }
  }
}
