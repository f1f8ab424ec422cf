// The request dispatcher, and what a template sees in place of the JSP tag library.
import { ActionRequest, html, raw } from "../../portlet/index.js";
import type {
  MimeResponse,
  ParameterValues,
  PortletConfig,
  PortletRequest,
  PortletRequestDispatcher,
  PortletResponse,
  PortletURL,
  ResourceURL,
} from "../../portlet/index.js";
import { jspPageFor } from "../jsp/page.js";
import { phaseOf } from "../jsp/scopes.js";
import type { GetBundle } from "./bundles.js";
import { pathAttributes, withAttributes, withQuery } from "./dispatched-request.js";
import { INCLUDE, splitQuery, type TemplateData, type Templates } from "./templates.js";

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
  return {
    request,
    [`${phaseOf(request)}Request`]: request,
    param: (name: string) => request.getParameter(name),
    paramValues: (name: string) => request.getParameterValues(name) ?? [],
    jspPage: jspPageFor({ request, response, config: request.getAttribute(CONFIG_ATTRIBUTE)! }, getBundle),
    [INCLUDE]: (file, query, render) =>
      withAttributes(request, pathAttributes("include", request, file, query), () =>
        render(query ? requestData(withQuery(request, query), response, getBundle) : undefined),
      ),
  } satisfies TemplateData & Record<string, unknown>;
}

/** `seen` is the request with the dispatcher's query, which a URL does not copy. */
function templateData(
  request: PortletRequest,
  seen: PortletRequest,
  response: MimeResponse,
  getBundle: GetBundle,
): object {
  const config = request.getAttribute<PortletConfig>(CONFIG_ATTRIBUTE)!;
  return {
    ...requestData(seen, response, getBundle),
    response,
    [`${phaseOf(request)}Response`]: response,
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

const hasContent = (response: PortletResponse): response is MimeResponse =>
  typeof (response as MimeResponse).getWriter === "function";

/** `dropped` hears of output that has nowhere to go, as an action or an event has no content. */
export function createDispatcher(
  templates: Templates,
  getBundle: GetBundle,
  dropped: (portlet: string, file: string) => void,
  path: string,
  charset: string | undefined,
): PortletRequestDispatcher {
  const [file, query] = splitQuery(path);
  const template = templates.get(file, charset);
  const dispatch = (how: "include" | "forward", request: PortletRequest, response: PortletResponse): void => {
    const seen = withQuery(request, query);
    const data = templateData(request, seen, response as MimeResponse, getBundle);
    const attributes = pathAttributes(how, request, file, query);
    attributes.push(["javax.portlet.request", seen], ["javax.portlet.response", response]);
    const output = withAttributes(request, attributes, () => template(data));
    if (hasContent(response)) response.getWriter().write(output);
    else if (output.trim()) dropped(request.getAttribute<PortletConfig>(CONFIG_ATTRIBUTE)!.getPortletName(), file);
  };
  return {
    include: (request, response) => dispatch("include", request, response),
    forward(request, response) {
      if (hasContent(response)) response.resetBuffer();
      dispatch("forward", request, response);
      if (hasContent(response)) response.getWriter().close();
    },
  };
}
