import { GenericPortlet, WindowState } from "wsrp-portal";
import type { RenderRequest, RenderResponse } from "wsrp-portal";
import { BODIES } from "./bodies.js";

const COLUMNS = { name: "Name", orbits: "Orbits", radius: "Radius" };
const collator = new Intl.Collator("en", { numeric: true });

/** Render parameters and a template. The order and the page are in the URL, so Back and bookmarks work. */
export default class Table extends GenericPortlet {
  override doView(request: RenderRequest, response: RenderResponse): void {
    const size = request.getWindowState() === WindowState.NORMAL ? 5 : 15;
    const pages = Math.ceil(BODIES.length / size);
    // Parameters come from the browser, so they may be anything.
    const page = Math.min(Math.max(Math.trunc(Number(request.getParameter("page"))) || 1, 1), pages);
    const sort = (["name", "orbits", "radius"] as const).find((key) => key === request.getParameter("sort"));
    const sorted = sort ? BODIES.toSorted((a, b) => collator.compare(String(a[sort]), String(b[sort]))) : BODIES;

    request.setAttribute("columns", COLUMNS);
    request.setAttribute("rows", sorted.slice((page - 1) * size, page * size));
    request.setAttribute("view", { sort, page, pages });
    this.getPortletContext().getRequestDispatcher("/WEB-INF/templates/table.eta").include(request, response);
  }
}
