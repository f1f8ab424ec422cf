import type { Readable } from "node:stream";
import type { QName } from "./event.js";
import { IllegalStateException } from "./exceptions.js";
import type { PortletMode, WindowState } from "./modes.js";
import type { PortletRequest } from "./request.js";
import type { PortletResponse } from "./response.js";

/**
 * Texts in one language, from `.properties` files.
 *
 * @example
 * this.getResourceBundle(request.getLocale()).getString("welcome", user); // welcome=Hello, {0}
 */
export interface ResourceBundle {
  /**
   * Replaces `{0}`, `{1}`… with `values`. A text with `''` or an argument such as `{0,number}` is read by
   * `MessageFormat`. Throws `MissingResourceException` if there is no such key.
   */
  getString(key: string, ...values: unknown[]): string;
  getObject(key: string): string;
  containsKey(key: string): boolean;
  getKeys(): string[];
  /** The language tag of the closest file, or `""`. */
  getLocale(): string;
}
export const ResourceBundle = {
  /** The application's bundle of this name: `com.example.Texts` is `WEB-INF/classes/com/example/Texts*.properties`. */
  getBundle(name: string, _locale?: string): ResourceBundle {
    // The container gives each application a `ResourceBundle` that knows its folder.
    throw new IllegalStateException(`The bundle ${name} can be read only by code that the container has loaded.`);
  },
};

/**
 * What the descriptor says about one portlet.
 *
 * @example
 * override init(config: PortletConfig): void { this.server = config.getInitParameter("server"); }
 */
export interface PortletConfig {
  getPortletName(): string;
  getPortletContext(): PortletContext;
  getInitParameter(name: string): string | null;
  getInitParameterNames(): string[];
  getResourceBundle(locale?: string): ResourceBundle;
  getSupportedLocales(): string[];
  getDefaultNamespace(): string;
  getProcessingEventQNames(): QName[];
  getPublishingEventQNames(): QName[];
  getPublicRenderParameterNames(): string[];
  getContainerRuntimeOptions(): Map<string, string[]>;
}

/**
 * The application. Paths start at its folder, may lead into `WEB-INF`, and never lead out.
 *
 * @example
 * this.getPortletContext().getRequestDispatcher("/WEB-INF/view.eta").include(request, response);
 */
export interface PortletContext {
  getPortletContextName(): string;
  getServerInfo(): string;
  getMajorVersion(): number;
  getMinorVersion(): number;
  /** The context parameters of `web.xml`. */
  getInitParameter(name: string): string | null;
  getInitParameterNames(): string[];
  /** Attributes are shared by all users, and live in this process until the application is deployed again. */
  getAttribute<T = unknown>(name: string): T | null;
  setAttribute(name: string, value: unknown): void;
  removeAttribute(name: string): void;
  getAttributeNames(): string[];
  /** For an `.eta` template, or any other text file as it is. Throws if there is no such file. */
  getRequestDispatcher(path: string, charset?: string): PortletRequestDispatcher;
  getRealPath(path: string): string | null;
  getResource(path: string): URL | null;
  getResourceAsStream(path: string): Readable | null;
  /** The entries of a folder; folders end in `/`. */
  getResourcePaths(path: string): string[] | null;
  /** A file's bytes, only if anyone may fetch it as a static file. Safe for a path that comes from a request. */
  getPublicResource(path: string): Promise<Buffer | null>;
  getMimeType(file: string): string | null;
  getContainerRuntimeOptions(): string[];
  log(message: string, error?: unknown): void;
}

/**
 * Renders a template or a file into a response. Both methods are synchronous. In an action or an event the template
 * runs, and what it writes is dropped.
 *
 * @example
 * request.setAttribute("orders", orders);
 * context.getRequestDispatcher("/WEB-INF/orders.eta?sort=date").include(request, response);
 */
export interface PortletRequestDispatcher {
  include(request: PortletRequest, response: PortletResponse): void;
  /** Drops what was written before, and whatever is written afterwards. */
  forward(request: PortletRequest, response: PortletResponse): void;
}

/**
 * The portal that is asking.
 *
 * @example
 * request.getPortalContext().getPortalInfo(); // "WebCenter/12.2"
 */
export interface PortalContext {
  getPortalInfo(): string;
  getProperty(name: string): string | null;
  getPropertyNames(): string[];
  getSupportedPortletModes(): PortletMode[];
  getSupportedWindowStates(): WindowState[];
}
export const PortalContext = { MARKUP_HEAD_ELEMENT_SUPPORT: "javax.portlet.markup.head.element.support" } as const;
