// The `lang` and `dir` attributes of the portal's documents, and of portlets' markup within them.
import { escapeHtml } from "../../../src/text/html.js";

const RIGHT_TO_LEFT = /^(ar|dv|fa|he|iw|ps|ur|yi)\b/;
/** Hebrew, Arabic and Thaana letters, also as character references. */
const RIGHT_TO_LEFT_LETTER = /[\u0590-\u07bf]|&#(x0*[5-7][\da-f]{2}|1[4-9]\d\d);/i;

export function documentLanguage(locale: string): string {
  return ` lang="${escapeHtml(locale)}"${RIGHT_TO_LEFT.test(locale) ? ' dir="rtl"' : ""}`;
}

/** What sets markup apart from the page around it. A portlet that lacks a translation still claims the locale asked for. */
export function markupLanguage(markup: string, claimed: string | undefined, pageLocale: string): string {
  const isRightToLeft = claimed !== undefined && RIGHT_TO_LEFT.test(claimed);
  const isPageRightToLeft = RIGHT_TO_LEFT.test(pageLocale);
  if (!claimed || (isRightToLeft && !RIGHT_TO_LEFT_LETTER.test(markup)))
    return isPageRightToLeft ? ' lang="" dir="auto"' : "";
  if (claimed === pageLocale) return "";
  return documentLanguage(claimed) + (isPageRightToLeft && !isRightToLeft ? ' dir="ltr"' : "");
}
