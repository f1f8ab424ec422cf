import { GenericPortlet, html } from "wsrp-portal";
import type { ActionRequest, Html, RenderRequest, RenderResponse } from "wsrp-portal";

/** At 36, about 4 KB: a `div` of paragraphs, each with a link of its own. */
export function listOf(count: number, response: RenderResponse): Html {
  const paragraphs = [];
  for (let i = 1; i <= count; i++) {
    const url = response.createRenderURL();
    url.setParameter("item", String(i));
    paragraphs.push(html`<p><a href="${url}">Item ${i}</a></p>`);
  }
  return html`<div>${paragraphs}</div>`;
}

/** Builds its list anew for every request. */
export default class List extends GenericPortlet {
  override doView(request: RenderRequest, response: RenderResponse): void {
    response.write(listOf(Number(request.preferences.getValue("paragraphs", "36")), response));
  }

  override async processAction(request: ActionRequest): Promise<void> {
    // A value that differs each time, so that every action has something to write.
    request.preferences.setValue("note", `${request.getParameter("note")} ${performance.now()}`);
    await request.preferences.store();
  }
}
