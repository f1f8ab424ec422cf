import { html } from "wsrp-portal";
import type { RenderRequest, RenderResponse } from "wsrp-portal";
import Constant from "./Constant.js";

/** The fragment, never the same twice. */
export default class Changing extends Constant {
  #views = 1_000_000;

  override doView(request: RenderRequest, response: RenderResponse): void {
    super.doView(request, response);
    response.write(html`${++this.#views}`);
  }
}
