// /publish/<name>: a page as a publishing context, from which PortletSource puts windows into other documents.
import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { PageEngine } from "../../page/index.js";
import { redirect, visitorCookies, type Tickets } from "../http/index.js";
import { findPage, readUpdateRequest, sendUpdate, type WindowRenderer } from "../pages/index.js";
import { PortalError } from "../text/index.js";
import type { Viewer } from "../ui/index.js";
import { SESSION_HEADER } from "../update-protocol.js";
import { admitOrigin, answerPreflight } from "./cors.js";

export class PublishedPages {
  readonly #engine: PageEngine;
  readonly #renderer: WindowRenderer;
  readonly #tickets: Tickets;
  readonly #batchWindows: number;
  #origins: readonly string[] = [];

  constructor(engine: PageEngine, renderer: WindowRenderer, tickets: Tickets, limits: { batchWindows: number }) {
    this.#engine = engine;
    this.#renderer = renderer;
    this.#tickets = tickets;
    this.#batchWindows = limits.batchWindows;
  }

  /** Sets the origins, besides the portal's own, that may embed its portlets. */
  allow(origins: readonly string[]): void {
    this.#origins = origins;
  }

  /** `context` is a page's name. With `~` and a number, it is a further copy of the page in the same document. */
  async serve(viewer: Viewer, context: string, rest: string): Promise<void> {
    const name = context.replace(/~\d{1,4}$/, "");
    const { request, response, secure, person } = viewer;
    const crossOrigin = admitOrigin(viewer, this.#origins);
    if (crossOrigin && request.method === "OPTIONS") return answerPreflight(viewer);
    const page = findPage(viewer, name);
    const { path, update } = readUpdateRequest(rest, this.#batchWindows);
    const root = viewer.absoluteBase();
    const base = `${root}/publish/${context}`;
    // One document may show windows of the same id from two pages, or from two portals.
    const options = { namespaceSalt: createHash("sha256").update(base).digest("hex").slice(0, 6) };
    // Browsers withhold cookies from other sites. An anonymous visitor's session then travels in a header.
    const cookieless = crossOrigin && !visitorCookies(request);
    const visit = await this.#engine.open(request, response, {
      ...options,
      page,
      base,
      path,
      secure,
      crossOrigin,
      user: person,
      from: update?.from,
      sessionId: cookieless ? this.#sessionInHeader(request) : undefined,
    });
    const crossSite = request.headers["sec-fetch-site"] === "cross-site";
    if (visit.kind === "action" && crossSite && !crossOrigin)
      throw new PortalError("problem.crossSite", { status: 403 });

    if (update) {
      return sendUpdate(this.#renderer, { viewer, page, base, titleBar: {}, options, published: true }, visit, update, {
        stylesheets: [root + viewer.theme.assets.path("published.css")],
        unknownOutcome: viewer.text("window.outcomeUnknown"),
        unavailable: viewer.text("window.error"),
        session: cookieless ? this.#tickets.issue(`session ${request.headers.origin}`, visit.sessionId) : undefined,
      });
    }
    if (visit.kind === "resource") return visit.serveResource();
    // A link that was opened in a tab of its own leads to the portal's page, in the same state.
    const outcome = visit.kind === "action" ? await visit.act() : undefined;
    redirect(
      response,
      outcome?.redirected ? outcome.location : `${root}/pages/${name}${(outcome?.next ?? visit).path}`,
    );
  }

  #sessionInHeader({ headers: { origin, [SESSION_HEADER]: ticket } }: IncomingMessage): string | undefined {
    return typeof ticket === "string" ? this.#tickets.open<string>(`session ${origin}`, ticket) : undefined;
  }
}
