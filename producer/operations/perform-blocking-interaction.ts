import type { Handler } from "../call.js";
import { deferRedirect } from "../markup/deferred-redirect.js";
import { WindowInvocation } from "../markup/invocation.js";
import { toSubmission } from "../markup/submission.js";
import { toUpdate } from "../markup/update.js";
import { PortletWindow } from "../markup/window.js";

export const performBlockingInteraction: Handler<"performBlockingInteraction"> = async (request, call) => {
  const params = request.interactionParams;
  const window = await PortletWindow.open(call, request, request.markupParams, params.portletStateChange);
  const invocation = Object.assign(new WindowInvocation(window), toSubmission(params.interactionState, params));
  try {
    const result = await window.run(call.parts.container.action(invocation));
    await window.preferences.close();
    if (result.redirect === undefined)
      return { updateResponse: { ...toUpdate(window, result), ...(await window.finish()) } };
    if (window.preferences.created) {
      deferRedirect(window, result.redirect);
      const unchanged = toUpdate(window, { ...result, renderParameters: invocation.renderParameters });
      return { updateResponse: { ...unchanged, ...(await window.finish()) } };
    }
    window.session.announceByCookie();
    await window.finish();
    return { redirectURL: result.redirect };
  } catch (error) {
    return window.fail(error);
  }
};
