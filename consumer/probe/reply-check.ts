import { MessageError } from "../../src/protocol/message-error.js";
import type { Version } from "../../src/protocol/version.js";
import { single } from "../client/http/exchange.js";
import type { ClientSettings } from "../client/settings.js";
import type { CallRecord } from "../client/soap/call.js";
import { checkClocks } from "../rules/clocks.js";
import type { Findings } from "../rules/findings.js";
import { checkMessage, readMessage } from "../rules/message.js";

/** Looks at each reply as it came over the wire. */
export function checkReply(
  { reply, operation, milliseconds }: CallRecord,
  version: Version,
  { limits }: ClientSettings,
  findings: Findings,
): void {
  if (!reply) return;
  const answeredAt = Date.now();
  checkClocks({ startedAt: answeredAt - milliseconds, answeredAt, date: single(reply.headers.date) }, findings);
  try {
    const xmlLimits = { maxDepth: limits.replyDepth, maxNodes: limits.replyNodes };
    const message = readMessage(reply.body, single(reply.headers["content-type"]), xmlLimits);
    // Resources are only sampled, so the verdict does not hang on them.
    const severity = operation === "getResource" ? "warning" : "error";
    checkMessage(message, { version, operation, direction: "response" }, findings, severity);
  } catch (error) {
    // The call itself fails with the cause, and is reported for it.
    if (!(error instanceof MessageError)) throw error;
  }
}
