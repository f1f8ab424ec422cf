import { GenericPortlet, html, ProcessEvent } from "wsrp-portal";
import type { EventRequest, EventResponse, RenderRequest, RenderResponse } from "wsrp-portal";
import { TIME_ZONES } from "./time-zones.js";

function timeIn(city: string): string {
  return new Date().toLocaleTimeString("en-GB", { timeZone: TIME_ZONES.get(city), timeStyle: "short" });
}

/** Follows `Cities` without knowing it: by the public parameter `city`, and by the event `city.pinned`. */
export default class Clock extends GenericPortlet {
  override doView(request: RenderRequest, response: RenderResponse): void {
    const city = request.getParameter("city") ?? "";
    response.write(
      TIME_ZONES.has(city)
        ? html`<p class="portlet-font" style="font-size: 1.5em">${timeIn(city)} in ${city}</p>`
        : html`<p class="portlet-msg-info">Choose a city in the Cities window.</p>`,
    );
    const pinned = (request.getParameterValues("pinned") ?? []).filter((name) => TIME_ZONES.has(name));
    if (pinned.length === 0) return;
    response.write(html`<table style="width: 100%">
        <tr class="portlet-table-header"><th scope="col">Pinned</th><th scope="col">Time</th></tr>
        ${pinned.map((name) => html`<tr class="portlet-table-body"><td>${name}</td><td>${timeIn(name)}</td></tr>`)}
      </table>
      <p><a href="${response.createRenderURL()}">Unpin all</a></p>`);
  }

  @ProcessEvent("city.pinned")
  pin(request: EventRequest, response: EventResponse): void {
    const pinned = new Set(request.getParameterValues("pinned")).add(String(request.getEvent().getValue()));
    response.setRenderParameter(
      "pinned",
      [...pinned].filter((city) => TIME_ZONES.has(city)),
    );
  }
}
