import { GenericPortlet, html, PortletMode } from "wsrp-portal";
import type { ActionRequest, ActionResponse, RenderRequest, RenderResponse } from "wsrp-portal";

/** Modes and preferences: the edit mode stores a name, with the usual OK, Apply and Cancel. */
export default class Greeter extends GenericPortlet {
  override doView(request: RenderRequest, response: RenderResponse): void {
    const name = request.preferences.getValue("name", "World");
    response.write(html`<p class="portlet-font" style="font-size: 1.5em">Hello ${name}</p>`);
    if (request.isPortletModeAllowed(PortletMode.EDIT)) {
      const edit = response.createRenderURL().setPortletMode(PortletMode.EDIT);
      response.write(html`<p><a href="${edit}">Change the name</a></p>`);
    }
  }

  override doEdit(request: RenderRequest, response: RenderResponse): void {
    const id = `${response.getNamespace()}name`;
    const outcome = request.getParameter("outcome");
    response.write(html`
      ${outcome === "saved" && html`<p class="portlet-msg-success" role="status">Saved.</p>`}
      ${outcome === "empty" && html`<p class="portlet-msg-error" role="alert">Enter a name.</p>`}
      <form method="post" action="${response.createActionURL()}">
        <p>
          <label class="portlet-form-field-label" for="${id}">Name</label>
          <input class="portlet-form-input-field" id="${id}" name="name" maxlength="80"
            value="${request.preferences.getValue("name", "")}">
        </p>
        <p>
          <button class="portlet-form-button" name="button" value="ok">OK</button>
          <button class="portlet-form-button" name="button" value="apply">Apply</button>
          <button class="portlet-form-button" name="button" value="cancel">Cancel</button>
        </p>
      </form>`);
  }

  override doHelp(_request: RenderRequest, response: RenderResponse): void {
    response.write(html`
      <p class="portlet-font">The name is a preference. Each visitor has their own, and the producer keeps it.</p>
      <p><a href="${response.createRenderURL().setPortletMode(PortletMode.VIEW)}">Back</a></p>`);
  }

  override async processAction(request: ActionRequest, response: ActionResponse): Promise<void> {
    const button = request.getParameter("button");
    if (button !== "cancel") {
      const name = request.getParameter("name")?.trim();
      if (!name) return response.setRenderParameter("outcome", "empty");
      request.preferences.setValue("name", name);
      await request.preferences.store();
    }
    if (button === "apply") response.setRenderParameter("outcome", "saved");
    else response.setPortletMode(PortletMode.VIEW);
  }
}
