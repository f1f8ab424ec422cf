import type { PortletContext } from "./context.js";
import type { Done } from "./portlet.js";
import type { PortletRequest } from "./request.js";
import type { PortletResponse } from "./response.js";

/**
 * What the descriptor says about one filter.
 *
 * @example
 * init(config: FilterConfig): void { this.role = config.getInitParameter("role"); }
 */
export interface FilterConfig {
  getFilterName(): string;
  getPortletContext(): PortletContext;
  getInitParameter(name: string): string | null;
  getInitParameterNames(): string[];
}

/**
 * The rest of the filters, and then the portlet.
 *
 * @example
 * await chain.doFilter(request, response);
 */
export interface FilterChain {
  doFilter(request: PortletRequest, response: PortletResponse): Promise<void>;
}

/**
 * The class that `<filter-class>` names. Give the parameters the types of the phase that the filter is mapped to.
 *
 * @example
 * export default class Frame implements PortletFilter {
 *   async doFilter(request: RenderRequest, response: RenderResponse, chain: FilterChain): Promise<void> {
 *     response.write('<div class="frame">');
 *     await chain.doFilter(request, response);
 *     response.write("</div>");
 *   }
 * }
 */
export interface PortletFilter {
  init?(config: FilterConfig): Done;
  doFilter(request: PortletRequest, response: PortletResponse, chain: FilterChain): Done;
  destroy?(): Done;
}
