import { handlersOf } from "./decorators.js";
import { ValidatorException } from "./exceptions.js";
import { GenericPortlet } from "./generic-portlet.js";
import type { Done } from "./portlet.js";
import { ActionRequest, type RenderRequest } from "./request.js";
import type { ActionResponse, RenderResponse } from "./response.js";

/**
 * A portlet that needs no code. The init parameter `MODE-template` names each mode's HTML file or template, and
 * `MODE-charset` or `charset` its encoding. A form's fields are stored in the preferences of the same names.
 *
 * @example
 * <portlet-class>wsrp-portal#TemplatePortlet</portlet-class>
 * <init-param><name>view-template</name><value>/WEB-INF/view.html</value></init-param>
 */
export class TemplatePortlet extends GenericPortlet {
  protected override doDispatch(request: RenderRequest, response: RenderResponse): Done {
    const mode = request.getPortletMode();
    const path = this.getInitParameter(`${mode}-template`);
    if (path === null || request.getWindowState() === "minimized") return super.doDispatch(request, response);
    const charset = this.getInitParameter(`${mode}-charset`) ?? this.getInitParameter("charset") ?? undefined;
    this.getPortletContext().getRequestDispatcher(path, charset).include(request, response);
  }

  /**
   * Stores the form and returns to the view, except that a button named `apply` stays and one named `cancel` stores
   * nothing. A validator's refusal becomes the render parameter `error`.
   */
  override async processAction(request: ActionRequest, response: ActionResponse): Promise<void> {
    const named = request.getParameter(ActionRequest.ACTION_NAME);
    if (named !== null && handlersOf(this, "action")?.has(named)) return super.processAction(request, response);
    const { preferences } = request;
    const sent = preferences.getNames().filter((key) => request.getParameter(key) !== null);
    const keys = request.getParameter("cancel") === null ? sent.filter((key) => !preferences.isReadOnly(key)) : [];
    for (const key of keys) preferences.setValues(key, request.getParameterValues(key));
    try {
      if (keys.length) await preferences.store();
    } catch (error) {
      if (!(error instanceof ValidatorException)) throw error;
      return response.setRenderParameter("error", error.message);
    }
    if (request.getParameter("apply") === null) response.setPortletMode("view");
  }
}
