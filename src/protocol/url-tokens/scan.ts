// Finds the URL and namespace tokens in markup, scripts and styles, in time that is linear in the text.
import { unescape } from "node:querystring";
import { runAtOnce, STEP_SIZE, type Steps } from "../../steps.js";
import { MessageError } from "../message-error.js";
import { NAMESPACE_TOKEN, type UrlParameters } from "../url-parameters.js";
import { readTokenParameters } from "./parameters.js";

const MARK = "wsrp_rewrite";
const UNDERSCORE = 0x5f;
const OPENING = /\\*\?|\\+(?:x3f|u003f)|&#(?:63|x3f);/iy;
const CLOSING = /(?:\\*\/|\\+(?:x2f|u002f)|&#(?:47|x2f);)$/i;
const LONGEST_CLOSING = 10;
/** What shows that the text has left the attribute or string in which the token began. */
const OUTSIDE = /["<>\r\n]/;
/** Most links are of this one form, which needs no decoding. It ends where the state begins. */
const PLAIN_LINK = /\?wsrp-urlType=render&(?:amp;)?wsrp-navigationalState=(?=[\w-]+\/wsrp_rewrite)/y;

/** A token that was percent-encoded as a whole, perhaps several times over. */
const ENCODED_OPENING = /%((?:25){0,3})3F/iy;
const ENCODED_CLOSING = /%((?:25){0,3})2F$/i;
/** What stands before a URL that is a whole attribute, string or text, and so is not a value inside another URL. */
const BEFORE_WHOLE_URL = /^[\s"'`(>]?$/;

/** Each of these becomes objects of many times its own size, so the size of the text is no bound on memory. */
const MOST_URLS = 100_000;
const MOST_SMALL_PARTS = 500_000;
const LONGEST_TOKEN = 4 * 1024 ** 2;

function tooMany(most: number, what: string): MessageError {
  return new MessageError("too-large", `the text has more than ${most} ${what}`);
}

function withinLength(body: string): string {
  if (body.length > LONGEST_TOKEN) throw tooMany(LONGEST_TOKEN, "characters in one URL");
  return body;
}

export interface ScannedUrl extends UrlParameters {
  /** How many times the URL that replaces the token is to be percent-encoded, since it is a value inside another. */
  encodings?: number;
}

export interface BrokenToken {
  /** Where it starts in the text. */
  index: number;
  excerpt: string;
  problem: "unterminated" | "no-url-type";
}

export interface ScannedText {
  /** The text around the URLs: one more than there are of those. A broken token stays in it as it was. */
  literals: string[];
  urls: ScannedUrl[];
  broken: BrokenToken[];
}

/** The token whose parameters start at `from`: those parameters, and the index after it. */
function findEnd(text: string, from: number): { body: string; end: number } | undefined {
  for (let mark = text.indexOf(MARK, from); mark >= 0; mark = text.indexOf(MARK, mark + MARK.length)) {
    const end = mark + MARK.length;
    const closing = CLOSING.exec(text.slice(Math.max(from, mark - LONGEST_CLOSING), mark));
    if (closing) {
      const body = text.slice(from, mark - closing[0].length);
      return OUTSIDE.test(body) ? undefined : { body: withinLength(body), end };
    }
    // A parameter may hold a namespace token, or a whole encoded token that the portlet wants back.
    const isInner = text.charCodeAt(end) === UNDERSCORE || text[end] === "%" || closingBefore(text, mark) !== null;
    // Searching on past the start of another token would read the same text again for each of them.
    if (!isInner || opensAt(text, end)) break;
  }
  return undefined;
}

function opensAt(text: string, at: number): boolean {
  OPENING.lastIndex = at;
  return OPENING.test(text);
}

const closingBefore = (text: string, mark: number): RegExpExecArray | null =>
  ENCODED_CLOSING.exec(text.slice(Math.max(0, mark - LONGEST_CLOSING), mark));

/** Reads a percent-encoded token that starts at `start`, such as the way back in a link to a sign-in page. */
function readEncoded(text: string, start: number, namespace: string): { url: ScannedUrl; end: number } | undefined {
  ENCODED_OPENING.lastIndex = start + MARK.length;
  const opening = ENCODED_OPENING.exec(text);
  if (!opening) return undefined;
  const from = ENCODED_OPENING.lastIndex;
  let mark = text.indexOf(MARK, from);
  while (mark >= 0 && text.charCodeAt(mark + MARK.length) === UNDERSCORE) mark = text.indexOf(MARK, mark + 1);
  // Some encoders leave a slash as it is.
  const closing = mark < 0 ? undefined : text[mark - 1] === "/" ? "/" : closingBefore(text, mark)?.[0];
  if (!closing) return undefined;
  let body = text.slice(from, mark - closing.length);
  if (OUTSIDE.test(body)) return undefined;
  const encodings = 1 + opening[1]!.length / 2;
  for (let i = 0; i < encodings; i++) body = unescape(withinLength(body));
  const url: ScannedUrl | undefined = readTokenParameters(body.replaceAll(NAMESPACE_TOKEN, namespace));
  if (url && !BEFORE_WHOLE_URL.test(text[start - 1] ?? "")) url.encodings = encodings;
  return url && { url, end: mark + MARK.length };
}

/** Splits text at its URL tokens, and puts `namespace` in the place of each namespace token. Too many are an error. */
export function scanTokens(text: string, namespace: string = NAMESPACE_TOKEN): ScannedText {
  return runAtOnce(scanTokensInSteps(text, namespace));
}

export function* scanTokensInSteps(text: string, namespace: string): Steps<ScannedText> {
  const scanned: ScannedText = { literals: [], urls: [], broken: [] };
  let literal = "";
  let copied = 0;
  let smallParts = 0;
  let stepEnd = STEP_SIZE;
  for (let start = text.indexOf(MARK), next; start >= 0; start = text.indexOf(MARK, next)) {
    if (start > stepEnd) {
      yield;
      stepEnd = start + STEP_SIZE;
    }
    if (scanned.urls.length + scanned.broken.length >= MOST_URLS) throw tooMany(MOST_URLS, "URLs");
    if (++smallParts > MOST_SMALL_PARTS) throw tooMany(MOST_SMALL_PARTS, "tokens and public parameters");
    next = start + MARK.length;
    if (text.charCodeAt(next) === UNDERSCORE) {
      literal += text.slice(copied, start) + namespace;
      copied = ++next;
      continue;
    }
    let url: ScannedUrl | undefined;
    PLAIN_LINK.lastIndex = OPENING.lastIndex = next;
    const state = PLAIN_LINK.test(text) && text.slice(PLAIN_LINK.lastIndex, text.indexOf("/", PLAIN_LINK.lastIndex));
    if (state && !state.includes(NAMESPACE_TOKEN)) {
      url = { urlType: "render", navigationalState: state };
      next = PLAIN_LINK.lastIndex + state.length + 1 + MARK.length;
    } else if (OPENING.test(text)) {
      const token = findEnd(text, OPENING.lastIndex);
      url = token && readTokenParameters(token.body.replaceAll(NAMESPACE_TOKEN, namespace));
      if (url) next = token!.end;
      else {
        const problem = token ? "no-url-type" : "unterminated";
        scanned.broken.push({ index: start, excerpt: text.slice(start, start + 100), problem });
      }
    } else {
      const encoded = readEncoded(text, start, namespace);
      if (encoded) ({ url, end: next } = encoded);
    }
    if (!url) continue;
    scanned.literals.push(literal + text.slice(copied, start));
    scanned.urls.push(url);
    smallParts += url.navigationalValues?.length ?? 0;
    literal = "";
    copied = next;
  }
  scanned.literals.push(literal + text.slice(copied));
  return scanned;
}
