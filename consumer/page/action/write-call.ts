// A call that may change a portlet: an action, an event or a resource. It is made once, whatever happens.
import type { PortletContext } from "../../../src/protocol/types.js";
import { outcomeIsUnknown, failureOf } from "../../client/call-error.js";
import type { Conversation } from "../../client/remote/index.js";
import { inheritedBy } from "../clones/follow-defaults.js";
import { cloneFrom } from "../clones/resolve.js";
import type { PlacedWindow } from "../page-plan.js";
import { rowsOf, type PageRequest } from "../page-request.js";
import { prepareCall } from "../prepare-call.js";
import type { ActionNotice } from "../types.js";
import { timeoutOf, type WindowCall } from "../window-call.js";
import { causeOf } from "../window-failure.js";

/** The portlet has run, and what it returned could not be stored. */
class NotStored extends Error {}

/** Stores a returned context as the visitor's own. If another request got there first, the spare clone is destroyed. */
export async function keepPortletContext(call: WindowCall, returned: PortletContext | undefined): Promise<void> {
  const { request, window, resolved, connection } = call;
  const { customisations, retired } = request.parts;
  const clone = returned && cloneFrom(returned, resolved, connection.registrationId);
  // Every change of defaults gets a new version, by which all that was cached under the old one is out of date.
  if (!clone && !(request.options.editDefaults && call.rows.own)) return;
  const isNewClone = clone !== undefined && clone.handle !== resolved.context.portletHandle;
  const inherited = isNewClone && resolved.stateChange === "cloneBeforeWrite" ? await inheritedBy(call) : undefined;
  let overtaken = false;
  await customisations.update(window, request.owner, (row) => {
    overtaken = row.handle !== (call.rows.own?.handle ?? null) && row.handle !== clone?.handle;
    return overtaken ? undefined : { ...row, ...clone, ...inherited };
  });
  if (overtaken && isNewClone) await retired.add({ producer: window.settings.producer, ...clone });
}

export interface Written<Reply> {
  call: WindowCall;
  reply: Reply;
}

/** One at a time for each visitor and window, so that two first writes make one clone and neither is lost. */
export async function writeCall<Reply extends { updateResponse?: { portletContext?: PortletContext } }>(
  request: PageRequest,
  window: PlacedWindow,
  send: (call: WindowCall, conversation: Conversation, deadline: number) => Promise<Reply>,
): Promise<Written<Reply>> {
  const { turns, evictions } = request.parts;
  const prepared = await prepareCall(request, window, await request.loadRows());
  const timeoutMs = timeoutOf(window, prepared.producer);
  return turns.take(`${window.key} ${request.owner}`, timeoutMs, async () => {
    const call = prepared.withRows(rowsOf(await request.loadRows(), window));
    const conversation = await request.conversations.with(window.settings.producer);
    try {
      const reply = await send(call, conversation, performance.now() + timeoutMs);
      await keepPortletContext(call, reply.updateResponse?.portletContext).catch((cause: unknown) => {
        throw new NotStored(`could not store the portlet's new state: ${causeOf(cause)}`, { cause });
      });
      return { call, reply };
    } finally {
      // Even a call that failed may have changed something.
      const evicted = evictions
        .evict(window, request.visitor.owner)
        .catch(request.warnOf("could not share an eviction"));
      await Promise.all([evicted, call.saveConversation()]);
    }
  });
}

/** Logs why an action or event did not succeed, and says what to tell the visitor. */
export function noticeOf(request: PageRequest, window: PlacedWindow, what: string, error: unknown): ActionNotice {
  const isUnknown = error instanceof NotStored || outcomeIsUnknown(error);
  const outcome = isUnknown ? "unknown" : failureOf(error) === "fault" ? "failed" : "not-sent";
  const fields = { requestId: request.trace.requestId, window: window.key, outcome, cause: causeOf(error) };
  request.parts.log.warn(fields, `${what} did not succeed`);
  return outcome;
}
