// The responses that have content: a render's and a resource's.
import type { Writable } from "node:stream";
import { IllegalStateException, MimeResponse, ResourceResponse as Names } from "../../portlet/index.js";
import type * as Api from "../../portlet/index.js";
import { charsetOf } from "../../text/decode.js";
import type { RenderResult, ResourceResult } from "../invocation.js";
import { CacheSettings } from "./cache-control.js";
import { bareType } from "../media-types.js";
import type { Call } from "./call.js";
import { HeadElement } from "./head-element.js";
import { javaRefuses, oneWay } from "./java-rules.js";
import { islandMarkup } from "./island.js";
import { Output } from "./output.js";
import { Response } from "./response.js";
import { ResourceUrl, StateUrl } from "./urls.js";

class ContentResponse extends Response implements MimeResponse {
  protected readonly output: Output;
  protected readonly cache: CacheSettings;
  protected mimeType: string;
  protected charset: string | undefined;
  protected locale: string | undefined;
  #committed = false;
  #way: string | undefined;

  constructor(call: Call) {
    super(call);
    this.output = new Output(call.slot.application.limits.portletOutputBytes);
    this.cache = new CacheSettings(call.slot.definition.cache);
    this.mimeType = call.mimeType;
  }

  write(content: unknown): void {
    this.output.write(content);
  }

  getWriter(): Api.PrintWriter {
    this.#way = oneWay(this.call, this.#way, "getWriter");
    return this.output;
  }

  getPortletOutputStream(): Writable {
    this.#way = oneWay(this.call, this.#way, "getPortletOutputStream");
    return this.output.stream;
  }

  getContentType(): string {
    return this.mimeType;
  }

  setContentType(type: string): void {
    if (!/^\s*[\w.+-]+\/[\w.+-]+\s*(;[\x20-\x7e]*)?$/.test(type))
      throw new TypeError(`${JSON.stringify(type)} is no media type.`);
    this.mimeType = type.replace(/\s*;\s*charset\s*=[^;]*/i, "").trim();
    this.charset = charsetOf(type) ?? this.charset;
  }

  getCharacterEncoding(): string {
    return this.charset ?? "UTF-8";
  }

  getLocale(): string {
    return this.locale ?? this.call.locale;
  }

  getCacheControl(): Api.CacheControl {
    return this.cache;
  }

  createRenderURL(parameters?: Api.ParameterValues): Api.PortletURL {
    const url = new StateUrl(this.call, "render");
    return parameters ? url.setParameters(parameters) : url;
  }

  createActionURL(parameters?: Api.ParameterValues): Api.PortletURL {
    const url = new StateUrl(this.call, "action");
    return parameters ? url.setParameters(parameters) : url;
  }

  createResourceURL(parameters?: Api.ParameterValues): Api.ResourceURL {
    const url = new ResourceUrl(this.call);
    return parameters ? url.setParameters(parameters) : url;
  }

  createIsland(name: string, data?: unknown, placeholder?: Api.Html | string): Api.Html {
    const { bundles } = this.call.slot.application.files;
    return islandMarkup(bundles, (path) => this.encodeURL(path), name, data, placeholder);
  }

  resetBuffer(): void {
    if (this.#committed) throw new IllegalStateException("The response cannot be reset after flushBuffer().");
    this.output.clear();
  }

  reset(): void {
    this.resetBuffer();
    this.headers = undefined;
  }

  flushBuffer(): void {
    this.#committed = true;
  }

  isCommitted(): boolean {
    return this.#committed;
  }

  getBufferSize(): number {
    return this.call.slot.application.limits.portletOutputBytes;
  }

  setBufferSize(): void {
    if (!this.output.isEmpty) javaRefuses(this.call, "setBufferSize() after content was written");
  }

  protected override takeProperty(key: string, value: unknown): boolean {
    this.cache.setProperty(key, String(value));
    return super.takeProperty(key, value);
  }

  protected override removeProperty(key: string): void {
    if (key === MimeResponse.ETAG) this.cache.setETag(null);
    super.removeProperty(key);
  }

  protected usesCached(heldTag: string | undefined): boolean {
    if (!this.cache.useCachedContent()) return false;
    if (heldTag === undefined) throw new IllegalStateException("There is no cached content to use: getETag() is null.");
    return true;
  }
}

export class RenderResponse extends ContentResponse implements Api.RenderResponse {
  #title: string | undefined;
  #nextModes: string[] | undefined;
  #head = "";

  setTitle(title: string): void {
    this.#title = String(title);
  }

  setNextPossiblePortletModes(modes: Iterable<string>): void {
    this.#nextModes = [...modes].map((mode) => mode.toLowerCase());
    if (this.#nextModes.length === 0) javaRefuses(this.call, "setNextPossiblePortletModes() with no modes");
  }

  override setContentType(type: string): void {
    const allowed = this.call.mimeTypes;
    if (!allowed.includes(bareType(type)))
      throw new TypeError(`The content type must be ${allowed.join(" or ")}, not ${type}.`);
    super.setContentType(type);
    this.mimeType = bareType(type);
  }

  protected override takeProperty(key: string, value: unknown): boolean {
    if (key !== MimeResponse.MARKUP_HEAD_ELEMENT) return super.takeProperty(key, value);
    // A fragment may not hold a <title>.
    if (value instanceof HeadElement && value.tagName === "title") this.setTitle(value.text);
    else this.#head += String(value);
    return true;
  }

  protected override removeProperty(key: string): void {
    if (key === MimeResponse.MARKUP_HEAD_ELEMENT) this.#head = "";
    super.removeProperty(key);
  }

  override reset(): void {
    super.reset();
    this.#head = "";
  }

  finish(heldTag: string | undefined): RenderResult {
    const useCached = this.usesCached(heldTag);
    return {
      markup: useCached ? "" : this.#head + this.output.finishAsText(this.getCharacterEncoding()),
      mimeType: this.mimeType,
      locale: this.call.locale,
      title: this.#title,
      nextModes: this.#nextModes,
      cache: this.cache.toResult(heldTag),
      useCached,
      headers: this.headers,
      session: undefined,
    };
  }
}

export class ResourceResponse extends ContentResponse implements Api.ResourceResponse {
  #status = 200;

  setStatus(status: number): void {
    if (!Number.isInteger(status) || status < 200 || status > 599) throw new TypeError("A status is from 200 to 599.");
    this.#status = status;
  }

  setCharacterEncoding(charset: string): void {
    this.setContentType(`${this.mimeType}; charset=${charset}`);
  }

  setLocale(locale: string): void {
    this.locale = locale;
  }

  setContentLength(): void {}

  override reset(): void {
    super.reset();
    this.#status = 200;
  }

  protected override takeProperty(key: string, value: unknown): boolean {
    if (key === Names.HTTP_STATUS_CODE) this.setStatus(Number(value));
    if (key.toLowerCase() === "content-type") this.setContentType(String(value));
    return /^content-(type|length)$/i.test(key) || super.takeProperty(key, value);
  }

  finish(heldTag: string | undefined): ResourceResult {
    const useCached = this.usesCached(heldTag);
    const body = useCached ? "" : this.output.finish(this.getCharacterEncoding());
    // Bytes are labelled only with a charset that the portlet named.
    const labelled = typeof body !== "string" && this.charset;
    return {
      body,
      status: this.#status,
      mimeType: labelled ? `${this.mimeType}; charset=${this.charset}` : this.mimeType,
      locale: this.getLocale(),
      cache: this.cache.toResult(heldTag),
      useCached,
      headers: this.headers,
    };
  }
}
