import { html } from "wsrp-portal";
import type { RenderRequest, RenderResponse } from "wsrp-portal";
import List from "./List.js";

/** A way to the list's action from a page. */
export default class Form extends List {
  override doView(_request: RenderRequest, response: RenderResponse): void {
    response.write(html`<form method="post" action="${response.createActionURL()}"></form>`);
  }
}
