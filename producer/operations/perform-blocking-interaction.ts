import type { Container } from "../../src/container/host.js";
import type { Handler } from "../call.js";
import { deferFailure } from "../markup/deferred-failure.js";
import { deferRedirect } from "../markup/deferred-redirect.js";
import { toSubmission } from "../markup/submission.js";
import { toUpdate } from "../markup/update.js";
import type { Windows } from "../markup/windows.js";

export function performBlockingInteraction(
  windows: Windows,
  container: Container,
): Handler<"performBlockingInteraction"> {
  return async (request, call) => {
    const params = request.interactionParams;
    const window = await windows.open(call, request, request.markupParams, params.portletStateChange);
    const invocation = Object.assign(windows.invocationOf(window), toSubmission(params.interactionState, params));
    try {
      const result = await windows.run(window, container.action(invocation));
      await window.preferences.close();
      if (result.redirect === undefined)
        return { updateResponse: { ...toUpdate(window, result), ...(await windows.finish(window)) } };
      if (window.preferences.created) {
        deferRedirect(window, result.redirect);
        const unchanged = toUpdate(window, { ...result, renderParameters: invocation.renderParameters });
        return { updateResponse: { ...unchanged, ...(await windows.finish(window)) } };
      }
      window.session.announceByCookie();
      await windows.finish(window);
      return { redirectURL: result.redirect };
    } catch (error) {
      if (!windows.failedAfterCloning(window, error)) return windows.fail(window, error);
      deferFailure(window);
      const unchanged = { renderParameters: invocation.renderParameters, publicParameters: new Map(), events: [] };
      const contexts = await windows.finish(window).catch((cause: unknown) => windows.fail(window, cause));
      return { updateResponse: { ...toUpdate(window, unchanged), ...contexts } };
    }
  };
}
