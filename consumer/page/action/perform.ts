import type { PlacedWindow } from "../page-plan.js";
import { PageView } from "../page-view.js";
import { PageState } from "../url/page-state.js";
import { deliverEvents, raisedBy, type Progress } from "./events.js";
import { readForm } from "./form.js";
import { rewriteRedirect } from "./redirect.js";
import { applyUpdate } from "./update.js";
import { noticeOf, writeCall } from "./write-call.js";

export interface Performed extends Progress {
  redirect?: string | undefined;
}

/** Performs an action whose token has been checked, and delivers its events. Only a bad form makes it throw. */
export async function performAction(
  view: PageView,
  window: PlacedWindow,
  interactionState: string | undefined,
  query: string,
): Promise<Performed> {
  const { request } = view;
  const { limits } = request.parts;
  const form = await readForm(request.request, request.response, query, limits);
  const progress: Performed = { state: new PageState(view.state), reached: new Set([window.id]), notices: new Map() };
  let written;
  try {
    written = await writeCall(request, window, (call, conversation, deadline) =>
      call.producer.client.performBlockingInteraction(
        {
          ...call.contexts(),
          markupParams: call.markupParams(view.state),
          interactionParams: { portletStateChange: call.resolved.stateChange, interactionState, ...form },
        },
        call.options(conversation, deadline),
      ),
    );
  } catch (error) {
    progress.notices.set(window.id, noticeOf(request, window, "an action", error));
    return progress;
  }
  const { call, reply } = written;
  applyUpdate(progress.state, call, reply.updateResponse);
  const raised = raisedBy(call.connection, reply.updateResponse?.events, limits.events);
  if (raised.length) await deliverEvents(request, raised, progress);
  if (reply.redirectURL) {
    progress.redirect = await rewriteRedirect(
      reply.redirectURL,
      call,
      new PageView(request, progress.state, view.base),
    );
    if (progress.redirect === undefined) {
      request.warnOf("a redirect was refused")(`${window.key} redirected to something other than http or https`);
      progress.notices.set(window.id, "failed");
    }
  }
  return progress;
}
