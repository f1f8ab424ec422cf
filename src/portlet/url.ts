import type { PortletMode, WindowState } from "./modes.js";

/**
 * A parameter's value or values. `null` and `undefined` remove the parameter.
 *
 * @example
 * const page: ParameterValue = 2;
 */
export type ParameterValue = string | number | boolean | readonly (string | number | boolean)[] | null | undefined;

/**
 * Parameters by name, as an object or a `Map`.
 *
 * @example
 * response.createRenderURL({ page: 2, tags: ["a", "b"] });
 */
export type ParameterValues = Readonly<Record<string, ParameterValue>> | ReadonlyMap<string, ParameterValue>;

/**
 * What all of a portlet's URLs have. Setters return the URL, so they chain.
 *
 * @example
 * html`<a href="${response.createRenderURL().setParameter("page", 2)}">Next</a>`
 */
export interface BaseURL {
  setParameter(name: string, value: ParameterValue): this;
  /** Replaces all parameters. */
  setParameters(parameters: ParameterValues): this;
  getParameterMap(): Map<string, string[]>;
  setSecure(secure: boolean): this;
  /** WSRP has no place for URL properties, so these two have no effect. */
  setProperty(key: string, value: string): this;
  addProperty(key: string, value: string): this;
  /** Writes the URL, escaped for markup unless `escapeXml` is false. */
  write(out: { write(text: string): unknown }, escapeXml?: boolean): void;
  /** The URL, not escaped. It may be a token that the portal replaces, so do not parse it or add to it. */
  toString(): string;
}

/**
 * A render URL or an action URL.
 *
 * @example
 * response.createRenderURL().setPortletMode("edit").setWindowState("maximized");
 */
export interface PortletURL extends BaseURL {
  setPortletMode(mode: PortletMode): this;
  getPortletMode(): PortletMode | null;
  setWindowState(state: WindowState): this;
  getWindowState(): WindowState | null;
  removePublicRenderParameter(name: string): this;
  setFragmentIdentifier(fragment: string): this;
}

/**
 * A URL that leads to `serveResource`. The less state it carries, the better it caches: `PAGE` has the whole page's,
 * `PORTLET` this window's, and `FULL` none.
 *
 * @example
 * response.createResourceURL().setResourceID("report.csv").setCacheability(ResourceURL.PORTLET);
 */
export interface ResourceURL extends BaseURL {
  setResourceID(id: string): this;
  getResourceID(): string | null;
  setCacheability(level: CacheLevel): this;
  getCacheability(): CacheLevel;
}
export const ResourceURL = {
  FULL: "cacheLevelFull",
  PORTLET: "cacheLevelPortlet",
  PAGE: "cacheLevelPage",
  SHARED: "javax.portlet.shared",
} as const;

export type CacheLevel = (typeof ResourceURL)["FULL" | "PORTLET" | "PAGE"];

/**
 * The class that `<listener-class>` names. It sees each of the application's URLs just before it is written.
 *
 * @example
 * export default class Secure implements PortletURLGenerationListener {
 *   filterActionURL(url: PortletURL): void { url.setSecure(true); }
 * }
 */
export interface PortletURLGenerationListener {
  filterActionURL?(url: PortletURL): void;
  filterRenderURL?(url: PortletURL): void;
  filterResourceURL?(url: ResourceURL): void;
}
