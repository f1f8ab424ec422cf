// A browser sends no cookies from a sandboxed frame, so the frame's URLs hold a ticket that is good for its one window.
import type { Visit } from "../../page/types.js";
import { visitorCookies } from "../http/cookies.js";
import type { PortalPage } from "../settings.js";
import type { ColorScheme } from "../theme/settings.js";
import { absoluteBase, type Viewer } from "../viewer.js";
import type { Showing } from "./showing.js";

export interface FrameTicket {
  /** The name of one of the site's pages, or else the page itself, such as a preview. */
  page: string | PortalPage;
  window: string;
  options: Showing["options"];
  sessionId: string;
  personId: string | undefined;
  /** They are checked again at each use, so that signing out ends the ticket. */
  cookies: string;
  colorScheme: ColorScheme;
}

export function frameBase({ viewer, page, options }: Showing, visit: Visit, window: string): string {
  const ticket: FrameTicket = {
    page: viewer.pages.includes(page) ? page.name : page,
    window,
    options,
    sessionId: visit.sessionId,
    personId: viewer.person?.id,
    cookies: visitorCookies(viewer.request),
    colorScheme: viewer.colorScheme,
  };
  return `${absoluteBase(viewer)}/frames/${viewer.portal.tickets.issue("frame", ticket)}`;
}

export function openFrameTicket({ portal }: Viewer, ticket: string): FrameTicket | undefined {
  return portal.tickets.open<FrameTicket>("frame", ticket);
}
