// /admin/preview: a portlet that is on no page yet.
import { digestOf } from "../../people/tokens.js";
import { Form } from "../../screens/form.js";
import type { Screen } from "../../screens/screen.js";
import { portalPageSettings } from "../../settings.js";
import { awaitConnections, type Admin } from "../context.js";
import { enterWindow, serveWindow, type LoneWindow } from "../lone-window.js";
import { addControl } from "./cards.js";
import { findOffered } from "./offered.js";
import { destinationOf } from "./repository.js";

/** The portlet's own links replace the query, so what is previewed, and for which page, is a segment of the path. */
function previewOf(choice: URLSearchParams): LoneWindow {
  const window = { id: "preview", producer: choice.get("producer"), portlet: choice.get("portlet") };
  const page = portalPageSettings.parse({ name: "preview", columns: [[window]] });
  return {
    page: { ...page, key: `preview/${digestOf(JSON.stringify(window))}` },
    path: `/admin/preview/${Buffer.from(choice.toString()).toString("base64url")}`,
  };
}

export async function enterPreview(screen: Screen, admin: Admin): Promise<void> {
  const { query } = screen;
  await awaitConnections(admin, [query.get("producer")]);
  const { modes } = screen.found(findOffered(screen, admin, query.get("producer"), query.get("portlet")));
  await enterWindow(
    screen,
    previewOf(query.values),
    modes.find((mode) => mode === "wsrp:preview"),
  );
}

export async function servePreview(screen: Screen, admin: Admin): Promise<void> {
  const { text } = screen;
  const choice = new Form(text, new URLSearchParams(Buffer.from(screen.params.choice!, "base64url").toString()));
  await awaitConnections(admin, [choice.get("producer")]);
  const portlet = screen.found(findOffered(screen, admin, choice.get("producer"), choice.get("portlet")));
  const to = destinationOf(choice);
  await serveWindow(screen, previewOf(choice.values), {
    section: "portlets",
    title: text("portlets.previewTitle", { title: portlet.title }),
    lead: portlet.summary,
    parent: [`/admin/portlets${to ? `?${new URLSearchParams({ ...to })}` : ""}`, text("portlets.repository")],
    actions: addControl(screen, portlet, to, "primary"),
  });
}
