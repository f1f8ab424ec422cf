import { GenericPortlet, html } from "wsrp-portal";
import type { ActionRequest, RenderRequest, RenderResponse, ResourceRequest, ResourceResponse } from "wsrp-portal";

/** Asks for what a request holds, since much of it is decoded only then. */
export default class Echo extends GenericPortlet {
  override doView(request: RenderRequest, response: RenderResponse): void {
    const seen = [request.getParameterMap().size, request.getLocales().length, request.getCookies()?.length];
    response.write(html`<a href="${response.createRenderURL()}">${seen.join()}</a>`);
  }

  override processAction(request: ActionRequest): void {
    request.getParameterMap();
  }

  override serveResource(request: ResourceRequest, response: ResourceResponse): void {
    response.write(String(request.getParameterMap().size));
  }
}
