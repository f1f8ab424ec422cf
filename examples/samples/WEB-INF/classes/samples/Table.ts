import { GenericPortlet, WindowState } from "wsrp-portal";
import type { ActionRequest, ActionResponse, RenderRequest, RenderResponse } from "wsrp-portal";
import { OFFICES, ROOMS } from "./offices.js";

const COLUMNS = { name: "Room", office: "Office", seats: "Seats" };
const collator = new Intl.Collator("en", { numeric: true });

/** Render parameters and a template. The order and the page are in the URL, so Back and bookmarks work. */
export default class Table extends GenericPortlet {
  override doView(request: RenderRequest, response: RenderResponse): void {
    const city = request.getParameter("city") ?? "";
    const rooms = OFFICES.has(city) ? ROOMS.filter(({ office }) => office === city) : ROOMS;
    const size = request.getWindowState() === WindowState.NORMAL ? 5 : 15;
    const pages = Math.ceil(rooms.length / size);
    // Parameters come from the browser, so they may be anything.
    const page = Math.min(Math.max(Math.trunc(Number(request.getParameter("page"))) || 1, 1), pages);
    const sort = (["name", "office", "seats"] as const).find((key) => key === request.getParameter("sort"));
    const sorted = sort ? rooms.toSorted((a, b) => collator.compare(String(a[sort]), String(b[sort]))) : rooms;

    request.setAttribute("columns", COLUMNS);
    request.setAttribute("rows", sorted.slice((page - 1) * size, page * size));
    request.setAttribute("view", { sort, page, pages });
    this.getPortletContext().getRequestDispatcher("/WEB-INF/templates/table.eta").include(request, response);
  }

  /** Publishes the booking as an event. An action clears the render parameters, so the order and page are set again. */
  override processAction(request: ActionRequest, response: ActionResponse): void {
    response.setEvent("room.booked", request.getParameter("room"));
    for (const name of ["sort", "page"]) {
      const value = request.getParameter(name);
      if (value) response.setRenderParameter(name, value);
    }
  }
}
