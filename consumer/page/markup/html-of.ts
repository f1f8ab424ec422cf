// A reply's markup as HTML, whatever type it came in.
import { LONGEST_MARKUP } from "../../../src/in-flight.js";
import type { MarkupContext } from "../../../src/protocol/types.js";
import { STEP_SIZE, type Steps } from "../../../src/steps.js";
import { charsetOf, decodeText } from "../../../src/text/decode.js";
import { escapeHtml } from "../../../src/text/html.js";
import { joinPieces, piecesOf } from "../../../src/text/long-text.js";

const SELF_CLOSED =
  /<(?!(?:area|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)\b)([\w:-]+)(\s[^<>]*)?\/>/g;

/** Escaping makes a character up to six times as long. */
const MOST_ADDED = Math.min(LONGEST_MARKUP, 32 * 1024 ** 2);

/** The page is HTML, in which `<div/>` would stay open. */
const withEndTags = (xhtml: string): string => xhtml.replace(SELF_CLOSED, "<$1$2></$1>");

function* piecesCutBeforeTags(xhtml: string): Generator<string> {
  for (let start = 0, end; start < xhtml.length; start = end) {
    end = xhtml.indexOf("<", start + STEP_SIZE);
    if (end < 0) end = xhtml.length;
    yield xhtml.slice(start, end);
  }
}

function* converted(pieces: Iterable<string>, convert: (piece: string) => string): Steps<string> {
  const results: string[] = [];
  let added = 0;
  for (const piece of pieces) {
    const result = convert(piece);
    added += result.length - piece.length;
    if (added > MOST_ADDED)
      throw new Error(`written as HTML, the fragment grows by more than ${MOST_ADDED} characters`);
    results.push(result);
    yield;
  }
  return yield* joinPieces(results);
}

export function* htmlOf({ itemString, itemBinary, mimeType, preferredTitle = "" }: MarkupContext): Steps<string> {
  if ((itemString || itemBinary || "").length + preferredTitle.length > LONGEST_MARKUP) {
    throw new Error(`the fragment is longer than ${LONGEST_MARKUP} characters; raise Node's --max-old-space-size`);
  }
  const text =
    !itemString && itemBinary ? decodeText(itemBinary, charsetOf(mimeType), "windows-1252") : (itemString ?? "");
  if (!mimeType || mimeType === "text/html") return text;
  if (/^text\/plain/i.test(mimeType)) {
    return `<pre class="portlet-font">${yield* converted(piecesOf(text), escapeHtml)}</pre>`;
  }
  if (/xml/i.test(mimeType)) return yield* converted(piecesCutBeforeTags(text), withEndTags);
  if (itemString === undefined && itemBinary && !/^(text\/|\*|application\/octet-stream)/i.test(mimeType)) {
    throw new Error(`the portlet sent ${mimeType.slice(0, 80)}, which a page cannot show`);
  }
  return text;
}
