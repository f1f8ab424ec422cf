// Finds the URL and namespace tokens in markup, scripts and styles, in time that is linear in the text.
import { NAMESPACE_TOKEN, type UrlParameters } from "../url-parameters.js";
import { readTokenParameters } from "./parameters.js";

const MARK = "wsrp_rewrite";
const UNDERSCORE = 0x5f;
const OPENING = /\\*\?|\\+(?:x3f|u003f)|&#(?:63|x3f);/iy;
const CLOSING = /(?:\\*\/|\\+(?:x2f|u002f)|&#(?:47|x2f);)$/i;
const LONGEST_CLOSING = 10;
/** What shows that the text has left the attribute or string in which the token began. */
const OUTSIDE = /["<>\r\n]/;
/** Most links are of this one form, which needs no decoding. */
const PLAIN_LINK = /\?wsrp-urlType=render&(?:amp;)?wsrp-navigationalState=([\w-]+)\/wsrp_rewrite/y;

export interface BrokenToken {
  /** Where it starts in the text. */
  index: number;
  excerpt: string;
  problem: "unterminated" | "no-url-type";
}

export interface ScannedText {
  /** The text around the URLs: one more than there are of those. A broken token stays in it as it was. */
  literals: string[];
  urls: UrlParameters[];
  broken: BrokenToken[];
}

/** The token whose parameters start at `from`: those parameters, and the index after it. */
function findEnd(text: string, from: number): { body: string; end: number } | undefined {
  for (let mark = text.indexOf(MARK, from); mark >= 0; mark = text.indexOf(MARK, mark + MARK.length)) {
    const end = mark + MARK.length;
    const closing = CLOSING.exec(text.slice(Math.max(from, mark - LONGEST_CLOSING), mark));
    if (closing) {
      const body = text.slice(from, mark - closing[0].length);
      return OUTSIDE.test(body) ? undefined : { body, end };
    }
    if (text.charCodeAt(end) !== UNDERSCORE) break;
  }
  return undefined;
}

/** Splits text at its URL tokens, and puts `namespace` in the place of each namespace token. */
export function scanTokens(text: string, namespace: string = NAMESPACE_TOKEN): ScannedText {
  const scanned: ScannedText = { literals: [], urls: [], broken: [] };
  let literal = "";
  let copied = 0;
  for (let start = text.indexOf(MARK), next; start >= 0; start = text.indexOf(MARK, next)) {
    next = start + MARK.length;
    if (text.charCodeAt(next) === UNDERSCORE) {
      literal += text.slice(copied, start) + namespace;
      copied = ++next;
      continue;
    }
    let url: UrlParameters | undefined;
    PLAIN_LINK.lastIndex = OPENING.lastIndex = next;
    const plain = PLAIN_LINK.exec(text);
    if (plain && !plain[1]!.includes(NAMESPACE_TOKEN)) {
      url = { urlType: "render", navigationalState: plain[1]! };
      next = PLAIN_LINK.lastIndex;
    } else if (OPENING.test(text)) {
      const token = findEnd(text, OPENING.lastIndex);
      url = token && readTokenParameters(token.body.replaceAll(NAMESPACE_TOKEN, namespace));
      if (url) next = token!.end;
      else {
        const problem = token ? "no-url-type" : "unterminated";
        scanned.broken.push({ index: start, excerpt: text.slice(start, start + 100), problem });
      }
    }
    if (!url) continue;
    scanned.literals.push(literal + text.slice(copied, start));
    scanned.urls.push(url);
    literal = "";
    copied = next;
  }
  scanned.literals.push(literal + text.slice(copied));
  return scanned;
}
