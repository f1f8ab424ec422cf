// /pages/<name>: a page's views, actions and resources.
import { mayView, type PageEngine } from "../../page/index.js";
import { redirect } from "../http/index.js";
import type { PortalPage } from "../site/index.js";
import { PortalError } from "../text/index.js";
import type { Viewer } from "../ui/index.js";
import { findPage } from "./find-page.js";
import { keepFocus, takeFocus } from "./focus.js";
import type { PageContext } from "./page-context.js";
import { sendPageDocument, type PageWrapper } from "./page-document.js";
import { refuseChanges, type CalledAs } from "./stand-in.js";
import { readUpdateRequest } from "./update-request.js";
import { sendUpdate } from "./update.js";
import type { WindowRenderer } from "./window-renderer.js";

interface PageRoute {
  /** To show one window on its own, give a copy of its page, with the same `key`, that holds only that window. */
  page: PortalPage;
  /** The route's own path, with the prefix. It is written into pages as it is, so it holds only `[\w./~%-]`. */
  base: string;
  /** The rest of the request's URL, undecoded, with its query. */
  path: string;
  /** Shows and changes the windows' shared defaults. The caller has checked who may. */
  editDefaults?: boolean;
  /** Skips the access rules of the page and its windows, for a caller that has required a higher role. */
  unguarded?: boolean;
  calledAs?: CalledAs;
  /** Called once a portlet has been sent an action. */
  acted?: (() => Promise<void>) | undefined;
  /** For a screen that is not one of the site's pages, such as a preview. */
  wrapper?: PageWrapper;
}

export class PageServer {
  readonly #engine: PageEngine;
  readonly #renderer: WindowRenderer;
  readonly #batchWindows: number;

  constructor(engine: PageEngine, renderer: WindowRenderer, { batchWindows }: { batchWindows: number }) {
    this.#engine = engine;
    this.#renderer = renderer;
    this.#batchWindows = batchWindows;
  }

  async serveSitePage(viewer: Viewer, name: string, path: string): Promise<void> {
    const { request, response, prefix, person } = viewer;
    const page = findPage(viewer, name);
    // Someone who may not see the page is refused under its old name, and does not learn the new one.
    if (page.name !== name && mayView(page, person)) {
      const isRead = request.method === "GET" || request.method === "HEAD";
      return redirect(response, `${prefix}/pages/${page.name}${path}`, isRead ? 301 : 308);
    }
    await this.serve(viewer, { page, base: `${prefix}/pages/${name}`, path });
  }

  /** Serves any method on any URL below a page's base. The request's body must not have been read. */
  async serve(viewer: Viewer, route: PageRoute): Promise<void> {
    const { request, response, secure, person } = viewer;
    const { page, base, editDefaults, unguarded, calledAs, wrapper } = route;
    const { path, update } = readUpdateRequest(route.path, this.#batchWindows);
    const visit = await this.#engine.open(request, response, {
      page,
      base,
      path,
      secure,
      editDefaults,
      unguarded,
      user: calledAs ? calledAs.user : person,
      from: update?.from,
    });
    // The engine checks the token in an action's URL. This still stops another site that has got hold of such a URL.
    if (visit.kind === "action" && request.headers["sec-fetch-site"] === "cross-site") {
      throw new PortalError("problem.crossSite", { status: 403 });
    }
    if (calledAs) refuseChanges(request, visit);
    const linkMode = page.phone === "links" && visit.device === "phone";
    const personalBase = `${viewer.prefix}/personal/${page.name}`;
    const titleBar = wrapper ? { editDefaults } : { personalBase, alone: true, linkMode };
    const context: PageContext = { viewer, page, base, titleBar, calledAs, options: { editDefaults, unguarded } };

    if (update) {
      await sendUpdate(this.#renderer, context, visit, update);
      return visit.kind === "action" ? route.acted?.() : undefined;
    }
    if (visit.kind === "resource") return visit.serveResource();
    if (visit.kind === "action") {
      const { location, redirected } = await visit.act();
      await route.acted?.();
      if (!redirected) keepFocus(viewer, visit);
      return redirect(response, location);
    }
    const { secureUrl } = visit;
    if (secureUrl) return redirect(response, secureUrl);
    context.autofocus = takeFocus(viewer, visit, base);
    return sendPageDocument(this.#renderer, context, visit, wrapper);
  }
}
