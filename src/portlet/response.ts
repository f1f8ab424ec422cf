import type { Writable } from "node:stream";
import type { Html } from "../text/html.js";
import type { Cookie } from "./cookie.js";
import type { QName } from "./event.js";
import type { PortletMode, WindowState } from "./modes.js";
import type { EventRequest } from "./request.js";
import type { ParameterValue, ParameterValues, PortletURL, ResourceURL } from "./url.js";

/**
 * An element for the page's head. WSRP cannot reach the head, so it is put before the portlet's markup.
 *
 * @example
 * const link = response.createElement("link");
 * link.setAttribute("rel", "stylesheet");
 * link.setAttribute("href", response.encodeURL("/style.css"));
 * response.addProperty(MimeResponse.MARKUP_HEAD_ELEMENT, link);
 */
export interface HeadElement {
  setAttribute(name: string, value: string): void;
  setTextContent(text: string): void;
}

/**
 * What the response of every phase has.
 *
 * @example
 * html`<img id="${response.getNamespace()}logo" src="${response.encodeURL("/images/logo.svg")}" alt="">`
 */
export interface PortletResponse {
  /** A prefix for ids and script names that is unique to this window. */
  getNamespace(): string;
  /** Makes a static file (`/style.css`, with or without the context path) or an http(s) URL reachable by the browser. */
  encodeURL(path: string): string;
  /** Properties are headers for the browser, as far as the portal passes them on. */
  setProperty(key: string, value: string): void;
  addProperty(key: string, value: string | HeadElement | Html): void;
  addProperty(cookie: Cookie): void;
  createElement(tagName: string): HeadElement;
}

/**
 * Writes text as it is. Use `html` for anything that needs escaping.
 *
 * @example
 * response.getWriter().println(html`<p>${name}</p>`);
 */
export interface PrintWriter {
  write(text: unknown): void;
  print(text: unknown): void;
  println(text?: unknown): void;
  append(text: unknown): PrintWriter;
  flush(): void;
  close(): void;
}

/**
 * How long, and for whom, the portal may keep this response. It starts as the descriptor's `<expiration-cache>`.
 *
 * @example
 * const cache = response.getCacheControl();
 * cache.setExpirationTime(60);
 * cache.setETag(version);
 * if (request.getETag() === version) return cache.setUseCachedContent(true);
 */
export interface CacheControl {
  /** Seconds; 0 is not at all and -1 is for ever. */
  getExpirationTime(): number;
  setExpirationTime(seconds: number): void;
  isPublicScope(): boolean;
  /** Lets all users share the response. */
  setPublicScope(shared: boolean): void;
  getETag(): string | null;
  setETag(tag: string | null): void;
  useCachedContent(): boolean;
  setUseCachedContent(use: boolean): void;
}

/**
 * A response with content. It is sent whole when the portlet's method ends.
 *
 * @example
 * response.write(html`<a href="${response.createRenderURL({ page: 2 })}">Next</a>`);
 */
export interface MimeResponse extends PortletResponse {
  /** A plain string is written as it is. */
  write(content: Html | string | Uint8Array): void;
  getWriter(): PrintWriter;
  getPortletOutputStream(): Writable;
  getContentType(): string;
  setContentType(type: string): void;
  getCharacterEncoding(): string;
  getLocale(): string;
  getCacheControl(): CacheControl;
  createRenderURL(parameters?: ParameterValues): PortletURL;
  createActionURL(parameters?: ParameterValues): PortletURL;
  createResourceURL(parameters?: ParameterValues): ResourceURL;
  /**
   * Markup that runs `WEB-INF/browser/NAME.ts` or `.tsx` in the browser, once for this window. That module's default
   * export gets the element, which holds the placeholder, and the data as JSON carries it.
   */
  createIsland(name: string, data?: unknown, placeholder?: Html | string): Html;
  /** Drops the content. */
  resetBuffer(): void;
  /** Drops the content and the properties. */
  reset(): void;
  /** After this, `reset` and `resetBuffer` throw. */
  flushBuffer(): void;
  isCommitted(): boolean;
  getBufferSize(): number;
  setBufferSize(size: number): void;
}
export const MimeResponse = {
  EXPIRATION_CACHE: "portlet.expiration-cache",
  CACHE_SCOPE: "portlet.cache-scope",
  PUBLIC_SCOPE: "portlet.public-scope",
  PRIVATE_SCOPE: "portlet.private-scope",
  ETAG: "portlet.ETag",
  USE_CACHED_CONTENT: "portlet.use-cached-content",
  MARKUP_HEAD_ELEMENT: "javax.portlet.markup.head.element",
  NAMESPACED_RESPONSE: "X-JAVAX-PORTLET-NAMESPACED-RESPONSE",
} as const;

/**
 * The markup of a window.
 *
 * @example
 * response.setTitle(`Inbox (${unread})`);
 */
export interface RenderResponse extends MimeResponse {
  setTitle(title: string): void;
  /** Suggests which mode controls the portal shows. */
  setNextPossiblePortletModes(modes: Iterable<PortletMode>): void;
}
export const RenderResponse = MimeResponse;

/**
 * Any content, sent to the browser by itself.
 *
 * @example
 * response.setContentType("text/csv");
 * response.setProperty("Content-Disposition", 'attachment; filename="report.csv"');
 */
export interface ResourceResponse extends MimeResponse {
  setStatus(status: number): void;
  setCharacterEncoding(charset: string): void;
  setLocale(locale: string): void;
  /** Has no effect: the length is counted. */
  setContentLength(length: number): void;
}
export const ResourceResponse = { ...MimeResponse, HTTP_STATUS_CODE: "portlet.http-status-code" } as const;

/**
 * A response that sets what is rendered next. The render parameters start empty; public ones are kept.
 *
 * @example
 * response.setRenderParameter("saved", true);
 * response.setEvent("order.placed", { id: 7 });
 */
export interface StateAwareResponse extends PortletResponse {
  setRenderParameter(name: string, value: ParameterValue): void;
  /** Replaces all private render parameters. */
  setRenderParameters(parameters: ParameterValues): void;
  getRenderParameterMap(): Map<string, string[]>;
  removePublicRenderParameter(name: string): void;
  setPortletMode(mode: PortletMode): void;
  getPortletMode(): PortletMode | null;
  setWindowState(state: WindowState): void;
  getWindowState(): WindowState | null;
  /** A name without `{namespace}` is in the default namespace. The value is anything that JSON can hold. */
  setEvent(name: QName | string, value?: unknown): void;
}

/**
 * The outcome of an action.
 *
 * @example
 * response.sendRedirect("https://pay.example/checkout");
 */
export interface ActionResponse extends StateAwareResponse {
  /**
   * Sends the browser to an absolute URL or a full path, and drops any events. Without `renderUrlParamName` it cannot
   * be combined with a change of state. With it, that query parameter holds a URL back to the new state.
   */
  sendRedirect(location: string, renderUrlParamName?: string): void;
}

/**
 * The outcome of an event.
 *
 * @example
 * response.setRenderParameters(request); // Keeps the current ones.
 */
export interface EventResponse extends StateAwareResponse {
  setRenderParameters(parameters: ParameterValues | EventRequest): void;
}
