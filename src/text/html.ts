const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };
const SPECIAL = /[&<>"']/g;

const LONG = 32 * 1024;
const MOST_ADDED = 32 * 1024 ** 2;

/** In pieces, and within a bound: text of nothing but quotes would otherwise take fifty times its size in heap. */
function escapeLongText(text: string): string {
  let escaped = "";
  for (let start = 0; start < text.length; start += LONG) {
    if (escaped.length - start > MOST_ADDED) throw new RangeError("a text is too large to be written as HTML");
    escaped += text.slice(start, start + LONG).replace(SPECIAL, (character) => ENTITIES[character]!);
  }
  return escaped;
}

/** Makes text safe as the content of an element or of a quoted attribute. */
export function escapeHtml(text: string): string {
  if (text.length > LONG) return escapeLongText(text);
  // About twice as quick as `replace` with a function.
  let escaped = "";
  let start = 0;
  for (SPECIAL.lastIndex = 0; SPECIAL.test(text); start = SPECIAL.lastIndex) {
    escaped += text.slice(start, SPECIAL.lastIndex - 1) + ENTITIES[text[SPECIAL.lastIndex - 1]!]!;
  }
  return start ? escaped + text.slice(start) : text;
}

/** The method by which a value, such as a portlet's URL, gives {@link html} its text already escaped. */
export const AS_HTML = Symbol("as HTML");

/** Markup that is already safe, so that {@link html} does not escape it again. */
export class Html {
  readonly #markup: string;

  constructor(markup: string) {
    this.#markup = markup;
  }

  toString(): string {
    return this.#markup;
  }
}

export function refusePromise(value: unknown): void {
  if (value instanceof Promise) throw new TypeError("A promise cannot be written as markup: await it first.");
}

function toMarkup(value: unknown): string {
  if (typeof value === "string") return escapeHtml(value);
  if (value instanceof Html) return value.toString();
  if (value === null || value === undefined || value === false) return "";
  if (typeof value === "number") return String(value);
  refusePromise(value);
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- a template takes any value, as a template literal does
  if (!Array.isArray(value)) return (value as { [AS_HTML]?(): string })[AS_HTML]?.() ?? escapeHtml(String(value));
  let markup = "";
  for (const item of value) markup += toMarkup(item);
  return markup;
}

/**
 * A template tag that escapes what it interpolates. Nested `html` is kept, arrays are joined, and `null`,
 * `undefined` and `false` leave nothing. Always put quotes around an attribute's value.
 *
 * @example
 * html`<ul>${names.map((name) => html`<li>${name}</li>`)}</ul>`
 */
export function html(strings: TemplateStringsArray, ...values: unknown[]): Html {
  let markup = strings[0]!;
  for (let i = 0; i < values.length; i++) markup += toMarkup(values[i]) + strings[i + 1]!;
  return new Html(markup);
}

/**
 * Marks markup that you trust, so that {@link html} leaves it as it is.
 *
 * @example
 * html`<article>${raw(sanitisedBody)}</article>`
 */
export function raw(markup: string): Html {
  return new Html(markup);
}
