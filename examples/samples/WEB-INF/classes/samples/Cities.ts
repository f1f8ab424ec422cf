import { GenericPortlet, html } from "wsrp-portal";
import type { ActionRequest, ActionResponse, RenderRequest, RenderResponse } from "wsrp-portal";
import { OFFICES } from "./offices.js";

/** Tells other portlets things in two ways: a link sets the public parameter `city`, and the button publishes an event. */
export default class Cities extends GenericPortlet {
  override doView(request: RenderRequest, response: RenderResponse): void {
    const chosen = request.getParameter("city") ?? "";
    const items = [...OFFICES].map(
      ([city, { role }]) => html`<li class="${city === chosen ? "portlet-menu-item-selected" : "portlet-menu-item"}"
        style="display: flex; align-items: baseline">
        <a href="${response.createRenderURL({ city })}" aria-current="${String(city === chosen)}"
          style="flex: 1; font-weight: 550; text-decoration: none">${city}</a>
        <small class="portlet-menu-description">${role}</small>
      </li>`,
    );
    response.write(html`<ul class="portlet-menu" style="margin-inline: -0.625rem">${items}</ul>`);
    if (!OFFICES.has(chosen)) return;
    response.write(html`<form method="post" action="${response.createActionURL({ pin: chosen })}"
      style="display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: 0.5rem">
      <button class="portlet-form-button">Pin ${chosen}</button>
      <a href="${response.createRenderURL({ city: "" })}">All offices</a>
    </form>`);
  }

  override processAction(request: ActionRequest, response: ActionResponse): void {
    response.setEvent("city.pinned", request.getParameter("pin"));
  }
}
