// Sends each request to its route. Pages are served ahead of Express, which would halve their throughput.
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Log } from "../../src/observe/log.js";
import { requestTarget } from "../../src/request-target.js";
import type { Service } from "../../src/service.js";
import type { Store } from "../../src/store/store.js";
import { serveHome, serveSiteMap } from "./pages/index.js";
import { sendError } from "./send-error.js";
import { beforeRoute, duringRoute } from "./silent-database.js";
import type { Viewer, Viewers } from "./ui/index.js";

/** A section, a name within it, and the rest with its query. */
const PATH = /^\/([^/?]*)(?:\/([^/?]*))?(.*)$/s;

type Route = (viewer: Viewer, name: string, rest: string) => Promise<void>;

interface Routes {
  page: Route;
  published: Route;
  frame: Route;
  personal: Route;
  colorScheme(viewer: Viewer): Promise<void>;
  /** Everything else, which goes through Express. */
  screens(viewer: Viewer): Promise<void>;
}

export function createListener(viewers: Viewers, store: Store, log: Log, routes: Routes): Service["listener"] {
  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    request.url = requestTarget(request);
    let viewer = viewers.anonymous(request, response);
    try {
      const [, section, name = "", rest = ""] = PATH.exec(request.url ?? "") ?? [];
      const isAsset = section === "assets" || (section === "publish" && name === "portlet-source.js");
      // Another instance may have written the page that names a new logo.
      if (isAsset && name === "logo") await viewers.refreshTheme();
      if (isAsset && viewer.theme.assets.serve(name, request, response)) return;
      if (section === "frames") return await routes.frame(viewer, name, rest);

      const isView = (section === "pages" || section === "publish") && request.method !== "POST";
      viewer = await (isView ? viewers.identifyForPage(viewer, name) : beforeRoute(store, viewers.identify(viewer)));
      if (section === "pages" && name) await routes.page(viewer, name, rest);
      else if (section === "publish") await routes.published(viewer, name, rest);
      else if (section === "personal") await duringRoute(store, viewer, routes.personal(viewer, name, rest));
      else if (section === "theme" && request.method === "POST") await routes.colorScheme(viewer);
      else if ((section === "" || section === "pages") && !name) serveHome(viewer);
      else if (section === "sitemap" && !name) serveSiteMap(viewer);
      else await duringRoute(store, viewer, routes.screens(viewer));
    } catch (error) {
      sendError(viewer, error, log);
    }
  }
  return (request, response) => void route(request, response);
}
