import { GenericPortlet, html } from "wsrp-portal";
import type { ActionRequest, RenderRequest, RenderResponse } from "wsrp-portal";

/** About 4 KB: a `div` of 36 paragraphs, each with a link of its own, all built anew for every request. */
export default class List extends GenericPortlet {
  override doView(request: RenderRequest, response: RenderResponse): void {
    const count = Number(request.preferences.getValue("paragraphs", "36"));
    const paragraphs = [];
    for (let i = 1; i <= count; i++) {
      const url = response.createRenderURL();
      url.setParameter("item", String(i));
      paragraphs.push(html`<p><a href="${url}">Item ${i}</a></p>`);
    }
    response.write(html`<div>${paragraphs}</div>`);
  }

  override async processAction(request: ActionRequest): Promise<void> {
    // A value that differs each time, so that every action has something to write.
    request.preferences.setValue("note", `${request.getParameter("note")} ${performance.now()}`);
    await request.preferences.store();
  }
}
