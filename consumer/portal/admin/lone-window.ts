// One working window on an administration screen: a preview, or a window whose defaults are being edited.
import type { Visit } from "../../page/types.js";
import { redirect } from "../http/redirect.js";
import { servePage } from "../routes/pages.js";
import type { Screen } from "../screens/screen.js";
import type { PortalPage } from "../settings.js";
import { heading, type Heading } from "./layout.js";

export interface LoneWindow {
  /** It holds only that window. */
  page: PortalPage;
  /** The path, with no prefix, below which the window's own URLs lie. */
  path: string;
  editDefaults?: boolean;
}

export function openWindow(screen: Screen, { page, path, editDefaults }: LoneWindow): Promise<Visit> {
  const { portal, request, response, secure, person: user } = screen.viewer;
  const options = { page, base: screen.url(path), path: "", secure, user, editDefaults, unguarded: true };
  return portal.engine.open(request, response, options);
}

/** Sends the browser to the window, in the given mode or else in view mode. */
export async function enterWindow(screen: Screen, lone: LoneWindow, mode: string | undefined): Promise<void> {
  const visit = await openWindow(screen, lone);
  redirect(screen.viewer.response, mode ? visit.urlFor(visit.windows[0]!.id, { mode }) : visit.url);
}

/** Its router has taken `lone.path` off the request's URL. */
export function serveWindow(screen: Screen, lone: LoneWindow, head: Heading): Promise<void> {
  return servePage(screen.viewer, {
    page: lone.page,
    base: screen.url(lone.path),
    path: screen.viewer.request.url!.replace(/^\/(?=\?|$)/, ""),
    editDefaults: lone.editDefaults,
    unguarded: true,
    surround: { title: head.title, heading: heading(screen, head), stylesheets: ["admin-heading.css"] },
  });
}
