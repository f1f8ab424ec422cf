import { setTimeout as sleep } from "node:timers/promises";
import { GenericPortlet, html } from "wsrp-portal";
import type { RenderRequest, RenderResponse } from "wsrp-portal";

/** By the preference `report`. Each row is a name, a state, and the kind of message that shows it. */
const REPORTS = new Map([
  [
    "status",
    [
      ["Mail", "Up", "success"],
      ["VPN", "Up", "success"],
      ["Payroll", "Up", "success"],
      ["Printers", "Slow", "alert"],
    ],
  ],
  [
    "orders",
    [
      ["Laptops, Nairobi", "Delivered", "success"],
      ["Screens, Lisbon", "On the way", "info"],
      ["Headsets, Lima", "On the way", "info"],
      ["Chairs, Tokyo", "Delayed", "alert"],
    ],
  ],
  [
    "budget",
    [
      ["Engineering", "On plan", "success"],
      ["Sales", "4% over", "alert"],
      ["Support", "On plan", "success"],
      ["Facilities", "2% under", "info"],
    ],
  ],
]);

/** Stands for a slow back end. The signal ends the wait as soon as the portal has given up. */
export default class Slow extends GenericPortlet {
  override async doView(request: RenderRequest, response: RenderResponse): Promise<void> {
    const seconds = Math.min(Number(request.preferences.getValue("seconds", "")) || 0, 600);
    await sleep(seconds * 1000, undefined, { signal: request.signal });
    const rows = (REPORTS.get(request.preferences.getValue("report", "")) ?? []).map(
      ([name, state, kind]) => html`<li style="display: flex; align-items: center; justify-content: space-between">
        ${name}
        <small class="portlet-msg-${kind}" style="margin: 0; padding: 0.0625rem 0.5rem; font-weight: 550">${state}</small>
      </li>`,
    );
    response.write(html`<ul class="portlet-menu" style="display: grid; gap: 0.5rem">${rows}</ul>
      <p class="portlet-section-footer">This took ${seconds} s, and the rest of the page did not wait.</p>`);
  }
}
