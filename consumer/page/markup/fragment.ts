// From a getMarkup reply to a fragment that is ready for any page.
import { LONGEST_MARKUP } from "../../../src/in-flight.js";
import type { MarkupContext } from "../../../src/protocol/types.js";
import { STEP_SIZE } from "../../../src/steps.js";
import { charsetOf, decodeText } from "../../../src/text/decode.js";
import { escapeHtml } from "../../../src/text/html.js";
import { headElementsOf } from "./head-elements.js";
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

const SELF_CLOSED =
  /<(?!(?:area|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)\b)([\w:-]+)(\s[^<>]*)?\/>/g;

/** In pieces, each cut before a tag, since one `replace` would hold all its matches at once. */
function withEndTags(xhtml: string): string {
  let html = "";
  for (let start = 0, end; start < xhtml.length; start = end) {
    end = xhtml.indexOf("<", start + STEP_SIZE);
    if (end < 0) end = xhtml.length;
    html += xhtml.slice(start, end).replace(SELF_CLOSED, "<$1$2></$1>");
  }
  return html;
}

function htmlOf({ itemString, itemBinary, mimeType, preferredTitle = "" }: MarkupContext): string {
  if ((itemString || itemBinary || "").length + preferredTitle.length > LONGEST_MARKUP) {
    throw new Error(`the fragment is longer than ${LONGEST_MARKUP} characters; raise Node's --max-old-space-size`);
  }
  const text =
    !itemString && itemBinary ? decodeText(itemBinary, charsetOf(mimeType), "windows-1252") : (itemString ?? "");
  if (!mimeType || mimeType === "text/html") return text;
  if (/^text\/plain/i.test(mimeType)) return `<pre class="portlet-font">${escapeHtml(text)}</pre>`;
  // The page is HTML, in which `<div/>` would stay open.
  if (/xml/i.test(mimeType)) return withEndTags(text);
  if (itemString === undefined && itemBinary && !/^(text\/|\*|application\/octet-stream)/i.test(mimeType)) {
    throw new Error(`the portlet sent ${mimeType.slice(0, 80)}, which a page cannot show`);
  }
  return text;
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
  let html = htmlOf(reply);
  if (!staysInside(html)) html = await repaired(html, repairBytes);
  const hasTokens = reply.requiresRewriting || window.portlet.description.doesUrlTemplateProcessing;
  const text = hasTokens ? await rewriter.split(html, window) : new SplitText([html]);
  const head: Fragment["head"] = [];
  let all = html;
  for (const [key, element] of headElementsOf(reply, window)) {
    const whole = staysInside(element) ? element : await repaired(element, repairBytes);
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
