import type * as Api from "../../portlet/index.js";
import type { Call } from "./call.js";
import { formatCookie } from "./cookies.js";
import { HeadElement } from "./head-element.js";

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

export class Response implements Api.PortletResponse {
  headers: [string, string][] | undefined;

  constructor(protected readonly call: Call) {}

  getNamespace(): string {
    return this.call.invocation.namespace;
  }

  encodeURL(path: string): string {
    const text = String(path);
    const { urls } = this.call.invocation;
    // A portlet URL is finished already: it is a token, or the consumer's own address.
    if (text.startsWith("wsrp_rewrite") || this.call.writtenUrls.includes(text)) return text;
    if (/^https?:\/\//i.test(text)) return urls.proxyUrl(text);
    if (/^([a-z][a-z\d+.-]*:|#|\/\/)/i.test(text)) return text;
    if (!text.startsWith("/"))
      throw new TypeError(`encodeURL needs an absolute URL or a path that starts with /: ${text}`);
    const context = `/${encodeURIComponent(this.call.slot.definition.application)}/`;
    const file = text.startsWith(context) ? text.slice(context.length - 1) : text;
    return urls.fileUrl(
      file.toWellFormed().replace(/[^\x21-\x7e]+|["<>\\^`{|}]|%(?![\da-f]{2})/giu, encodeURIComponent),
    );
  }

  setProperty(key: string, value: string): void {
    this.removeProperty(key);
    this.addProperty(key, value);
  }

  protected removeProperty(key: string): void {
    const name = key.toLowerCase();
    this.headers = this.headers?.filter(([other]) => other.toLowerCase() !== name);
  }

  addProperty(key: string | Api.Cookie, value?: unknown): void {
    if (typeof key !== "string") return this.addProperty("Set-Cookie", formatCookie(key));
    const text = String(value);
    if (value === null || value === undefined) return this.removeProperty(key);
    if (this.takeProperty(key, value)) return;
    if (!HEADER_NAME.test(key)) throw new TypeError(`${JSON.stringify(key)} cannot be the name of a property.`);
    if (/[^\P{Cc}\t]/u.test(text)) throw new TypeError(`The property ${key} has a control character in it.`);
    (this.headers ??= []).push([key, text]);
  }

  /** Returns true for a property that is meant for the container and not for the browser. */
  protected takeProperty(key: string, _value: unknown): boolean {
    return key.startsWith("portlet.") || key.startsWith("javax.portlet.");
  }

  createElement(tagName: string): Api.HeadElement {
    return new HeadElement(tagName);
  }
}
