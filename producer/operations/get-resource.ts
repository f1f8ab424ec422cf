import type { Container } from "../../src/container/host.js";
import type { Handler } from "../call.js";
import { toExactResponse } from "../markup/content.js";
import { readResourceLink } from "../markup/resource-link.js";
import { toSubmission } from "../markup/submission.js";
import type { Windows } from "../markup/windows.js";

/** WSRP has no field for a resource's status. This is the response property by which Java portlets set it. */
const STATUS = "portlet.http-status-code";

export function getResource(windows: Windows, container: Container): Handler<"getResource"> {
  return async (request, call) => {
    const params = request.resourceParams;
    const window = await windows.open(call, request, params, params.portletStateChange);
    const invocation = Object.assign(
      windows.invocationOf(window),
      toSubmission(undefined, params),
      readResourceLink(params),
    );
    try {
      const result = await windows.run(window, container.resource(invocation));
      const resourceContext = toExactResponse(window, result, result.body);
      if (result.status !== 200)
        (resourceContext.clientAttributes ??= []).push({ name: STATUS, value: String(result.status) });
      return { resourceContext, ...(await windows.finish(window)) };
    } catch (error) {
      if (!windows.failedAfterCloning(window, error)) return windows.fail(window, error);
      const clientAttributes = [{ name: STATUS, value: "500" }];
      const resourceContext = { mimeType: "text/plain", itemString: "The portlet failed.", clientAttributes };
      return {
        resourceContext,
        ...(await windows.finish(window).catch((cause: unknown) => windows.fail(window, cause))),
      };
    }
  };
}
