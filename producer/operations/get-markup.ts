import { WorkerUnavailableError } from "../../src/container/errors.js";
import type { Container } from "../../src/container/host.js";
import type { MarkupContext } from "../../src/protocol/types.js";
import { html } from "../../src/text/html.js";
import type { Handler } from "../call.js";
import { completeMarkup, toMimeResponse } from "../markup/content.js";
import { DeadlinePassed, renderTimeoutOf, type TimeoutSettings } from "../markup/deadline.js";
import { takeDeferredFailure, withFailureNotice } from "../markup/deferred-failure.js";
import { takeDeferredRedirect } from "../markup/deferred-redirect.js";
import type { PortletWindow } from "../markup/window.js";
import type { Windows } from "../markup/windows.js";

export function getMarkup(windows: Windows, container: Container, settings: TimeoutSettings): Handler<"getMarkup"> {
  async function render(window: PortletWindow): Promise<MarkupContext> {
    const { seconds, message } = renderTimeoutOf(settings, window.definition);
    try {
      const result = await windows.run(window, container.render(windows.invocationOf(window)), seconds);
      const context: MarkupContext = toMimeResponse(window, result, result.markup);
      context.preferredTitle = result.title;
      context.validNewModes = result.nextModes?.map((mode) => window.writeMode(mode));
      return !result.useCached && takeDeferredFailure(window) ? withFailureNotice(context) : context;
    } catch (error) {
      const isAway = error instanceof DeadlinePassed || error instanceof WorkerUnavailableError;
      if (!isAway || message === undefined) return windows.fail(window, error);
      return { mimeType: "text/html", itemString: html`<p class="portlet-msg-alert">${message}</p>`.toString() };
    }
  }

  return async (request, call) => {
    const window = await windows.open(call, request, request.markupParams, "readOnly");
    const markupContext = completeMarkup(window, takeDeferredRedirect(window) ?? (await render(window)));
    const { sessionContext } = await windows.finish(window);
    return { markupContext, sessionContext };
  };
}
