// /publish/<name>: a page as a publishing context, from which PortletSource puts windows into other documents.
import { createHash } from "node:crypto";
import { SESSION_HEADER } from "../update-protocol.js";
import { PageError } from "../../page/page-error.js";
import { visitorCookies } from "../http/cookies.js";
import { redirect } from "../http/redirect.js";
import { absoluteBase, type Viewer } from "../viewer.js";
import { findPage } from "./find-page.js";
import { readUpdateRequest } from "./update-request.js";
import { sendUpdate } from "./update.js";

/** Lets a listed origin read the answer, refuses any other, and says whether the request is from a listed one. */
function admitOrigin(viewer: Viewer): boolean {
  const { request, response, portal, text } = viewer;
  const { origin, "sec-fetch-site": site } = request.headers;
  response.setHeader("vary", "Origin");
  if (origin === undefined || site === "same-origin" || `${absoluteBase(viewer)}/`.startsWith(`${origin}/`))
    return false;
  if (!portal.settings.embedding.origins.includes(origin)) throw new PageError(403, text("problem.origin", { origin }));
  response.setHeader("access-control-allow-origin", origin).setHeader("access-control-allow-credentials", "true");
  return true;
}

function answerPreflight({ request: { headers }, response }: Viewer): void {
  response.writeHead(204, {
    "access-control-allow-methods": "GET, HEAD, POST, PUT, PATCH, DELETE",
    "access-control-allow-headers": headers["access-control-request-headers"] ?? SESSION_HEADER,
    "access-control-max-age": "600",
  });
  response.end();
}

/** Browsers withhold cookies from other sites. An anonymous visitor's session then travels in a header. */
function carriedSession({ portal, request }: Viewer): string | undefined {
  const { origin, [SESSION_HEADER]: ticket } = request.headers;
  if (typeof ticket !== "string" || visitorCookies(request)) return undefined;
  return portal.tickets.open<string>(`session ${origin}`, ticket);
}

export async function servePublished(viewer: Viewer, name: string, rest: string): Promise<void> {
  const { portal, request, response, secure, person } = viewer;
  const crossOrigin = admitOrigin(viewer);
  if (crossOrigin && request.method === "OPTIONS") return answerPreflight(viewer);
  const page = findPage(viewer, name);
  const { path, update } = readUpdateRequest(viewer, rest);
  const root = absoluteBase(viewer);
  const base = `${root}/publish/${name}`;
  // One document may show windows of the same id from two pages, or from two portals.
  const options = { namespaceSalt: createHash("sha256").update(base).digest("hex").slice(0, 6) };
  const visit = await portal.engine.open(request, response, {
    ...options,
    page,
    base,
    path,
    secure,
    crossOrigin,
    user: person,
    from: update?.from,
    sessionId: crossOrigin ? carriedSession(viewer) : undefined,
  });
  const crossSite = request.headers["sec-fetch-site"] === "cross-site";
  if (visit.kind === "action" && crossSite && !crossOrigin) throw new PageError(403, viewer.text("problem.crossSite"));

  if (update) {
    const stylesheets = [root + portal.assets.path("published.css")];
    const unknownOutcome = viewer.text("window.outcomeUnknown");
    const cookieless = crossOrigin && !visitorCookies(request);
    const session = cookieless ? portal.tickets.issue(`session ${request.headers.origin}`, visit.sessionId) : undefined;
    return sendUpdate({ viewer, page, base, extras: {}, options }, visit, update, {
      stylesheets,
      unknownOutcome,
      session,
    });
  }
  if (visit.kind === "resource") return visit.serveResource();
  // A link that was opened in a tab of its own leads to the portal's page, in the same state.
  const outcome = visit.kind === "action" ? await visit.act() : undefined;
  redirect(response, outcome?.redirected ? outcome.location : `${root}/pages/${name}${(outcome?.next ?? visit).path}`);
}
