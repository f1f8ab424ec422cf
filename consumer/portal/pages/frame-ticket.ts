// A browser sends no cookies from a sandboxed frame, so the frame's URLs hold a ticket that is good for its one window.
import type { Visit } from "../../page/index.js";
import { visitorCookies, type Tickets } from "../http/index.js";
import type { PortalPage } from "../site/index.js";
import type { ColorScheme } from "../ui/index.js";
import type { PageContext, VisitFlags } from "./page-context.js";
import type { CalledAs } from "./stand-in.js";

export interface FrameTicket {
  /** The name of one of the site's pages, or else the page itself, such as a preview. */
  page: string | PortalPage;
  window: string;
  options: VisitFlags;
  calledAs?: CalledAs | undefined;
  sessionId: string;
  personId: string | undefined;
  /** They are checked again at each use, so that signing out ends the ticket. */
  cookies: string;
  colorScheme: ColorScheme;
}

/** The URL below which a sandboxed window's links, forms and resources lie. */
export function frameBase(
  tickets: Tickets,
  { viewer, page, options, calledAs }: PageContext,
  visit: Visit,
  window: string,
): string {
  const ticket: FrameTicket = {
    page: viewer.pages.includes(page) ? page.name : page,
    window,
    options,
    calledAs,
    sessionId: visit.sessionId,
    personId: viewer.person?.id,
    cookies: visitorCookies(viewer.request),
    colorScheme: viewer.colorScheme,
  };
  return `${viewer.absoluteBase()}/frames/${tickets.issue("frame", ticket)}`;
}

export function openFrameTicket(tickets: Tickets, ticket: string): FrameTicket | undefined {
  return tickets.open<FrameTicket>("frame", ticket);
}
