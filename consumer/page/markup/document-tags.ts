// What stands in for `<base>` and `<body>`, which a fragment may not have because they act on the whole page.
import type { Token } from "parse5";
import { escapeHtml } from "../../../src/text/html.js";

const URL_ATTRIBUTES = new Set(["href", "src", "action", "formaction", "background", "poster", "data"]);
const TARGETED = new Set(["a", "area", "form"]);
const NOT_RELATIVE = /^\s*(#|$|[a-z][a-z\d+.-]*:|wsrp_rewrite)/i;
/** Each relative URL grows by the base, so a long one would multiply the fragment's size. */
const LONGEST_BASE = 500;

const valueOf = (attributes: Token.Attribute[], name: string): string | undefined =>
  attributes.find((attribute) => attribute.name === name)?.value;

export class DocumentTags {
  #base: string | undefined;
  #target: string | undefined;
  readonly #handlers = new Map<string, string>();

  /** As in a document, the first to give a value wins. */
  note({ tagName, attrs }: Token.TagToken): void {
    if (tagName === "base") {
      const href = valueOf(attrs, "href")?.trim() ?? "";
      // A base with no host means a place on the producer's own server, which a browser cannot be told.
      if (/^(https?:\/\/|wsrp_rewrite\?)/i.test(href) && href.length <= LONGEST_BASE) this.#base ??= href;
      this.#target ??= valueOf(attrs, "target")?.slice(0, 100);
    } else if (tagName === "body") {
      for (const { name, value } of attrs) {
        if (/^on[a-z]+$/.test(name) && !this.#handlers.has(name)) this.#handlers.set(name, value);
      }
    }
  }

  /** A tag's attributes as the base would have them understood, if that differs from how they are written. */
  rebased({ tagName, attrs }: Token.TagToken): Token.Attribute[] | undefined {
    if (!this.#base && !this.#target) return undefined;
    const rebased = attrs.map((attribute) => {
      const { name, value } = attribute;
      const url = URL_ATTRIBUTES.has(name) && !NOT_RELATIVE.test(value) && URL.parse(value, this.#base);
      return url ? { name, value: url.href } : attribute;
    });
    if (this.#target && TARGETED.has(tagName) && valueOf(attrs, "target") === undefined) {
      rebased.push({ name: "target", value: this.#target });
    }
    return rebased.some((attribute, i) => attribute !== attrs[i]) ? rebased : undefined;
  }

  /** Ends the fragment: the body's event handlers as listeners, and the base, for a frame to take up. */
  standIns(): string {
    const listeners = [...this.#handlers].map(([name, code]) => {
      const text = JSON.stringify(code).replaceAll("<", "\\u003c");
      return `addEventListener("${name.slice(2)}",Function("event",${text}));`;
    });
    const script = listeners.length > 0 ? `<script>${listeners.join("")}</script>` : "";
    return this.#base ? `${script}<template data-base="${escapeHtml(this.#base)}"></template>` : script;
  }
}
