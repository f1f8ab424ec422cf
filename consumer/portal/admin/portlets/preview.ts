// /admin/preview: a portlet that is on no page yet.
import { digestOf } from "../../accounts/index.js";
import { portalPageSettings } from "../../site/index.js";
import { Form, type Screen } from "../../ui/index.js";
import { findOffered, type AdminSite } from "../lookup/index.js";
import type { SingleWindow, SingleWindows } from "../widgets/index.js";
import { addControl } from "./cards.js";
import { destinationOf } from "./repository.js";

/** The portlet's own links replace the query, so what is previewed, and for which page, is a segment of the path. */
function previewOf(choice: URLSearchParams): SingleWindow {
  const window = { id: "preview", producer: choice.get("producer"), portlet: choice.get("portlet") };
  const page = portalPageSettings.parse({ name: "preview", columns: [[window]] });
  return {
    page: { ...page, key: `preview/${digestOf(JSON.stringify(window))}` },
    path: `/admin/preview/${Buffer.from(choice.toString()).toString("base64url")}`,
  };
}

export async function enterPreview(screen: Screen, site: AdminSite, windows: SingleWindows): Promise<void> {
  const { query } = screen;
  await site.awaitConnections([query.get("producer")]);
  const { modes } = screen.found(findOffered(screen, site, query.get("producer"), query.get("portlet")));
  await windows.enter(
    screen,
    previewOf(query.values),
    modes.find((mode) => mode === "wsrp:preview"),
  );
}

export async function servePreview(screen: Screen, site: AdminSite, windows: SingleWindows): Promise<void> {
  const { text } = screen;
  const choice = new Form(text, new URLSearchParams(Buffer.from(screen.params.choice!, "base64url").toString()));
  await site.awaitConnections([choice.get("producer")]);
  const portlet = screen.found(findOffered(screen, site, choice.get("producer"), choice.get("portlet")));
  const to = destinationOf(choice);
  await windows.serve(screen, previewOf(choice.values), {
    section: "portlets",
    title: text("portlets.previewTitle", { title: portlet.title }),
    lead: portlet.summary,
    parent: [
      `/admin/portlets${to ? `?${new URLSearchParams({ ...to }).toString()}` : ""}`,
      text("portlets.repository"),
    ],
    actions: addControl(screen, portlet, to, "primary"),
  });
}
