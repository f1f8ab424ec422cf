import { html } from "wsrp-portal";
import type { RenderRequest, RenderResponse } from "wsrp-portal";
import List from "./List.js";

/** The list, never the same twice. */
export default class Changing extends List {
  #views = 1_000_000;

  override doView(request: RenderRequest, response: RenderResponse): void {
    super.doView(request, response);
    response.write(html`${++this.#views}`);
  }
}
