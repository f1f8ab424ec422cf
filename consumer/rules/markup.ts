import { quoted } from "../../src/protocol/message-error.js";
import type { MarkupContext } from "../../src/protocol/types.js";
import { NAMESPACE_TOKEN } from "../../src/protocol/url-parameters.js";
import { scanTokens } from "../../src/protocol/url-tokens/scan.js";
import { charsetOf, decodeText } from "../../src/text/decode.js";
import { messageOf } from "../../src/user-error.js";
import type { Findings } from "./findings.js";
import { scanHtml, type Link } from "./html-scan.js";
import { checkLinks, checkNeeds } from "./page-fit.js";

const FORBIDDEN = ["base", "body", "frame", "frameset", "head", "html", "title"];
const TOKEN_FORM = "Write it as wsrp_rewrite?wsrp-urlType=render&amp;…/wsrp_rewrite, with each value percent-encoded.";

/** What the request for the markup said. */
interface Asked {
  mimeType: string;
  /** How the URL templates begin that the portlet was given. */
  templateStarts: readonly string[];
}

function checkTokens(text: string, requiresRewriting: boolean | undefined, findings: Findings): void {
  const { urls, broken } = scanTokens(text);
  for (const { excerpt, problem } of broken) {
    const what = problem === "unterminated" ? "has no closing /wsrp_rewrite" : "has no valid wsrp-urlType";
    findings.error("broken-token", `a URL token ${what}: ${quoted(excerpt)}`, TOKEN_FORM);
  }
  if (broken.length === 0 && /wsrp_rewrite%(25)*3F/i.test(text)) {
    findings.error(
      "broken-token",
      "a URL token is percent-encoded as a whole. This portal finds it, but WSRP asks no consumer to",
      TOKEN_FORM,
    );
  }
  for (const { urlType, url, resourceID, preferOperation, navigationalState } of urls) {
    if (urlType !== "resource" || url || resourceID !== undefined || preferOperation) continue;
    const message = "a resource token has neither wsrp-url nor wsrp-resourceID";
    // Liferay names a resource by its navigational state alone, which works here.
    if (navigationalState) findings.warning("unnamed-resource", message, "Give it an id, for stricter consumers.");
    else findings.error("broken-token", message, "Give it one of them.");
  }
  for (const { url } of urls) {
    if (!url || /^https?:\/\//i.test(url)) continue;
    findings.error(
      "broken-token",
      `wsrp-url is ${quoted(url)}, which is no absolute http or https URL`,
      "Give the whole URL, percent-encoded.",
    );
  }
  if (!requiresRewriting && (urls.length || text.includes(NAMESPACE_TOKEN))) {
    const advice =
      "Set requiresRewriting (requiresUrlRewriting in 1.0), or consumers will leave the tokens in the page.";
    findings.error("rewriting-not-asked", "the markup holds tokens but does not ask to be rewritten", advice);
  }
  const unfilled = /\{wsrp-\w+\}/.exec(text)?.[0];
  if (unfilled)
    findings.error(
      "unfilled-template",
      `a URL template still holds ${unfilled}`,
      "Replace each name in braces, with nothing if it has no value.",
    );
}

function textOf({ itemString, itemBinary, mimeType }: MarkupContext, findings: Findings): string {
  if (itemString || !itemBinary) return itemString ?? "";
  try {
    return decodeText(itemBinary, charsetOf(mimeType));
  } catch (error) {
    findings.error(
      "encoding",
      `the binary markup cannot be decoded: ${messageOf(error)}`,
      "Name its charset in mimeType.",
    );
    return itemBinary.toString("latin1");
  }
}

/** For markup that was asked for afresh. Returns the URLs in it. */
export function checkMarkup(context: MarkupContext, asked: Asked, findings: Findings): Link[] {
  if (context.useCachedItem) {
    const advice = "Send the markup unless the request has a validateTag that is still good.";
    findings.error("no-markup", "the reply says to use a cached copy, though the request names none", advice);
    return [];
  }
  if (context.itemString === undefined && !context.itemBinary) {
    const advice = "Send the markup as a string or as binary, even if it is empty.";
    findings.error("no-markup", "the reply holds no markup", advice);
    return [];
  }
  if (!context.mimeType)
    findings.warning("no-mime-type", "the markup has no mimeType", "Send one; some consumers fail without it.");
  const type = context.mimeType ?? asked.mimeType;
  if (!/^text\/|xml|json|javascript|\*/i.test(type)) return [];
  const text = textOf(context, findings);
  checkTokens(text, context.requiresRewriting, findings);
  if (!/html|\*/i.test(type)) return [];
  const scan = scanHtml(text);
  const forbidden = [...scan.tags].filter((tag) => FORBIDDEN.includes(tag)).map((tag) => `<${tag}>`);
  if (forbidden.length) {
    const advice = "Return a fragment, not a page. These tags belong to the portal, and can break its page.";
    findings.error("forbidden-tag", `the markup has ${forbidden.join(", ")}`, advice);
  }
  checkLinks(scan, asked.templateStarts, findings);
  checkNeeds(text, scan, findings);
  return scan.links;
}
