// One working window on an administration screen: a preview, or a window whose defaults are being edited.
import type { PageEngine, Visit } from "../../../page/index.js";
import { redirect } from "../../http/index.js";
import type { PageServer } from "../../pages/index.js";
import type { PortalPage } from "../../site/index.js";
import type { Screen } from "../../ui/index.js";
import { heading, type Heading } from "./layout.js";

export interface SingleWindow {
  /** A page that holds only that window. */
  page: PortalPage;
  /** The path, with no prefix, below which the window's own URLs lie. */
  path: string;
  editDefaults?: boolean;
  /** Called once the portlet has been sent an action. */
  acted?: () => Promise<void>;
}

export class SingleWindows {
  readonly #engine: PageEngine;
  readonly #pages: PageServer;

  constructor(engine: PageEngine, pages: PageServer) {
    this.#engine = engine;
    this.#pages = pages;
  }

  /** Opens it whatever the page's access rules say, since the route has required a designer. */
  open(screen: Screen, { page, path, editDefaults }: SingleWindow): Promise<Visit> {
    const { request, response, secure, person: user } = screen.viewer;
    const options = { page, base: screen.url(path), path: "", secure, user, editDefaults, unguarded: true };
    return this.#engine.open(request, response, options);
  }

  /** Sends the browser to the window, in the given mode or else in view mode. */
  async enter(screen: Screen, single: SingleWindow, mode: string | undefined): Promise<void> {
    const visit = await this.open(screen, single);
    redirect(screen.viewer.response, mode ? visit.urlFor(visit.windows[0]!.id, { mode }) : visit.url);
  }

  /** Serves the window's views, actions and resources. Express has taken `single.path` off the request's URL. */
  serve(screen: Screen, single: SingleWindow, head: Heading): Promise<void> {
    return this.#pages.serve(screen.viewer, {
      page: single.page,
      base: screen.url(single.path),
      path: screen.viewer.request.url!.replace(/^\/(?=\?|$)/, ""),
      editDefaults: single.editDefaults,
      acted: single.acted,
      unguarded: true,
      wrapper: { title: head.title, heading: heading(screen, head), stylesheets: ["admin-heading.css"] },
    });
  }
}
