// What a host passes to the container for each phase of the lifecycle, and what it gets back.
import type { PreferenceValues } from "./definitions.js";

export type ParameterMap = ReadonlyMap<string, readonly string[]>;

export type Cacheability = "full" | "portlet" | "page";

/** A URL that a portlet asks for. The host must not keep it: the portlet may change it and ask again. */
export interface UrlRequest {
  type: "render" | "action" | "resource";
  /** The new render parameters, the action's parameters or the resource's parameters. */
  parameters: ParameterMap;
  /** Changes to public parameters by identifier, on render URLs and action URLs. No values means "remove". */
  publicParameters?: ParameterMap;
  /** The current render parameters, where the URL has to keep them: action URLs, and resource URLs unless `full`. */
  renderParameters?: ParameterMap;
  mode?: string;
  windowState?: string;
  secure?: boolean;
  fragment?: string;
  resourceId?: string;
  cacheability?: Cacheability;
}

/** Writes URLs with a bare `&`; `html` and templates escape them. */
export interface UrlWriter {
  portletUrl(url: UrlRequest): string;
  /** The same URL escaped for HTML, where the host can write that directly. Escaping is most of the cost of a link. */
  escapedUrl?(url: UrlRequest): string | undefined;
  /** A URL for a static file of the portlet's application. `path` starts with `/`, is URL-encoded and may have a query. */
  fileUrl(path: string): string;
  /** A URL by which the browser gets an absolute http or https URL through the consumer. */
  proxyUrl(url: string): string;
  /** Needed for an application that runs in a worker, which cannot call this writer. */
  recipe?(): UrlRecipe;
}

/** How another thread makes the same writer: it passes `source`, plain data, to the module's `createUrlWriter`. */
export interface UrlRecipe {
  /** An absolute path. */
  module: string;
  source: unknown;
}

export interface PreferenceStore {
  /** What is stored for this portlet; the container lays it over the descriptor's defaults. */
  stored: PreferenceValues;
  /**
   * Replaces all that is stored, and resolves once that is durable. Called during a render only if sun-portlet.xml
   * allows that. The portlet sees a rejection, and if it lets that pass, the container rejects with the same error.
   */
  store(values: PreferenceValues): Promise<void>;
}

/** A session as the host keeps it: opaque, NUL-free text by key. One session may serve several applications. */
export type SessionData = ReadonlyMap<string, string>;

/** Applying only these entries (see `applySessionChange`) lets parallel calls share a session and lose nothing. */
export interface SessionChange {
  /** `null` removes a key. */
  entries: ReadonlyMap<string, string | null>;
  /** The portlet asked for this idle time; -1 means for ever. The host may cap it. */
  maxInactiveSeconds?: number;
  /** The portlet set an attribute that the application's other windows should see. */
  shared?: boolean;
}

export interface User {
  /** `getRemoteUser()`. */
  name?: string;
  /** `getAuthType()`, such as `FORM` or `CLIENT_CERT`. */
  authType?: string;
  roles?: readonly string[];
  /** By P3P name. The portlet sees only those that its application declares. */
  attributes?: Readonly<Record<string, string>>;
}

export interface Client {
  userAgent?: string;
  /** Such as `desktop`, `tablet` or `phone`. */
  deviceClass?: string;
  /** The browser's headers, with names in any case. `getCookies()` reads `cookie`. */
  headers?: readonly (readonly [name: string, value: string])[];
  /** The browser's verb. The default is POST for an action and GET otherwise. */
  method?: string;
  secure?: boolean;
  /** The host and port that the browser addressed, where known. */
  host?: string;
}

/** The container reads a member only when the portlet asks for it, so any of them may be a getter. */
export interface Invocation {
  /** The handle of a portlet in the catalog, never that of a clone. */
  portlet: string;
  /** Separates the portlet-scope session attributes of two windows. */
  windowId: string;
  namespace: string;
  mode: string;
  windowState: string;
  /** The modes and window states that the consumer allows a change to. Absent means any. */
  allowedModes?: readonly string[];
  allowedWindowStates?: readonly string[];
  /** All that the portal has, whether or not this window may use them. */
  portalModes?: readonly string[];
  portalWindowStates?: readonly string[];
  renderParameters: ParameterMap;
  /** By identifier. */
  publicParameters?: ParameterMap;
  /** Language tags, the best first. */
  locales: readonly string[];
  /** The media types that the consumer accepts, the best first; wildcards are allowed. The default is `text/html`. */
  mimeTypes?: readonly string[];
  user?: User;
  client?: Client;
  /** The consumer's product and version, for `getPortalInfo()`. */
  portalInfo?: string;
  /** For `PortalContext.getProperty()`: the registration's properties, say. */
  portalProperties?: Readonly<Record<string, string>>;
  urls: UrlWriter;
  preferences: PreferenceStore;
  /** Absent when the user has none yet. */
  session?: SessionData;
  /** Called at most once, and only if the portlet reads `request.signal`. */
  signal?: () => AbortSignal;
  /** Added to what the container logs about this call, such as `requestId`. */
  logFields?: object;
}

export interface Upload {
  /** The form field. Absent for a raw body. */
  name?: string;
  fileName?: string;
  contentType: string;
  data: Buffer;
}

export interface Submission {
  /** The parameters of the action URL or the resource URL. */
  parameters?: ParameterMap;
  form?: ParameterMap;
  /** Files. One with no `name` is the request's raw body, such as JSON posted to a resource URL. */
  uploads?: readonly Upload[];
}

export interface RenderInvocation extends Invocation {
  /** The tag of the copy that the consumer holds. */
  etag?: string;
}

export interface ActionInvocation extends Invocation, Submission {}

export interface PortletEvent {
  /** `{ns}local` */
  name: string;
  /** Anything that JSON can hold; `undefined` for no payload. */
  value?: unknown;
}

export interface EventInvocation extends Invocation {
  /** Under its own name or an alias. An event that the portlet does not declare changes nothing. */
  event: PortletEvent;
}

export interface ResourceInvocation extends Invocation, Submission {
  resourceId?: string;
  /** The default is `page`. */
  cacheability?: Cacheability;
  etag?: string;
}

export interface Result {
  /** Present only if the portlet created or changed a session. */
  session?: SessionChange;
  /** Response properties and cookies (as `Set-Cookie`), for the browser. Present only if there are any. */
  headers?: [name: string, value: string][];
}

export interface ContentResult extends Result {
  mimeType: string;
  locale?: string;
  /** Absent when the content may not be cached. `expires` is in seconds, and -1 is for ever. */
  cache?: { expires: number; shared: boolean; etag?: string };
  /** The consumer's copy is still good; there is no content. */
  useCached: boolean;
}

export interface RenderResult extends ContentResult {
  /** Head elements come first, since WSRP has no other place for them. */
  markup: string;
  title?: string;
  /** The modes that the portlet suggests offering next. */
  nextModes?: string[];
}

export interface ResourceResult extends ContentResult {
  /** Text if the portlet wrote only text and named no other charset than UTF-8. */
  body: string | Buffer;
  status: number;
}

/** The outcome of an action or an event. */
export interface StateResult extends Result {
  /** The whole new set. */
  renderParameters: ParameterMap;
  /** Changes by identifier. No values means "remove". */
  publicParameters: ParameterMap;
  /** Present only if the portlet set it. */
  mode?: string;
  windowState?: string;
  events: PortletEvent[];
}

export interface ActionResult extends StateResult {
  /** When present, there are no events and no change of state. */
  redirect?: string;
}
