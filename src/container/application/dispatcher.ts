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
import type { Template } from "./templates.js";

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

function templateData(request: PortletRequest, response: MimeResponse, query: URLSearchParams): object {
  const config = request.getAttribute<PortletConfig>(CONFIG_ATTRIBUTE)!;
  const phase =
    request.getAttribute(PortletRequest.LIFECYCLE_PHASE) === PortletRequest.RENDER_PHASE ? "render" : "resource";
  const paramValues = (name: string): string[] => [...query.getAll(name), ...(request.getParameterValues(name) ?? [])];
  return {
    request,
    response,
    [`${phase}Request`]: request,
    [`${phase}Response`]: response,
    portletConfig: config,
    portletPreferences: request.getPreferences(),
    get portletSession() {
      return request.getPortletSession(false);
    },
    namespace: response.getNamespace(),
    param: (name: string) => paramValues(name)[0] ?? null,
    paramValues,
    message: (key: string, ...values: unknown[]) =>
      config.getResourceBundle(request.getLocale()).getString(key, ...values),
    encodeURL: (path: string) => response.encodeURL(path),
    html,
    raw,
    ...urlFunctions(request, response),
    ...Object.fromEntries(request.getAttributeNames().map((name) => [name, request.getAttribute(name)])),
  };
}

export function createDispatcher(template: Template, query: string): PortletRequestDispatcher {
  const withContent = (response: PortletResponse): MimeResponse => {
    if (typeof (response as MimeResponse).getWriter === "function") return response as MimeResponse;
    throw new IllegalStateException("An action or an event has no content, so it cannot dispatch to a template.");
  };
  const include = (request: PortletRequest, response: MimeResponse): void =>
    response.getWriter().write(template(templateData(request, response, new URLSearchParams(query))));
  return {
    include: (request, response) => include(request, withContent(response)),
    forward(request, response) {
      const target = withContent(response);
      target.resetBuffer();
      include(request, target);
      target.getWriter().close();
    },
  };
}
