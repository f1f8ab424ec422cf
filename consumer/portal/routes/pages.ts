// /pages/<name>: a page's views, actions and resources.
import { PageError } from "../../page/page-error.js";
import { redirect } from "../http/redirect.js";
import type { PortalPage } from "../settings.js";
import type { Viewer } from "../viewer.js";
import { findPage } from "./find-page.js";
import { sendPageDocument, type Surround } from "./page-document.js";
import type { Showing } from "./showing.js";
import { readUpdateRequest } from "./update-request.js";
import { sendUpdate } from "./update.js";

export interface PageRoute {
  /** To show one window on its own, give a copy of its page, with the same `key`, that holds only that window. */
  page: PortalPage;
  /** The route's own path, with the prefix. It is written into pages as it is, so it holds only `[\w./~%-]`. */
  base: string;
  /** The rest of the request's URL, undecoded, with its query. */
  path: string;
  /** Shows and changes the windows' shared defaults. The caller has checked who may. */
  editDefaults?: boolean;
  /** Passes over the access rules of the page and its windows. The caller has checked more than they do. */
  unguarded?: boolean;
  /** For a screen that is not one of the site's pages, such as a preview. */
  surround?: Surround;
}

/** Serves any method on any URL below a page's base. The request's body must not have been read. */
export async function servePage(viewer: Viewer, route: PageRoute): Promise<void> {
  const { portal, request, response, secure, person } = viewer;
  const { page, base, editDefaults, unguarded, surround } = route;
  const { path, update } = readUpdateRequest(viewer, route.path);
  const visit = await portal.engine.open(request, response, {
    page,
    base,
    path,
    secure,
    editDefaults,
    unguarded,
    user: person,
    from: update?.from,
  });
  // A second defence, for a token that has leaked with the URL that holds it.
  if (visit.kind === "action" && request.headers["sec-fetch-site"] === "cross-site") {
    throw new PageError(403, viewer.text("problem.crossSite"));
  }
  const linkMode = page.phone === "links" && visit.device === "phone";
  const personalBase = `${viewer.prefix}/personal/${page.name}`;
  const extras = surround ? { editDefaults } : { personalBase, alone: true, linkMode };
  const showing: Showing = { viewer, page, base, extras, options: { editDefaults, unguarded } };

  if (update) return sendUpdate(showing, visit, update);
  if (visit.kind === "resource") return visit.serveResource();
  if (visit.kind === "action") return redirect(response, (await visit.act()).location);
  const { secureUrl } = visit;
  if (secureUrl) return redirect(response, secureUrl);
  return sendPageDocument(showing, visit, surround);
}

export function serveSitePage(viewer: Viewer, name: string, path: string): Promise<void> {
  return servePage(viewer, { page: findPage(viewer, name), base: `${viewer.prefix}/pages/${name}`, path });
}
