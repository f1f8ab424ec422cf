import { GenericPortlet, html, ProcessEvent } from "wsrp-portal";
import type { EventRequest, EventResponse, RenderRequest, RenderResponse } from "wsrp-portal";
import { OFFICES } from "./offices.js";

function timeIn(city: string): string {
  return new Date().toLocaleTimeString("en-GB", { timeZone: OFFICES.get(city)?.timeZone, timeStyle: "short" });
}

function clocks(cities: string[]) {
  const clock = (city: string) => html`<div>
    <dt class="portlet-icon-label">${city}</dt>
    <dd style="margin: 0; font-size: 1.5em; font-weight: 600; line-height: 1.2">${timeIn(city)}</dd>
  </div>`;
  return html`<dl style="display: grid; grid-template-columns: 1fr 1fr; gap: 0.75rem">
    ${cities.map(clock)}
  </dl>`;
}

/** Follows `Cities` without knowing it: by the public parameter `city`, and by the event `city.pinned`. */
export default class Clock extends GenericPortlet {
  override doView(request: RenderRequest, response: RenderResponse): void {
    const city = request.getParameter("city") ?? "";
    const pinned = (request.getParameterValues("pinned") ?? []).filter((name) => OFFICES.has(name));
    if (OFFICES.has(city)) {
      response.write(html`<p class="portlet-font" style="font-size: 1.5em"><b>${timeIn(city)}</b> in ${city}</p>`);
    } else if (pinned.length === 0) response.write(clocks([...OFFICES.keys()]));
    if (pinned.length === 0) return;
    response.write(html`<p class="portlet-section-subheader">Pinned</p>
      ${clocks(pinned)}
      <p><a href="${response.createRenderURL()}">Unpin all</a></p>`);
  }

  @ProcessEvent("city.pinned")
  pin(request: EventRequest, response: EventResponse): void {
    const pinned = new Set(request.getParameterValues("pinned")).add(String(request.getEvent().getValue()));
    response.setRenderParameter(
      "pinned",
      [...pinned].filter((city) => OFFICES.has(city)),
    );
  }
}
