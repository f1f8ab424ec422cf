// The variables of a converted page: its four scopes, and the objects that JSP and the portlet tags define.
import { PortletRequest, PortletSession } from "../../portlet/index.js";
import type { MimeResponse, PortletConfig } from "../../portlet/index.js";
import { isNull, plain } from "./values.js";

export interface Exchange {
  request: PortletRequest;
  response: MimeResponse;
  config: PortletConfig;
}

const SCOPES = ["page", "request", "session", "application"] as const;
export type Scope = (typeof SCOPES)[number];

const { APPLICATION_SCOPE } = PortletSession;

/** The word that the phase's request and response are named by, as in `renderRequest`. */
export function phaseOf(request: PortletRequest): string {
  return request.getAttribute<string>(PortletRequest.LIFECYCLE_PHASE)!.replace("_PHASE", "").toLowerCase();
}

function mapOf(names: string[], valueOf: (name: string) => unknown): Map<string, unknown> {
  return new Map(names.map((name) => [name, valueOf(name)]));
}

/** The names of headers have no case. */
class HeaderMap extends Map<string, unknown> {
  override get(name: string): unknown {
    return super.get(String(name).toLowerCase());
  }
}

export class Scopes {
  readonly #page = new Map<string, unknown>();

  constructor(private readonly exchange: Exchange) {}

  /** A page's session is the servlet's, which a portlet knows as the application scope. */
  get(name: string, scope: Scope): unknown {
    const { request, config } = this.exchange;
    if (scope === "page") return this.#page.get(name) ?? null;
    if (scope === "request") return request.getAttribute(name);
    if (scope === "session") return request.getPortletSession(false)?.getAttribute(name, APPLICATION_SCOPE) ?? null;
    return config.getPortletContext().getAttribute(name);
  }

  set(name: string, value: unknown, scope: Scope): void {
    const { request, config } = this.exchange;
    if (scope === "page") return void (isNull(value) ? this.#page.delete(name) : this.#page.set(name, value));
    if (scope === "request") return isNull(value) ? request.removeAttribute(name) : request.setAttribute(name, value);
    if (scope === "application") return config.getPortletContext().setAttribute(name, plain(value));
    request.getPortletSession(!isNull(value))?.setAttribute(name, plain(value), APPLICATION_SCOPE);
  }

  remove(name: string): void {
    for (const scope of SCOPES) this.set(name, null, scope);
  }

  /** The value from the narrowest scope that has one. */
  find(name: string, suffixes = false): unknown {
    for (const scope of SCOPES) {
      const value = this.get(suffixes ? `${name}.${scope}` : name, scope);
      if (!isNull(value)) return value;
    }
    return null;
  }

  /** What a name means in an expression. */
  resolve(name: string): unknown {
    return this.#implicitObject(name) ?? this.find(name) ?? this.#portletObject(name) ?? null;
  }

  #implicitObject(name: string): unknown {
    const { request, response, config } = this.exchange;
    const context = config.getPortletContext();
    const headers = (valueOf: (name: string) => unknown): HeaderMap =>
      new HeaderMap(request.getPropertyNames().map((key) => [key.toLowerCase(), valueOf(key)]));
    switch (name) {
      case "pageScope":
        return this.#page;
      case "requestScope":
        return mapOf(request.getAttributeNames(), (key) => request.getAttribute(key));
      case "sessionScope":
        return request.getPortletSession(false)?.getAttributeMap(APPLICATION_SCOPE) ?? new Map();
      case "applicationScope":
        return mapOf(context.getAttributeNames(), (key) => context.getAttribute(key));
      case "param":
        return mapOf(request.getParameterNames(), (key) => request.getParameter(key));
      case "paramValues":
        return request.getParameterMap();
      case "header":
        return headers((key) => request.getProperty(key));
      case "headerValues":
        return headers((key) => request.getProperties(key));
      case "cookie":
        return new Map(request.getCookies().map((cookie) => [cookie.name, cookie]));
      case "initParam":
        return mapOf(context.getInitParameterNames(), (key) => context.getInitParameter(key));
      case "pageContext":
        return { request, response, servletContext: context, getSession: () => request.getPortletSession() };
    }
    return undefined;
  }

  #portletObject(name: string): unknown {
    const { request, response, config } = this.exchange;
    switch (name) {
      case `${phaseOf(request)}Request`:
        return request;
      case `${phaseOf(request)}Response`:
        return response;
      case "portletConfig":
        return config;
      case "portletSession":
        return request.getPortletSession(false);
      case "portletSessionScope":
        return request.getPortletSession(false)?.getAttributeMap() ?? new Map();
      case "portletPreferences":
        return request.getPreferences();
      case "portletPreferencesValues":
        return request.getPreferences().getMap();
    }
    return undefined;
  }
}
