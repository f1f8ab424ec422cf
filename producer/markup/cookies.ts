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
