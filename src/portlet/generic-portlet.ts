import type { PortletConfig, PortletContext, ResourceBundle } from "./context.js";
import { handlersOf } from "./decorators.js";
import { eventMatches, qualify, type QName } from "./event.js";
import { IllegalStateException, PortletException } from "./exceptions.js";
import type { PortletMode } from "./modes.js";
import type { Done, Portlet } from "./portlet.js";
import { ActionRequest, type EventRequest, type RenderRequest, type ResourceRequest } from "./request.js";
import type { ActionResponse, EventResponse, RenderResponse, ResourceResponse } from "./response.js";

/**
 * The base of most portlets. Override `doView` and its like for each mode and `processAction` for forms, or decorate
 * methods with `RenderMode`, `ProcessAction` and `ProcessEvent`.
 *
 * @example
 * export default class Hello extends GenericPortlet {
 *   override doView(request: RenderRequest, response: RenderResponse): void {
 *     response.write(html`<p>Hello ${request.preferences.getValue("name", "World")}</p>`);
 *   }
 * }
 */
export class GenericPortlet implements Portlet, PortletConfig {
  #config: PortletConfig | undefined;

  /** Runs once, before any request. An override need not call `super.init`. */
  init(config: PortletConfig): Done {
    this.#config = config;
  }

  /** Runs once, when the portlet is replaced or removed and its last request has ended. */
  destroy(): Done {}

  /** Calls `doHeaders`, sets the title, and calls `doDispatch`. */
  render(request: RenderRequest, response: RenderResponse): Done {
    const headers = this.doHeaders(request, response);
    return headers ? headers.then(() => this.#renderMarkup(request, response)) : this.#renderMarkup(request, response);
  }

  #renderMarkup(request: RenderRequest, response: RenderResponse): Done {
    const modes = this.getNextPossiblePortletModes(request);
    if (modes) response.setNextPossiblePortletModes(modes);
    response.setTitle(this.getTitle(request));
    return this.doDispatch(request, response);
  }

  /** Calls the method for the mode, unless the window is minimized. */
  protected doDispatch(request: RenderRequest, response: RenderResponse): Done {
    if (request.getWindowState() === "minimized") return;
    const mode = request.getPortletMode();
    const decorated = handlersOf(this, "mode")?.get(mode);
    if (decorated) return decorated(request, response);
    if (mode === "view") return this.doView(request, response);
    if (mode === "edit") return this.doEdit(request, response);
    if (mode === "help") return this.doHelp(request, response);
    if (mode === "about") return this.doAbout(request, response);
    if (mode === "config") return this.doConfig(request, response);
    if (mode === "edit_defaults") return this.doEditDefaults(request, response);
    if (mode === "preview") return this.doPreview(request, response);
    if (mode === "print") return this.doPrint(request, response);
    this.#missing(`@RenderMode("${mode}")`);
  }

  #missing(method: string): never {
    throw new PortletException(`${this.getPortletName()} has no ${method} method.`);
  }

  /** The place for head elements, properties and cookies. */
  protected doHeaders(_request: RenderRequest, _response: RenderResponse): Done {}

  protected getTitle(request: RenderRequest): string {
    return this.getResourceBundle(request.getLocale()).getString("javax.portlet.title");
  }

  protected getNextPossiblePortletModes(_request: RenderRequest): Iterable<PortletMode> | null {
    return null;
  }

  protected doView(_request: RenderRequest, _response: RenderResponse): Done {
    this.#missing("doView");
  }

  protected doEdit(_request: RenderRequest, _response: RenderResponse): Done {
    this.#missing("doEdit");
  }

  protected doHelp(_request: RenderRequest, _response: RenderResponse): Done {
    this.#missing("doHelp");
  }

  protected doAbout(_request: RenderRequest, _response: RenderResponse): Done {
    this.#missing("doAbout");
  }

  protected doConfig(_request: RenderRequest, _response: RenderResponse): Done {
    this.#missing("doConfig");
  }

  protected doEditDefaults(_request: RenderRequest, _response: RenderResponse): Done {
    this.#missing("doEditDefaults");
  }

  protected doPreview(_request: RenderRequest, _response: RenderResponse): Done {
    this.#missing("doPreview");
  }

  protected doPrint(_request: RenderRequest, _response: RenderResponse): Done {
    this.#missing("doPrint");
  }

  /** Calls the `ProcessAction` method that the parameter `javax.portlet.action` names. */
  processAction(request: ActionRequest, response: ActionResponse): Done {
    const name = request.getParameter(ActionRequest.ACTION_NAME);
    if (name === null) this.#missing("processAction");
    const handler = handlersOf(this, "action")?.get(name) ?? this.#missing(`@ProcessAction(${JSON.stringify(name)})`);
    return handler(request, response);
  }

  /** Calls the `ProcessEvent` method that fits best. With none, the render parameters are kept. */
  processEvent(request: EventRequest, response: EventResponse): Done {
    const name = String(request.getEvent().getQName());
    const [best] = [...(handlersOf(this, "event") ?? [])]
      .map(([declared, handler]) => ({ pattern: qualify(declared, this.getDefaultNamespace()), handler }))
      .filter(({ pattern }) => eventMatches(pattern, name))
      .sort((a, b) => b.pattern.length - a.pattern.length);
    return best ? best.handler(request, response) : response.setRenderParameters(request);
  }

  /** Serves the static file that the resource id names. Unlike Java's, it never reaches into `WEB-INF`. */
  serveResource(request: ResourceRequest, response: ResourceResponse): Done {
    const path = request.getResourceID() ?? "";
    const context = this.getPortletContext();
    return context.getPublicResource(path).then((content) => {
      if (!content) return response.setStatus(404);
      response.setContentType(context.getMimeType(path) ?? "application/octet-stream");
      response.write(content);
    });
  }

  getPortletConfig(): PortletConfig {
    if (!this.#config) throw new IllegalStateException("A portlet has no configuration until init(); move this there.");
    return this.#config;
  }

  getPortletName(): string {
    return this.getPortletConfig().getPortletName();
  }

  getPortletContext(): PortletContext {
    return this.getPortletConfig().getPortletContext();
  }

  getInitParameter(name: string): string | null {
    return this.getPortletConfig().getInitParameter(name);
  }

  getInitParameterNames(): string[] {
    return this.getPortletConfig().getInitParameterNames();
  }

  getResourceBundle(locale?: string): ResourceBundle {
    return this.getPortletConfig().getResourceBundle(locale);
  }

  getSupportedLocales(): string[] {
    return this.getPortletConfig().getSupportedLocales();
  }

  getDefaultNamespace(): string {
    return this.getPortletConfig().getDefaultNamespace();
  }

  getProcessingEventQNames(): QName[] {
    return this.getPortletConfig().getProcessingEventQNames();
  }

  getPublishingEventQNames(): QName[] {
    return this.getPortletConfig().getPublishingEventQNames();
  }

  getPublicRenderParameterNames(): string[] {
    return this.getPortletConfig().getPublicRenderParameterNames();
  }

  getContainerRuntimeOptions(): Map<string, string[]> {
    return this.getPortletConfig().getContainerRuntimeOptions();
  }
}
