import { GenericPortlet, html, PortletSession, ProcessEvent } from "wsrp-portal";
import type { ActionRequest, EventRequest, PortletRequest, RenderRequest, RenderResponse } from "wsrp-portal";
import { ROOMS } from "./offices.js";

const { APPLICATION_SCOPE } = PortletSession;

/** Looking starts no session. */
function bookedBy(request: PortletRequest): string[] {
  return request.getPortletSession(false)?.getAttribute<string[]>("rooms", APPLICATION_SCOPE) ?? [];
}

function keep(request: PortletRequest, names: string[]): void {
  const known = [...new Set(names)].filter((name) => ROOMS.some((room) => room.name === name));
  request.getPortletSession().setAttribute("rooms", known, APPLICATION_SCOPE);
}

/** Hears the event `room.booked` from `Table`, and keeps the rooms in the session, so that every page has them. */
export default class Bookings extends GenericPortlet {
  override doView(request: RenderRequest, response: RenderResponse): void {
    const rooms = ROOMS.filter(({ name }) => bookedBy(request).includes(name));
    if (rooms.length === 0) {
      return response.write(html`<p class="portlet-font-dim">None yet. Book a meeting room, and it shows here.</p>`);
    }
    const rows = rooms.map(
      ({ name, office, seats }) => html`<div style="display: flex; align-items: center; justify-content: space-between">
        <span><b>${name}</b><br><span class="portlet-icon-label">${office}, ${seats} seats</span></span>
        <button class="portlet-form-button" name="room" value="${name}" aria-label="Cancel ${name}"
          style="min-height: 1.75rem; padding-block: 0; font-size: 0.8125rem">Cancel</button>
      </div>`,
    );
    response.write(
      html`<form method="post" action="${response.createActionURL()}" style="display: grid; gap: 0.5rem">${rows}</form>`,
    );
  }

  @ProcessEvent("room.booked")
  add(request: EventRequest): void {
    keep(request, [...bookedBy(request), String(request.getEvent().getValue())]);
  }

  override processAction(request: ActionRequest): void {
    const others = bookedBy(request).filter((name) => name !== request.getParameter("room"));
    keep(request, others);
  }
}
