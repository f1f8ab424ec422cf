// A fault has no place for a new clone's handle, so an action that stores preferences for the first time and then
// throws would lose them. Its reply gives the clone instead, and the window's next markup tells of the failure.
import type { MarkupContext } from "../../src/protocol/types.js";
import type { PortletWindow } from "./window.js";

const NOTICE = '<p class="portlet-msg-error" role="alert">The portlet failed after it had saved its preferences.</p>';

export function deferFailure(window: PortletWindow): void {
  window.session.setNote(`failure ${window.id}`, "action", true);
}

/** Whether there is a failure to tell of. It is told once. */
export function takeDeferredFailure(window: PortletWindow): boolean {
  if (!window.session.id || !window.session.note(`failure ${window.id}`)) return false;
  window.session.setNote(`failure ${window.id}`, null);
  return true;
}

export function withFailureNotice(context: MarkupContext): MarkupContext {
  if (context.mimeType !== "text/html" || context.itemString === undefined) return context;
  return { ...context, itemString: NOTICE + context.itemString, cacheControl: undefined };
}
