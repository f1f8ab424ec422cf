import { GenericPortlet, html } from "wsrp-portal";
import type { ActionRequest, ActionResponse, RenderRequest, RenderResponse } from "wsrp-portal";
import { TIME_ZONES } from "./time-zones.js";

/** Tells `Clock` things in two ways: a link sets the public parameter `city`, and the button publishes an event. */
export default class Cities extends GenericPortlet {
  override doView(request: RenderRequest, response: RenderResponse): void {
    const chosen = request.getParameter("city") ?? "";
    const items = [...TIME_ZONES.keys()].map(
      (city) => html`<li class="${city === chosen ? "portlet-menu-item-selected" : "portlet-menu-item"}">
        <a href="${response.createRenderURL({ city })}" aria-current="${String(city === chosen)}">${city}</a>
      </li>`,
    );
    response.write(html`<ul class="portlet-menu">${items}</ul>`);
    if (!TIME_ZONES.has(chosen)) return;
    response.write(html`<form method="post" action="${response.createActionURL({ pin: chosen })}">
      <p><button class="portlet-form-button">Pin ${chosen}</button></p>
    </form>`);
  }

  override processAction(request: ActionRequest, response: ActionResponse): void {
    response.setEvent("city.pinned", request.getParameter("pin"));
  }
}
