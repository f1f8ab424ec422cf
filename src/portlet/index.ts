// `wsrp-portal`: the API that portlet authors import.
// The reference lets an application see Buffer and streams without listing Node in its tsconfig.json.
/// <reference types="node" preserve="true" />
export { html, raw, type Html } from "../text/html.js";
export { scriptData } from "../text/script-data.js";
export { PortalContext, ResourceBundle } from "./context.js";
export type { PortletConfig, PortletContext, PortletRequestDispatcher } from "./context.js";
export type { Cookie } from "./cookie.js";
export { ProcessAction, ProcessEvent, RenderMode } from "./decorators.js";
export { QName, type Event } from "./event.js";
export * from "./exceptions.js";
export type { FilterChain, FilterConfig, PortletFilter } from "./filter.js";
export { GenericPortlet } from "./generic-portlet.js";
export { MessageFormat } from "./message-format.js";
export { PortletMode, WindowState } from "./modes.js";
export type { Portlet } from "./portlet.js";
export type { PortletPreferences, PreferencesValidator } from "./preferences.js";
export * from "./request.js";
export * from "./response.js";
export { PortletSession, PortletSessionUtil } from "./session.js";
export { TemplatePortlet } from "./template-portlet.js";
export { ResourceURL } from "./url.js";
export type { BaseURL, ParameterValue, ParameterValues, PortletURL, PortletURLGenerationListener } from "./url.js";
export * from "./wrappers.js";
