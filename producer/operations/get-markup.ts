import type { MarkupContext } from "../../src/protocol/types.js";
import { html } from "../../src/text/html.js";
import type { Handler } from "../call.js";
import { toMimeResponse } from "../markup/content.js";
import { DeadlinePassed, renderTimeoutOf } from "../markup/deadline.js";
import { takeDeferredRedirect } from "../markup/deferred-redirect.js";
import { WindowInvocation } from "../markup/invocation.js";
import { PortletWindow } from "../markup/window.js";

async function render(window: PortletWindow): Promise<MarkupContext> {
  const { container, settings } = window.call.parts;
  const { seconds, message } = renderTimeoutOf(settings, window.definition);
  try {
    const result = await window.run(container.render(new WindowInvocation(window)), seconds);
    const context: MarkupContext = toMimeResponse(window, result, result.markup);
    context.preferredTitle = result.title;
    context.validNewModes = result.nextModes?.map((mode) => window.writeMode(mode));
    return context;
  } catch (error) {
    if (!(error instanceof DeadlinePassed) || message === undefined) return window.fail(error);
    return { mimeType: "text/html", itemString: html`<p class="portlet-msg-alert">${message}</p>`.toString() };
  }
}

export const getMarkup: Handler<"getMarkup"> = async (request, call) => {
  const window = await PortletWindow.open(call, request, request.markupParams, "readOnly");
  const markupContext = takeDeferredRedirect(window) ?? (await render(window));
  const { sessionContext } = await window.finish();
  return { markupContext, sessionContext };
};
