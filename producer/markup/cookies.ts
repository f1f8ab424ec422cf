// The cookies on the SOAP connection, by which the windows of one user find the session that they share.
import { createHash } from "node:crypto";
import type { HttpCall } from "../call.js";
import { isHandle } from "../state/storage.js";

/** Set by initCookie. It names no stored thing: the ids of its user's sessions are derived from it. */
export const USER_COOKIE = "wsrp-user";

const digest = (...parts: unknown[]): string => createHash("sha256").update(JSON.stringify(parts)).digest("hex");

/** Holds a session's id, for consumers that did not call initCookie. */
export function sessionCookieOf(application: string): string {
  return `wsrp-session-${digest(application).slice(0, 8)}`;
}

/**
 * Windows that render side by side each begin a session, and of cookies with one name the consumer keeps the last. So
 * each such session also has a cookie of its own, by which the next call finds them all.
 */
export function joinCookieOf(application: string, sessionId: string): string {
  return joinPrefixOf(application) + digest(sessionId).slice(0, 8);
}

const joinPrefixOf = (application: string): string => `wsrp-join-${digest(application).slice(0, 8)}-`;
const MOST_JOINED = 32;

/** The ids in those cookies. */
export function sessionsToJoin(call: HttpCall, application: string): string[] {
  const header = call.request.headers.cookie;
  if (!header?.includes("wsrp-join-")) return [];
  const cookies = header.replaceAll('"', "").matchAll(new RegExp(`${joinPrefixOf(application)}\\w+=([^;,\\s]+)`, "g"));
  return [...cookies].slice(0, MOST_JOINED).map(([, id]) => id!);
}

export function derivedSessionId(
  cookie: string,
  owner: string,
  application: string,
  userKey: string | undefined,
): string {
  return `session-${digest(cookie, owner, application, userKey).slice(0, 32)}`;
}

/** Older Java clients put quotes around values, and commas between cookies. */
export function readCookie(call: HttpCall, name: string): string | undefined {
  for (const pair of call.request.headers.cookie?.split(/[;,]/) ?? []) {
    const [key, value] = pair.trim().split("=");
    if (key === name) return value?.replaceAll('"', "");
  }
  return undefined;
}

/** The value of initCookie's cookie, unless it is none that we could have set. */
export function userCookie(call: HttpCall): string | undefined {
  const value = readCookie(call, USER_COOKIE);
  return value !== undefined && isHandle(value) ? value : undefined;
}

export function setCookie({ response }: HttpCall, name: string, value: string, secure: boolean): void {
  response.appendHeader("set-cookie", `${name}=${value}; Path=/; HttpOnly${secure ? "; Secure" : ""}`);
}

export function dropCookie({ response }: HttpCall, name: string): void {
  response.appendHeader("set-cookie", `${name}=; Path=/; Max-Age=0`);
}
