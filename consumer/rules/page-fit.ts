// Whether a fragment can work in a portal's page: where its URLs lead, and what it needs of the document around it.
import { quoted } from "../../src/protocol/message-error.js";
import { needsOf, type MarkupNeed } from "../page/index.js";
import type { Findings } from "./findings.js";
import type { HtmlScan, Link } from "./html-scan.js";

const LINKS_SHOWN = 5;
/** A whole URL, a place in the page, a token, or something that a script or the consumer will fill in. */
const NEEDS_NO_BASE = /^([a-z][a-z0-9+.-]*:|\/\/|#|$)|wsrp_rewrite|\{\{|\$\{|\{wsrp-/i;

const FRAME = {
  code: "needs-frame",
  advice:
    "This portal gives it a frame where one is needed. In another, ask for one, as with Oracle's requireIFrame, or give the portlet a page to itself.",
};
const PAGE_LOADS = {
  code: "needs-page-loads",
  advice: "This portal loads the whole page for it. In another, turn off partial page updates for this portlet.",
};
const NEEDS: Partial<Record<MarkupNeed, [typeof FRAME, string]>> = {
  base: [FRAME, "has a <base>, which would move every URL of the page"],
  numberedForm: [FRAME, "finds its form by number, as document.forms[0], and would find another window's"],
  builtIns: [FRAME, "loads Prototype or MooTools, which change the browser's own objects for all windows"],
  framework: [PAGE_LOADS, "loads a library that can start only once in a document, such as GWT or CKEditor"],
  lasting: [PAGE_LOADS, "leaves a timer or a listener on the document, which each update in place would double"],
};

/** A portal can honour a `<base>` only if it holds a whole URL. */
const isWholeBase = ({ tag, url }: Link): boolean => tag === "base" && /^https?:/i.test(url);

const shown = ({ tag, attribute, url }: Link): string =>
  attribute === "style" ? `url(${quoted(url)})` : `<${tag} ${attribute}=${quoted(url)}>`;

/** `templateStarts` are how the URLs begin that were made from the consumer's templates, and so are the portal's. */
export function checkLinks({ links }: HtmlScan, templateStarts: readonly string[], findings: Findings): void {
  if (links.some(isWholeBase)) return;
  const astray = links.filter(
    ({ tag, url }) =>
      tag !== "base" && !NEEDS_NO_BASE.test(url) && !templateStarts.some((start) => url.startsWith(start)),
  );
  const names = [...new Set(astray.map(shown))];
  if (names.length === 0) return;
  const more = names.length > LINKS_SHOWN ? `, and ${names.length - LINKS_SHOWN} more` : "";
  findings.warning(
    "relative-url",
    `the browser will look for these at the portal, not at the producer: ${names.slice(0, LINKS_SHOWN).join(", ")}${more}`,
    "Pass the paths of files through encodeURL. Make links with a render URL, and forms with an action URL.",
  );
}

export function checkNeeds(html: string, { links }: HtmlScan, findings: Findings): void {
  for (const need of new Set<MarkupNeed>([...(links.some(isWholeBase) ? ["base" as const] : []), ...needsOf(html)])) {
    const [kind, reason] = NEEDS[need] ?? [];
    if (kind) findings.note(kind.code, `the markup ${reason}`, kind.advice);
  }
}
