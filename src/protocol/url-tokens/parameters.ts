// Reads what stands between the two ends of a URL token.
import { unescape } from "node:querystring";
import { MessageError } from "../message-error.js";
import type { NamedString } from "../types.js";
import type { UrlParameters, UrlType } from "../url-parameters.js";

/** Backslashes that escape nothing match too, so that a long run of them is read once and never backed out of. */
const ESCAPE = /\\+(?:x([0-9a-f]{2})|u([0-9a-f]{4})|([/?&=':-]))?|&#(?:x([0-9a-f]{1,4})|(\d{1,5}));/gi;
const MOST_PAIRS = 100_000;
const MOST_ESCAPES = 100_000;
const ENCODED = /[%+]/;
const NEVER_ENCODED = /[/=]/;

const URL_TYPES = new Map<string, UrlType>([
  ["render", "render"],
  ["blockingaction", "blockingAction"],
  ["resource", "resource"],
]);

function unescaped([match, x, u, plain, hex, decimal]: RegExpExecArray): string {
  const code = x ?? u ?? hex;
  if (code) return String.fromCharCode(parseInt(code, 16));
  return decimal ? String.fromCharCode(Number(decimal)) : (plain ?? match);
}

/** Undoes what a framework does to a token when it writes it into a script or an attribute. */
function undoEscapes(text: string): string {
  let [result, copied, count] = ["", 0, 0];
  ESCAPE.lastIndex = 0;
  for (let escape; (escape = ESCAPE.exec(text)); copied = ESCAPE.lastIndex) {
    if (++count > MOST_ESCAPES) throw new MessageError("too-large", `a URL has more than ${MOST_ESCAPES} escapes`);
    result += text.slice(copied, escape.index) + unescaped(escape);
  }
  return result + text.slice(copied);
}

/** Java writes a space as `+`. A value that shows it was never encoded, such as plain base64, keeps its plus signs. */
function decode(value: string): string {
  if (!ENCODED.test(value)) return value;
  const unencoded = !value.includes("%") && NEVER_ENCODED.test(value);
  return unencoded ? value : unescape(value.replaceAll("+", " "));
}

function pairsOf(query: string, separator: string | RegExp): string[] {
  const pairs = query.split(separator, MOST_PAIRS + 1);
  if (pairs.length > MOST_PAIRS) throw new MessageError("too-large", `a URL has more than ${MOST_PAIRS} parameters`);
  return pairs;
}

function readPublicValues(query: string): NamedString[] {
  const values = pairsOf(query, /&(?:amp;)?/)
    .filter(Boolean)
    .map((pair): NamedString => {
      const equals = pair.indexOf("=");
      if (equals < 0) return { name: decode(pair) };
      return { name: decode(pair.slice(0, equals)), value: decode(pair.slice(equals + 1)) };
    });
  const cleared = new Set(values.filter(({ value }) => value === undefined).map(({ name }) => name));
  return values.filter(({ name, value }) => value === undefined || !cleared.has(name));
}

const isTrue = (value: string): boolean => value === "1" || value.toLowerCase() === "true";

function assign(url: Partial<UrlParameters>, name: string, value: string): void {
  switch (name) {
    case "urlType":
      url.urlType = URL_TYPES.get(value.toLowerCase());
      break;
    case "navigationalState":
    case "interactionState":
    case "mode":
    case "windowState":
    case "fragmentID":
    case "url":
    case "resourceID":
    case "resourceState":
      url[name] = value;
      break;
    case "secureURL":
    case "requiresRewrite":
    case "preferOperation":
      url[name] = isTrue(value);
      break;
    case "navigationalValues":
      url.navigationalValues = readPublicValues(value);
      break;
    case "resourceCacheability":
      url.resourceCacheability = /full$/i.test(value) ? "full" : /portlet$/i.test(value) ? "portlet" : "page";
  }
}

/** An empty value is an absent one, and unknown names are passed over. Without a known type there is no result. */
export function readTokenParameters(body: string): UrlParameters | undefined {
  const text = body.includes("\\") || body.includes("&#") ? undoEscapes(body) : body;
  const url: Partial<UrlParameters> = {};
  for (let pair of pairsOf(text, "&")) {
    while (pair.startsWith("amp;")) pair = pair.slice(4);
    const equals = pair.indexOf("=");
    if (equals < 0 || equals === pair.length - 1 || !pair.startsWith("wsrp-")) continue;
    // A producer that fills a template leaves the placeholders that it does not know.
    if (!pair.startsWith("{wsrp-", equals + 1)) assign(url, pair.slice(5, equals), decode(pair.slice(equals + 1)));
  }
  return url.urlType && (url as UrlParameters);
}
