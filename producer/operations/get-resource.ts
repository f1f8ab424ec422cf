import type { Cacheability } from "../../src/container/invocation.js";
import type { Handler } from "../call.js";
import { toExactResponse } from "../markup/content.js";
import { WindowInvocation } from "../markup/invocation.js";
import { decodeResourceId } from "../markup/parameters.js";
import { toSubmission } from "../markup/submission.js";
import { PortletWindow } from "../markup/window.js";

/** WSRP has no field for a resource's status. This is the response property by which Java portlets set it. */
const STATUS = "portlet.http-status-code";

/** Also reads `wsrp:full`, and Java's `cacheLevelFull`. */
function readCacheability(level = ""): Cacheability {
  return (/(full|portlet)$/.exec(level.toLowerCase())?.[0] as Cacheability | undefined) ?? "page";
}

export const getResource: Handler<"getResource"> = async (request, call) => {
  const params = request.resourceParams;
  const window = await PortletWindow.open(call, request, params, params.portletStateChange);
  const invocation = Object.assign(new WindowInvocation(window), toSubmission(params.resourceState, params), {
    resourceId: decodeResourceId(params.resourceID),
    cacheability: readCacheability(params.resourceCacheability),
  });
  try {
    const result = await window.run(call.parts.container.resource(invocation));
    const resourceContext = toExactResponse(window, result, result.body);
    if (result.status !== 200)
      (resourceContext.clientAttributes ??= []).push({ name: STATUS, value: String(result.status) });
    return { resourceContext, ...(await window.finish()) };
  } catch (error) {
    return window.fail(error);
  }
};
