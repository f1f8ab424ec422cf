// Sends each request to its route. Pages are served ahead of Express, which would halve their throughput.
import type { Service } from "../../src/service.js";
import type { Portal } from "./portal.js";
import { sendFailure } from "./problem.js";
import { chooseColorScheme } from "./routes/color-scheme.js";
import { serveFrame } from "./routes/frames.js";
import { serveHome } from "./routes/home.js";
import { serveSitePage } from "./routes/pages.js";
import { servePersonal } from "./routes/personal.js";
import { servePublished } from "./routes/publish.js";
import { createViewer, recognise, type Viewer } from "./viewer.js";

/** A section, a name within it, and the rest with its query. */
const PATH = /^\/([^/?]*)(?:\/([^/?]*))?(.*)$/s;

export function createListener(portal: Portal): Service["listener"] {
  let others: Promise<(viewer: Viewer) => void> | undefined;

  async function route(viewer: Viewer): Promise<void> {
    const { request, response } = viewer;
    const [, section, name = "", rest = ""] = PATH.exec(request.url ?? "") ?? [];
    const isAsset = section === "assets" || (section === "publish" && name === "portlet-source.js");
    if (isAsset && portal.assets.serve(name, request, response)) return;
    if (section === "frames") return serveFrame(viewer, name, rest);

    const waiting = recognise(viewer);
    if (waiting) await waiting;
    if (section === "pages" && name) return serveSitePage(viewer, name, rest);
    if (section === "publish") return servePublished(viewer, name, rest);
    if (section === "personal") return servePersonal(viewer, name, rest);
    if (section === "theme" && request.method === "POST") return chooseColorScheme(viewer);
    if ((section === "" || section === "pages") && !name) return serveHome(viewer);
    others ??= import("./express-app.js").then(({ createExpressApp }) => createExpressApp(portal));
    (await others)(viewer);
  }

  return (request, response) => {
    const viewer = createViewer(portal, request, response);
    route(viewer).catch((error: unknown) => sendFailure(viewer, error));
  };
}
