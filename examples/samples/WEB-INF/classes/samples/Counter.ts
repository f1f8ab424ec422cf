import { ActionRequest, GenericPortlet, html, PortletSession, ProcessAction } from "wsrp-portal";
import type { PortletURL, RenderRequest, RenderResponse } from "wsrp-portal";

const { PORTLET_SCOPE, APPLICATION_SCOPE } = PortletSession;

/** The session: one count for this window, and one that all of the visitor's counters share. */
export default class Counter extends GenericPortlet {
  override doView(request: RenderRequest, response: RenderResponse): void {
    const session = request.getPortletSession();
    const action = (name: string): PortletURL => response.createActionURL({ [ActionRequest.ACTION_NAME]: name });
    response.write(html`
      <p class="portlet-font" style="font-size: 1.5em">Count: ${session.getAttribute("count") ?? 0}</p>
      <p class="portlet-font-dim">In all your counters: ${session.getAttribute("count", APPLICATION_SCOPE) ?? 0}</p>
      <form method="post" action="${action("add")}">
        <button class="portlet-form-button">Add one</button>
        <button class="portlet-form-button" formaction="${action("reset")}">Reset</button>
      </form>`);
  }

  @ProcessAction("add")
  add(request: ActionRequest): void {
    const session = request.getPortletSession();
    for (const scope of [PORTLET_SCOPE, APPLICATION_SCOPE]) {
      session.setAttribute("count", (session.getAttribute<number>("count", scope) ?? 0) + 1, scope);
    }
  }

  @ProcessAction("reset")
  reset(request: ActionRequest): void {
    const session = request.getPortletSession();
    const all = session.getAttribute<number>("count", APPLICATION_SCOPE) ?? 0;
    session.setAttribute("count", all - (session.getAttribute<number>("count") ?? 0), APPLICATION_SCOPE);
    session.removeAttribute("count");
  }
}
