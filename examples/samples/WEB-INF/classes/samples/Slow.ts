import { setTimeout as sleep } from "node:timers/promises";
import { GenericPortlet, html } from "wsrp-portal";
import type { RenderRequest, RenderResponse } from "wsrp-portal";

/** Stands for a slow back end. The signal ends the wait as soon as the portal has given up. */
export default class Slow extends GenericPortlet {
  override async doView(request: RenderRequest, response: RenderResponse): Promise<void> {
    const seconds = Math.min(Number(request.preferences.getValue("seconds", "")) || 0, 600);
    await sleep(seconds * 1000, undefined, { signal: request.signal });
    response.write(
      html`<p class="portlet-msg-info">This took ${seconds} s, and the rest of the page did not wait.</p>`,
    );
  }
}
