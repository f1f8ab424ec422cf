// /frames/<ticket>: what a sandboxed frame loads by itself. That is its resources and, without script, its next view.
import { sendText } from "../../../src/compression.js";
import type { Log } from "../../../src/observe/log.js";
import { html } from "../../../src/text/html.js";
import type { PageEngine } from "../../page/index.js";
import { PORTLET_HEADERS, redirect, type Tickets } from "../http/index.js";
import { PortalError } from "../text/index.js";
import { errorForVisitor, type Viewer, type Viewers } from "../ui/index.js";
import { findPage } from "./find-page.js";
import { openFrameTicket, type FrameTicket } from "./frame-ticket.js";
import { presentationOf } from "./presentation.js";
import { refuseChanges } from "./stand-in.js";
import { actionNotice, frameDocument, SANDBOX, windowContent } from "./views/index.js";

// The ticket is the only credential, so any ancestor may frame these, and the sandbox holds if one is opened directly.
const { "x-frame-options": _, ...FRAMEABLE } = PORTLET_HEADERS;
const HEADERS = { ...FRAMEABLE, "content-security-policy": `sandbox ${SANDBOX}`, "referrer-policy": "no-referrer" };

export class FrameServer {
  readonly #engine: PageEngine;
  readonly #viewers: Viewers;
  readonly #tickets: Tickets;
  readonly #log: Log;

  constructor(engine: PageEngine, viewers: Viewers, tickets: Tickets, log: Log) {
    this.#engine = engine;
    this.#viewers = viewers;
    this.#tickets = tickets;
    this.#log = log;
  }

  /** The viewer is still anonymous, since it is the ticket that says who is looking. */
  async serve(anonymous: Viewer, sealedTicket: string, path: string): Promise<void> {
    const { request, response } = anonymous;
    // To the frame's scripts, the portal is another origin.
    response.setHeader("access-control-allow-origin", "*");
    if (request.method === "OPTIONS") {
      return void response
        .writeHead(204, { "access-control-allow-methods": "*", "access-control-allow-headers": "*" })
        .end();
    }
    const base = `${anonymous.absoluteBase()}/frames/${sealedTicket}`;
    const ticket = openFrameTicket(this.#tickets, sealedTicket);
    const viewer = { ...anonymous, colorScheme: ticket?.colorScheme ?? anonymous.colorScheme };
    try {
      if (!ticket) throw new PortalError("problem.expired", { status: 410 });
      request.headers.cookie = ticket.cookies;
      await this.#answer(await this.#viewers.identify(viewer), ticket, base, path);
    } catch (error) {
      const { status, message } = errorForVisitor(viewer, error, this.#log);
      if (response.headersSent) return void response.destroy();
      const markup = html`<p class="portlet-msg-error">${message}</p>`.toString();
      response.writeHead(status, HEADERS).end(frameDocument(viewer, { title: message, base, markup }));
    }
  }

  async #answer(viewer: Viewer, ticket: FrameTicket, base: string, path: string): Promise<void> {
    const { request, response, secure, person } = viewer;
    const { sessionId, options, calledAs, window: id } = ticket;
    if (person?.id !== ticket.personId) throw new PortalError("problem.expired", { status: 410 });
    const page = typeof ticket.page === "string" ? findPage(viewer, ticket.page) : ticket.page;
    const user = calledAs ? calledAs.user : person;
    const visit = await this.#engine.open(request, response, { ...options, page, base, path, secure, sessionId, user });
    if (calledAs) refuseChanges(request, visit);
    if (visit.kind !== "view" && visit.target?.id !== id) throw new PortalError("problem.otherWindow", { status: 403 });
    if (visit.kind === "resource") return visit.serveResource();
    if (visit.kind === "action") return redirect(response, (await visit.act()).location);
    if (!visit.windows.some((window) => window.id === id)) {
      throw new PortalError("problem.noWindow", { status: 404, values: { id } });
    }
    await visit.render(
      (result) => {
        // The cause may name the portal's internals, which a sandboxed producer's scripts must not read.
        const markup = actionNotice(viewer, result) + windowContent(viewer, visit, { ...result, cause: undefined });
        const window = visit.windows.find((one) => one.id === id)!;
        const producer = this.#engine.producers.get(window.producer)?.settings;
        const isLight = !!presentationOf(window, producer, result.needs, { alone: true }).lightSurface;
        const { title, locale } = result;
        sendText(response, 200, HEADERS, frameDocument(viewer, { title, base, markup, locale, isLight }));
      },
      [id],
    );
  }
}
