import { GenericPortlet } from "wsrp-portal";
import type { RenderRequest, RenderResponse } from "wsrp-portal";
import { listOf } from "./List.js";

/** The same fragment, built once, as the peers have it. */
export default class Constant extends GenericPortlet {
  #markup: string | undefined;

  override doView(_request: RenderRequest, response: RenderResponse): void {
    response.write((this.#markup ??= listOf(36, response).toString()));
  }
}
