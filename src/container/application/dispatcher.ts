// The request dispatcher, and what a template sees in place of the JSP tag library.
import { ActionRequest, html, IllegalStateException, PortletRequest, raw } from "../../portlet/index.js";
import type {
  MimeResponse,
  ParameterValues,
  PortletConfig,
  PortletRequestDispatcher,
  PortletResponse,
  PortletURL,
  ResourceURL,
} from "../../portlet/index.js";
import { jspPageFor } from "../jsp/page.js";
import type { GetBundle } from "./bundles.js";
import { dispatchAttributes, withQuery } from "./dispatched-request.js";
import { splitQuery, WITH_QUERY, type Templates } from "./templates.js";

/** The request attribute by which a template reaches its portlet's configuration, as in Java. */
export const CONFIG_ATTRIBUTE = "javax.portlet.config";

interface UrlOptions {
  name?: string;
  portletMode?: string;
  windowState?: string;
  secure?: boolean;
  copyCurrentRenderParameters?: boolean;
  id?: string;
  cacheability?: Parameters<ResourceURL["setCacheability"]>[0];
}

function urlFunctions(request: PortletRequest, response: MimeResponse): object {
  const finish = (url: PortletURL, options: UrlOptions): PortletURL => {
    const given = url.getParameterMap();
    for (const [name, values] of options.copyCurrentRenderParameters ? request.getPrivateParameterMap() : []) {
      if (!given.has(name)) url.setParameter(name, values);
    }
    if (options.name) url.setParameter(ActionRequest.ACTION_NAME, options.name);
    if (options.portletMode) url.setPortletMode(options.portletMode);
    if (options.windowState) url.setWindowState(options.windowState);
    return options.secure ? url.setSecure(true) : url;
  };
  return {
    renderURL: (parameters?: ParameterValues, options: UrlOptions = {}) =>
      finish(response.createRenderURL(parameters), options),
    actionURL: (parameters?: ParameterValues, options: UrlOptions = {}) =>
      finish(response.createActionURL(parameters), options),
    resourceURL(parameters?: ParameterValues, options: UrlOptions = {}): ResourceURL {
      const url = response.createResourceURL(parameters);
      if (options.id) url.setResourceID(options.id);
      if (options.cacheability) url.setCacheability(options.cacheability);
      return options.secure ? url.setSecure(true) : url;
    },
  };
}

/** The part of a template's data that a query changes. */
function requestData(request: PortletRequest, response: MimeResponse, getBundle: GetBundle): object {
  const isRender = request.getAttribute(PortletRequest.LIFECYCLE_PHASE) === PortletRequest.RENDER_PHASE;
  return {
    request,
    [isRender ? "renderRequest" : "resourceRequest"]: request,
    param: (name: string) => request.getParameter(name),
    paramValues: (name: string) => request.getParameterValues(name) ?? [],
    jspPage: jspPageFor({ request, response, config: request.getAttribute(CONFIG_ATTRIBUTE)! }, getBundle),
    [WITH_QUERY]: (query: string, data: object) => ({
      ...data,
      ...requestData(withQuery(request, query), response, getBundle),
    }),
  };
}

function templateData(request: PortletRequest, response: MimeResponse, query: string, getBundle: GetBundle): object {
  const config = request.getAttribute<PortletConfig>(CONFIG_ATTRIBUTE)!;
  const isRender = request.getAttribute(PortletRequest.LIFECYCLE_PHASE) === PortletRequest.RENDER_PHASE;
  return {
    ...requestData(withQuery(request, query), response, getBundle),
    response,
    [isRender ? "renderResponse" : "resourceResponse"]: response,
    portletConfig: config,
    portletPreferences: request.getPreferences(),
    get portletPreferencesValues() {
      return request.getPreferences().getMap();
    },
    get portletSession() {
      return request.getPortletSession(false);
    },
    get portletSessionScope() {
      return request.getPortletSession(false)?.getAttributeMap() ?? new Map<string, unknown>();
    },
    namespace: response.getNamespace(),
    message: (key: string, ...values: unknown[]) =>
      config.getResourceBundle(request.getLocale()).getString(key, ...values),
    getBundle: (name: string, locale = request.getLocale()) => getBundle(name, locale),
    encodeURL: (path: string) => response.encodeURL(path),
    html,
    raw,
    ...urlFunctions(request, response),
    ...Object.fromEntries(request.getAttributeNames().map((name) => [name, request.getAttribute(name)])),
  };
}

function withContent(response: PortletResponse): MimeResponse {
  if (typeof (response as MimeResponse).getWriter === "function") return response as MimeResponse;
  throw new IllegalStateException("An action or an event has no content, so it cannot dispatch to a template.");
}

export function createDispatcher(
  templates: Templates,
  getBundle: GetBundle,
  path: string,
  charset: string | undefined,
): PortletRequestDispatcher {
  const [file, query] = splitQuery(path);
  const template = templates.get(file, charset);
  const dispatch = (how: "include" | "forward", request: PortletRequest, response: MimeResponse): void => {
    const data = templateData(request, response, query, getBundle);
    const attributes = dispatchAttributes(how, request.getContextPath(), file, query);
    const before = attributes.map(([name]) => [name, request.getAttribute(name)] as const);
    for (const [name, value] of attributes) request.setAttribute(name, value);
    try {
      response.getWriter().write(template(data));
    } finally {
      for (const [name, value] of before) request.setAttribute(name, value);
    }
  };
  return {
    include: (request, response) => dispatch("include", request, withContent(response)),
    forward(request, response) {
      const target = withContent(response);
      target.resetBuffer();
      dispatch("forward", request, target);
      target.getWriter().close();
    },
  };
}
