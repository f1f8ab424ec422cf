// From a getMarkup reply to a fragment that is ready for any page.
import type { MarkupContext } from "../../../src/protocol/types.js";
import { runInTurns, type Steps } from "../../../src/steps.js";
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
  /** About what it takes in memory: the reply that its pieces point into, the pieces, and the last filled text. */
  bytes: number;
}

function* examine(reply: MarkupContext): Steps<[html: string, isContained: boolean]> {
  const html = yield* htmlOf(reply);
  return [html, yield* staysInside(html)];
}

async function repaired(html: string, maxBytes: number): Promise<string> {
  if (Buffer.byteLength(html) > maxBytes) {
    throw new Error(`the fragment needs repair, and is larger than ${maxBytes} bytes (limits.repairBytes)`);
  }
  return (await import("./repair.js")).repair(html);
}

export async function readFragment(
  reply: MarkupContext,
  window: TokenSource,
  rewriter: Rewriter,
  repairBytes: number,
): Promise<Fragment> {
  const [written, isContained] = await runInTurns(examine(reply));
  const html = isContained ? written : await repaired(written, repairBytes);
  const hasTokens = reply.requiresRewriting || window.portlet.description.doesUrlTemplateProcessing;
  const text = hasTokens ? await rewriter.split(html, window) : new SplitText([html]);
  const head: Fragment["head"] = [];
  let all = html;
  for (const [key, element] of headElementsOf(reply, window)) {
    const whole = (await runInTurns(staysInside(element))) ? element : await repaired(element, repairBytes);
    head.push({ key, text: await rewriter.split(whole, window) });
    all = whole + all;
  }
  const { preferredTitle: title, locale, validNewModes } = reply;
  return {
    text,
    head,
    title,
    locale,
    validNewModes,
    needs: needsOf(all),
    bytes: 1024 + 4 * (all.length + (title?.length ?? 0)),
  };
}
