// /frames/<ticket>: what a sandboxed frame loads by itself. That is its resources and, without script, its next view.
import { PageError } from "../../page/page-error.js";
import { redirect } from "../http/redirect.js";
import { PORTLET_HEADERS } from "../http/security-headers.js";
import { problemOf } from "../problem.js";
import { absoluteBase, recognise, type Viewer } from "../viewer.js";
import { html } from "../../../src/text/html.js";
import { frameDocument, SANDBOX } from "../views/frame.js";
import { actionNotice, windowContent } from "../views/window.js";
import { openFrameTicket } from "./frame-ticket.js";
import { findPage } from "./find-page.js";

// The ticket is the only credential, so any ancestor may frame these, and the sandbox holds if one is opened directly.
const { "x-frame-options": _, ...FRAMEABLE } = PORTLET_HEADERS;
const HEADERS = { ...FRAMEABLE, "content-security-policy": `sandbox ${SANDBOX}`, "referrer-policy": "no-referrer" };

async function answer(viewer: Viewer, sealed: string, base: string, path: string): Promise<void> {
  const { portal, request, response, text, secure } = viewer;
  const ticket = openFrameTicket(viewer, sealed);
  if (!ticket) throw new PageError(410, text("problem.expired"));
  request.headers.cookie = ticket.cookies;
  viewer.colorScheme = ticket.colorScheme;
  await recognise(viewer);
  if (viewer.person?.id !== ticket.personId) throw new PageError(410, text("problem.expired"));
  const page = typeof ticket.page === "string" ? findPage(viewer, ticket.page) : ticket.page;
  const { sessionId, options } = ticket;
  const visit = await portal.engine.open(request, response, {
    ...options,
    page,
    base,
    path,
    secure,
    sessionId,
    user: viewer.person,
  });
  if (visit.kind !== "view" && visit.target?.id !== ticket.window)
    throw new PageError(403, text("problem.otherWindow"));
  if (visit.kind === "resource") return visit.serveResource();
  if (visit.kind === "action") return redirect(response, (await visit.act()).location);
  if (!visit.windows.some(({ id }) => id === ticket.window))
    throw new PageError(404, text("problem.noWindow", { id: ticket.window }));
  await visit.render(
    (result) => {
      // The cause may name the portal's internals, which are not for a producer that is kept at a distance.
      const markup = actionNotice(viewer, result) + windowContent(viewer, visit, { ...result, cause: undefined });
      response.writeHead(200, HEADERS).end(frameDocument(viewer, { title: result.title, base, markup }));
    },
    [ticket.window],
  );
}

export async function serveFrame(viewer: Viewer, sealed: string, path: string): Promise<void> {
  const { request, response } = viewer;
  // To the frame's scripts, the portal is another origin.
  response.setHeader("access-control-allow-origin", "*");
  if (request.method === "OPTIONS") {
    return void response
      .writeHead(204, { "access-control-allow-methods": "*", "access-control-allow-headers": "*" })
      .end();
  }
  const base = `${absoluteBase(viewer)}/frames/${sealed}`;
  try {
    await answer(viewer, sealed, base, path);
  } catch (error) {
    const { status, message } = problemOf(viewer, error);
    if (response.headersSent) return void response.destroy();
    const markup = html`<p class="portlet-msg-error">${message}</p>`.toString();
    response.writeHead(status, HEADERS).end(frameDocument(viewer, { title: message, base, markup }));
  }
}
