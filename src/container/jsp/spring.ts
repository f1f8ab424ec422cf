// The escaping that Spring's tags offer.
import { escapeHtml, raw, type Html } from "../../text/html.js";
import { toBoolean, toText } from "./values.js";
import type { Attributes } from "./urls.js";

const SHORT_ESCAPES: Record<string, string> = {
  "\t": "t",
  "\n": "n",
  "\r": "n",
  "\r\n": "n",
  "\f": "f",
  "\b": "b",
  "\v": "v",
};

function escapeForScript(text: string): string {
  return text
    .replace(/["'\\/]|\r\n|[\t\n\r\f\b\v]/g, (part) => `\\${SHORT_ESCAPES[part] ?? part}`)
    .replace(/[<>\u2028\u2029]/g, (part) => `\\u${part.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`);
}

/** Applies `htmlEscape` and `javaScriptEscape`. With neither, the value stays as it is. */
export function escapeAsAsked(value: Html, { htmlEscape, javaScriptEscape }: Attributes): Html {
  if (!toBoolean(htmlEscape) && !toBoolean(javaScriptEscape)) return value;
  const text = toBoolean(htmlEscape) ? escapeHtml(toText(value)) : toText(value);
  return raw(toBoolean(javaScriptEscape) ? escapeForScript(text) : text);
}
