import { findCaller } from "../access/caller.js";
import type { Handler } from "../call.js";
import { checkBatch } from "../management/batch.js";
import { setCookie, USER_COOKIE } from "../markup/cookies.js";
import { newHandle } from "../state/storage.js";

/** Stores nothing, so callers that never come back cost nothing. */
export const initCookie: Handler<"initCookie"> = async (request, call) => {
  await findCaller(call, request.registrationContext);
  setCookie(call, USER_COOKIE, newHandle("user"));
  return {};
};

/** Ids that are unknown, or another's, are passed over. */
export const releaseSessions: Handler<"releaseSessions"> = async (request, call) => {
  const { owner } = await findCaller(call, request.registrationContext);
  checkBatch(call, request.sessionIDs);
  await call.parts.sessions.release(owner, request.sessionIDs);
  return {};
};
