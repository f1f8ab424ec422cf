import type { Callers } from "../access/callers.js";
import type { Addresses } from "../addresses.js";
import type { Handlers } from "../call.js";
import { checkBatch, type BatchLimits } from "../management/batch.js";
import { setCookie, USER_COOKIE, userCookie } from "../markup/cookies.js";
import type { Sessions } from "../state/sessions.js";
import { newHandle } from "../state/storage.js";

export function sessionOperations(
  callers: Callers,
  sessions: Sessions,
  addresses: Addresses,
  limits: BatchLimits,
): Handlers<"initCookie" | "releaseSessions"> {
  return {
    /**
     * Stores nothing, so callers that never come back cost nothing. GateIn repeats it before every call, so a cookie
     * that is there is kept. Liferay repeats it without its registration, which a cookie alone does not need.
     */
    async initCookie(request, call) {
      if (request.registrationContext?.registrationHandle) await callers.find(call, request.registrationContext);
      setCookie(call, USER_COOKIE, userCookie(call) ?? newHandle("user"), addresses.isSecure(call.request));
      return {};
    },

    /** Ids that are unknown, or another's, are passed over. */
    async releaseSessions(request, call) {
      const { owner } = await callers.find(call, request.registrationContext);
      checkBatch(limits, request.sessionIDs);
      await sessions.release(owner, request.sessionIDs);
      return {};
    },
  };
}
