import type { SessionChange, SessionData } from "./invocation.js";

/** The session after a change. An empty result means that nothing is left to keep. */
export function applySessionChange(session: SessionData | undefined, change: SessionChange): Map<string, string> {
  const next = new Map(session);
  for (const [key, value] of change.entries) {
    if (value === null) next.delete(key);
    else next.set(key, value);
  }
  return next;
}
