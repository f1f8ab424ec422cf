import type * as Api from "../../portlet/index.js";
import { escapeHtml } from "../../text/html.js";

const NAME = /^[a-z][\w:-]*$/i;

function checked(name: string): string {
  if (!NAME.test(name)) throw new TypeError(`${JSON.stringify(name)} cannot be the name of an element or attribute.`);
  return name.toLowerCase();
}

export class HeadElement implements Api.HeadElement {
  readonly tagName: string;
  text = "";
  readonly #attributes = new Map<string, string>();

  constructor(tagName: string) {
    this.tagName = checked(tagName);
  }

  setAttribute(name: string, value: string): void {
    this.#attributes.set(checked(name), String(value));
  }

  setTextContent(text: string): void {
    this.text = text;
  }

  toString(): string {
    const { tagName, text } = this;
    const start = `<${tagName}${[...this.#attributes].map(([name, value]) => ` ${name}="${escapeHtml(value)}"`).join("")}`;
    if (["link", "meta", "base"].includes(tagName)) return `${start} />`;
    // Entities mean nothing in a script or a style; a backslash keeps its text from ending the element.
    const content = ["script", "style"].includes(tagName)
      ? text.replace(/<\/(?=script|style)/gi, "<\\/")
      : escapeHtml(text);
    return `${start}>${content}</${tagName}>`;
  }
}
