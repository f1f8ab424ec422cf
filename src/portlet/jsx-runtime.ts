// `wsrp-portal/jsx-runtime`: what JSX compiles to. An element is the same escaped markup that `html` gives.
import { html, raw, type Html } from "../text/html.js";

type Properties = Record<string, unknown>;

const VOID_ELEMENT = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const NAME = /^[^\s"'<>/=\p{Cc}]+$/u;
/** React's spellings, which fingers remember. */
const ALIASES = new Map([
  ["className", "class"],
  ["htmlFor", "for"],
]);
/** For these, `false` is a value and not the attribute's absence. */
const ENUMERATED = /^(aria-|data-|(contenteditable|draggable|spellcheck)$)/i;

function checked(name: string): string {
  if (!NAME.test(name)) throw new TypeError(`${JSON.stringify(name)} cannot be the name of an element or attribute.`);
  return name;
}

function styleText(style: object): string {
  const property = (name: string): string =>
    name.startsWith("--") ? name : name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return Object.entries(style)
    .filter(([, value]) => value !== null && value !== undefined && value !== false)
    .map(([name, value]) => `${property(name)}: ${String(value)}`)
    .join("; ");
}

function attribute(key: string, value: unknown): string {
  const name = checked(ALIASES.get(key) ?? key);
  if (typeof value === "function") {
    throw new TypeError(`${name} is a function, and this JSX runs on the server. Put browser code in an island.`);
  }
  if (name === "dangerouslySetInnerHTML")
    throw new TypeError("In place of dangerouslySetInnerHTML, use {raw(markup)}.");
  if (value === null || value === undefined) return "";
  if (typeof value === "boolean") return ENUMERATED.test(name) ? ` ${name}="${value}"` : value ? ` ${name}` : "";
  const isStyle = name === "style" && Object.getPrototypeOf(value) === Object.prototype;
  // Markup is not escaped again, but its quotes must not end the attribute.
  return ` ${name}="${String(html`${isStyle ? styleText(value) : value}`).replaceAll('"', "&quot;")}"`;
}

export function jsx(type: string | ((properties: never) => unknown), properties: Properties): Html {
  if (typeof type === "function") return html`${type(properties as never)}`;
  let start = `<${checked(type)}`;
  for (const [key, value] of Object.entries(properties)) if (key !== "children") start += attribute(key, value);
  return raw(VOID_ELEMENT.test(type) ? `${start}>` : `${start}>${String(html`${properties.children}`)}</${type}>`);
}

/** Compilers call this where there are several children. */
export const jsxs: typeof jsx = (type, properties) => jsx(type, properties);

export const Fragment = ({ children }: { children?: unknown }): Html => html`${children}`;

// eslint-disable-next-line @typescript-eslint/no-namespace -- TypeScript looks for JSX's types under this name.
export declare namespace JSX {
  type Element = Html;
  type ElementType = string | ((properties: never) => Html | string | number | false | null | undefined);
  type IntrinsicElements = Record<string, Properties>;
  interface IntrinsicAttributes {
    key?: unknown;
  }
  interface ElementChildrenAttribute {
    children: unknown;
  }
}
