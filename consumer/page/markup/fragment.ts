// From a getMarkup reply to a fragment that is ready for any page.
import { LRUCache } from "lru-cache";
import type { MarkupContext } from "../../../src/protocol/types.js";
import { runInTurns, STEP_SIZE, type Steps } from "../../../src/steps.js";
import { flatCopy } from "../../../src/text/flat-copy.js";
import { headElementsOf } from "./head-elements.js";
import { htmlOf } from "./html-of.js";
import type { MarkupNeed } from "../model/index.js";
import { needsOf } from "./needs.js";
import { staysInside } from "./quick-check.js";
import type { Rewriter, TokenSource } from "./rewriter.js";
import { SplitText } from "./split-text.js";

export interface Fragment {
  text: SplitText;
  /** The scripts and styles that go before it. */
  head: { key: string; text: SplitText }[];
  title: string | undefined;
  locale: string | undefined;
  validNewModes: string[] | undefined;
  needs: readonly MarkupNeed[];
  /** About what it takes in memory: the markup that its pieces point into, the pieces, and the last filled text. */
  bytes: number;
}

function* examine(reply: MarkupContext): Steps<[html: string, isContained: boolean]> {
  const html = yield* htmlOf(reply);
  return [html, yield* staysInside(html)];
}

/** What is made of a reply's markup alone. */
interface Body {
  html: string;
  text: SplitText;
  needs: readonly MarkupNeed[];
}

/** A window's last markup, with all else that its body depends on. */
interface Last extends Body, Pick<MarkupContext, "itemString" | "mimeType" | "requiresRewriting"> {
  source: Pick<TokenSource, "settings" | "namespace" | "connection" | "modes">;
}

const LAST_CHARACTERS = 1024 ** 2;

const isRepeat = (last: Last, reply: MarkupContext, window: TokenSource): boolean =>
  last.source.settings === window.settings &&
  last.source.namespace === window.namespace &&
  last.source.connection === window.connection &&
  last.source.modes === window.modes &&
  last.mimeType === reply.mimeType &&
  last.requiresRewriting === reply.requiresRewriting &&
  last.itemString === reply.itemString;

export class FragmentReader {
  /** Portlets that allow no caching mostly answer as they did a moment ago. That is not checked and rewritten again. */
  readonly #last = new LRUCache<string, Last>({
    maxSize: LAST_CHARACTERS,
    maxEntrySize: LAST_CHARACTERS / 8,
    sizeCalculation: ({ html, itemString }) => 256 + Math.max(html.length, itemString!.length),
  });

  constructor(
    private readonly rewriter: Rewriter,
    private readonly repairBytes: number,
  ) {}

  async read(reply: MarkupContext, window: TokenSource): Promise<Fragment> {
    const last = this.#last.get(window.key);
    const { html, text, needs } = last && isRepeat(last, reply, window) ? last : await this.#readBody(reply, window);
    const head: Fragment["head"] = [];
    let all = html;
    for (const [key, element] of headElementsOf(reply, window)) {
      const whole = (await runInTurns(staysInside(element))) ? element : await this.#repaired(element);
      head.push({ key, text: await this.rewriter.split(flatCopy(whole), window) });
      all = whole + all;
    }
    const title = flatCopy(reply.preferredTitle);
    return {
      text,
      head,
      title,
      locale: flatCopy(reply.locale),
      validNewModes: reply.validNewModes?.map(flatCopy),
      needs: head.length ? needsOf(all) : needs,
      bytes: 1024 + 4 * (all.length + (title?.length ?? 0)),
    };
  }

  async #readBody(reply: MarkupContext, window: TokenSource): Promise<Body> {
    const { itemString: given, itemBinary, preferredTitle, requiresRewriting } = reply;
    // Long markup is most of its reply, and is not worth copying out of it.
    const itemString = given && given.length > STEP_SIZE ? given : flatCopy(given);
    const mimeType = flatCopy(reply.mimeType);
    const [written, isContained] = await runInTurns(examine({ itemString, itemBinary, mimeType, preferredTitle }));
    const html = isContained ? written : await this.#repaired(written);
    const hasTokens = requiresRewriting || window.portlet.description.doesUrlTemplateProcessing;
    const text = hasTokens ? await this.rewriter.split(html, window) : new SplitText([html]);
    const { settings, namespace, connection, modes } = window;
    const source = { settings, namespace, connection, modes };
    const last = { html, text, needs: needsOf(html), itemString, mimeType, requiresRewriting, source };
    // Stored state may be cleared away, and it is rewriting that stores it again.
    if (itemString && !text.hasStoredState) this.#last.set(window.key, last);
    return last;
  }

  async #repaired(html: string): Promise<string> {
    if (Buffer.byteLength(html) > this.repairBytes) {
      throw new Error(`the fragment needs repair, and is larger than ${this.repairBytes} bytes (limits.repairBytes)`);
    }
    return (await import("./repair.js")).repair(html);
  }
}
