import { GenericPortlet } from "wsrp-portal";
import type { RenderRequest, RenderResponse, ResourceRequest, ResourceResponse } from "wsrp-portal";

export default class Zones extends GenericPortlet {
  override doView(_request: RenderRequest, response: RenderResponse): void {
    const data = { region: this.getPortletName(), url: response.createResourceURL() };
    response.write(response.createIsland("search", data, <p class="portlet-font-dim">Loading the search…</p>));
  }

  override serveResource(request: ResourceRequest, response: ResourceResponse): void {
    const wanted = (request.getParameter("city") ?? "").toLowerCase();
    const cities = Intl.supportedValuesOf("timeZone")
      .filter((timeZone) => timeZone.startsWith(`${this.getPortletName()}/`))
      .map((timeZone) => ({ timeZone, name: timeZone.replace(/.*\//, "").replaceAll("_", " ") }))
      .filter(({ name }) => name.toLowerCase().includes(wanted))
      .slice(0, 5)
      .map(({ name, timeZone }) => ({
        name,
        time: new Date().toLocaleTimeString(request.getLocale(), { timeZone, timeStyle: "short" }),
      }));
    response.setContentType("application/json");
    response.write(JSON.stringify(cities));
  }
}
