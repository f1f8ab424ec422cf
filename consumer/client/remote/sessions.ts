// What a window's session adds to a request, and takes from its response.
import { createHash } from "node:crypto";
import type { RequestOf } from "../../../src/protocol/operations.js";
import type { PortletDescription, SessionContext } from "../../../src/protocol/types.js";
import type { Conversation, Session } from "./conversation.js";

export type WindowContexts = Pick<RequestOf<"getMarkup">, "runtimeContext" | "userContext">;

/** A session's last use is saved only after this share of its idle timeout, so that most views write nothing. */
const SLACK = 0.1;

export const digestOf = (value: unknown): string =>
  createHash("sha256").update(JSON.stringify(value)).digest("base64url").slice(0, 22);

/** The session to name in a call, and the digests of what the producer will hold in it afterwards. */
export interface SessionUse {
  session: Session | undefined;
  user: string | undefined;
  templates: string | undefined;
}

export function sessionFor(
  conversation: Conversation,
  { runtimeContext, userContext }: WindowContexts,
  portlet: PortletDescription | undefined,
): SessionUse {
  const user = portlet?.userContextStoredInSession && userContext ? digestOf(userContext) : undefined;
  const templates =
    portlet?.templatesStoredInSession && runtimeContext.templates ? digestOf(runtimeContext.templates) : undefined;
  const session = conversation.sessions.get(runtimeContext.portletInstanceKey);
  if (session?.id === undefined) return { session: undefined, user, templates };
  const expired = session.idleMs !== undefined && Date.now() - session.usedAt > session.idleMs * (1 + SLACK);
  // A producer reads a nil user context as "the user stored in the session", so signing out must end the session.
  const signedOut = session.user !== undefined && !userContext;
  if (expired || signedOut) conversation.endSession(runtimeContext.portletInstanceKey, session.id);
  return { session: expired || signedOut ? undefined : session, user, templates };
}

/** Names the session in the request, and leaves out what the producer already holds in it. */
export function applySession(request: WindowContexts, { session, user, templates }: SessionUse): void {
  if (!session) return;
  const surelyLive = session.idleMs === undefined || Date.now() - session.usedAt < session.idleMs;
  request.runtimeContext = { ...request.runtimeContext, sessionParams: { sessionID: session.id } };
  if (surelyLive && user && user === session.user) request.userContext = undefined;
  if (surelyLive && templates && templates === session.templates) request.runtimeContext.templates = undefined;
}

/** The session to remember after a call, if it differs enough from the one that was used. */
export function sessionAfter(
  use: SessionUse,
  returned: SessionContext | undefined,
  group: string,
): Session | undefined {
  const old = use.session;
  const id = returned?.sessionID || old?.id;
  if (id === undefined) return undefined;
  const expires = returned?.expires;
  const idleMs = expires === undefined ? old?.idleMs : expires > 0 ? expires * 1000 : undefined;
  // If the producer began a new session, it lacks the user context and templates that this request left out.
  const replaced = old !== undefined && old.id !== id;
  const user = replaced && use.user === old.user ? undefined : use.user;
  const templates = replaced && use.templates === old.templates ? undefined : use.templates;
  const usedAt = Date.now();
  const same = old?.id === id && old.idleMs === idleMs && old.user === user && old.templates === templates;
  if (same && (idleMs === undefined || usedAt - old.usedAt < idleMs * SLACK)) return undefined;
  return { id, group, usedAt, idleMs, user, templates };
}
