import type { Readable } from "node:stream";
import type { PortalContext } from "./context.js";
import type { Cookie } from "./cookie.js";
import type { Event } from "./event.js";
import { P3PUserInfos } from "./user-info.js";
import type { PortletMode, WindowState } from "./modes.js";
import type { PortletPreferences } from "./preferences.js";
import type { PortletSession } from "./session.js";
import type { CacheLevel } from "./url.js";

/**
 * What the request of every phase has.
 *
 * @example
 * const user = request.getAttribute<Map<string, string>>(PortletRequest.USER_INFO);
 * const name = user?.get("user.name.given") ?? request.getParameter("name");
 */
export interface PortletRequest {
  /** The same as `getPreferences()`. */
  readonly preferences: PortletPreferences;
  /** Fires at the portlet's deadline, or when the consumer hangs up. Pass it to `fetch`. */
  readonly signal: AbortSignal;

  getParameter(name: string): string | null;
  getParameterValues(name: string): string[] | null;
  getParameterNames(): string[];
  getParameterMap(): Map<string, string[]>;
  getPrivateParameterMap(): Map<string, string[]>;
  getPublicParameterMap(): Map<string, string[]>;

  getPortletMode(): PortletMode;
  getWindowState(): WindowState;
  isPortletModeAllowed(mode: PortletMode): boolean;
  isWindowStateAllowed(state: WindowState): boolean;
  getWindowID(): string;

  getPreferences(): PortletPreferences;
  getPortletSession(create?: true): PortletSession;
  getPortletSession(create: boolean): PortletSession | null;
  getRequestedSessionId(): string | null;
  isRequestedSessionIdValid(): boolean;

  /** Attributes last for this request. Filters, portlet and templates share them. */
  getAttribute<T = unknown>(name: string): T | null;
  setAttribute(name: string, value: unknown): void;
  removeAttribute(name: string): void;
  getAttributeNames(): string[];

  /** Properties are the browser's headers, as far as the portal passes them on. */
  getProperty(name: string): string | null;
  getProperties(name: string): string[];
  getPropertyNames(): string[];
  getCookies(): Cookie[];
  /** Such as `desktop`, `tablet` or `phone`, where the portal says. */
  getDeviceClass(): string | null;

  getRemoteUser(): string | null;
  getUserPrincipal(): { getName(): string } | null;
  getAuthType(): string | null;
  /** Follows the portlet's `<role-link>`, if it has one for this role. */
  isUserInRole(role: string): boolean;

  /** A language tag, such as `de-CH`. */
  getLocale(): string;
  getLocales(): string[];
  getResponseContentType(): string;
  getResponseContentTypes(): string[];
  getPortalContext(): PortalContext;
  /** `/` and the application's name. Pass paths that start with it through `encodeURL`. */
  getContextPath(): string;
  isSecure(): boolean;
  getScheme(): string;
  getServerName(): string;
  getServerPort(): number;
}
export const PortletRequest = {
  USER_INFO: "javax.portlet.userinfo",
  LIFECYCLE_PHASE: "javax.portlet.lifecycle_phase",
  ACTION_PHASE: "ACTION_PHASE",
  EVENT_PHASE: "EVENT_PHASE",
  RENDER_PHASE: "RENDER_PHASE",
  RESOURCE_PHASE: "RESOURCE_PHASE",
  BASIC_AUTH: "BASIC",
  FORM_AUTH: "FORM",
  CLIENT_CERT_AUTH: "CLIENT_CERT",
  DIGEST_AUTH: "DIGEST",
  CCPP_PROFILE: "javax.portlet.ccpp",
  RENDER_PART: "javax.portlet.render_part",
  RENDER_HEADERS: "RENDER_HEADERS",
  RENDER_MARKUP: "RENDER_MARKUP",
  ACTION_SCOPE_ID: "javax.portlet.as",
  P3PUserInfos,
} as const;

/**
 * The request to show the portlet. Its parameters are the render parameters.
 *
 * @example
 * const page = Number(request.getParameter("page") ?? 1);
 */
export interface RenderRequest extends PortletRequest {
  /** The tag of the markup that the portal has cached. */
  getETag(): string | null;
}
export const RenderRequest = { ...PortletRequest, ETAG: "portlet.ETag" } as const;

/**
 * An uploaded file.
 *
 * @example
 * const text = request.getPart("notes")?.data.toString("utf8");
 */
export interface Part {
  readonly data: Buffer;
  /** The name of the form field. */
  getName(): string;
  /** As the browser sent it: never use it as a path. */
  getSubmittedFileName(): string | null;
  getContentType(): string;
  getSize(): number;
  getInputStream(): Readable;
}

/**
 * A request that may have a body. Form fields are parameters, in a multipart form too.
 *
 * @example
 * const order = JSON.parse(request.getBody().toString());
 */
export interface ClientDataRequest extends PortletRequest {
  getMethod(): string;
  getPart(name: string): Part | null;
  getParts(): Part[];
  /** A body that is no form, such as JSON. Empty if there is none. */
  getBody(): Buffer;
  getPortletInputStream(): Readable;
  /** The body as text, in its own charset or the one that was set. */
  getReader(): { read(): string; readLine(): string | null };
  getContentType(): string | null;
  getContentLength(): number;
  getCharacterEncoding(): string | null;
  setCharacterEncoding(charset: string): void;
}

/**
 * The request that an action URL leads to. Its parameters are the URL's, then the form's.
 *
 * @example
 * response.createActionURL({ [ActionRequest.ACTION_NAME]: "save" });
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- An interface, so that editors show this name.
export interface ActionRequest extends ClientDataRequest {}
export const ActionRequest = { ...PortletRequest, ACTION_NAME: "javax.portlet.action" } as const;

/**
 * The request that delivers an event. Its parameters are the render parameters.
 *
 * @example
 * response.setRenderParameter("city", request.getEvent().getValue<string>());
 */
export interface EventRequest extends PortletRequest {
  getEvent(): Event;
  getMethod(): string;
}
export const EventRequest = PortletRequest;

/**
 * The request that a resource URL leads to. Its parameters are the URL's, the form's, then the render parameters.
 *
 * @example
 * if (request.getResourceID() === "report.csv") response.write(report);
 */
export interface ResourceRequest extends ClientDataRequest {
  getResourceID(): string | null;
  getCacheability(): CacheLevel;
  getETag(): string | null;
  getPrivateRenderParameterMap(): Map<string, string[]>;
}
export const ResourceRequest = RenderRequest;
