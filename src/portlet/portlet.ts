import type { PortletConfig } from "./context.js";
import type { ActionRequest, EventRequest, RenderRequest, ResourceRequest } from "./request.js";
import type { ActionResponse, EventResponse, RenderResponse, ResourceResponse } from "./response.js";

/** What a lifecycle method returns: any of them may be `async`. */
export type Done = void | Promise<void>;

/**
 * The class that `<portlet-class>` names. One instance serves all users. Most portlets extend `GenericPortlet`.
 *
 * @example
 * export default class Clock implements Portlet {
 *   render(_request: RenderRequest, response: RenderResponse): void { response.write(new Date().toISOString()); }
 * }
 */
export interface Portlet {
  init?(config: PortletConfig): Done;
  render(request: RenderRequest, response: RenderResponse): Done;
  processAction?(request: ActionRequest, response: ActionResponse): Done;
  processEvent?(request: EventRequest, response: EventResponse): Done;
  serveResource?(request: ResourceRequest, response: ResourceResponse): Done;
  destroy?(): Done;
}
