import type { Log } from "../../../src/observe/log.js";
import type { Trace } from "../../../src/observe/trace.js";
import { storeOutage } from "../../../src/store/failures.js";
import { flatCopy } from "../../../src/text/flat-copy.js";
import { messageOf } from "../../../src/user-error.js";
import { failureOf, outcomeIsUnknown } from "../../client/call-error.js";
import type { ActionNotice, FailureReason, PlacedWindow } from "../model/index.js";

/** Why a window's portlet cannot even be called. The message is for administrators. */
export class WindowFailure extends Error {
  override name = "WindowFailure";
  readonly reason: FailureReason;

  constructor(reason: FailureReason, message: string) {
    super(message);
    this.reason = reason;
  }
}

export function reasonOf(error: unknown): FailureReason {
  if (error instanceof WindowFailure) return error.reason;
  const failure = failureOf(error);
  if (failure === "timeout") return "timeout";
  return /^(unreachable|tls|busy|unavailable|wsdl)$/.test(failure) || storeOutage(error) ? "unavailable" : "failed";
}

export function causeOf(error: unknown): string {
  const fault = (error as { fault?: string } | undefined)?.fault;
  const outage = failureOf(error) === "internal" ? storeOutage(error) : undefined;
  return flatCopy((outage ?? (fault ? `${fault}: ${messageOf(error)}` : messageOf(error))).slice(0, 2000));
}

/** The portlet has run, and what it returned could not be stored. */
export class NotStored extends Error {}

/** Logs why an action or event did not succeed, and says what to tell the visitor. */
export function noticeOf(error: unknown, what: string, window: PlacedWindow, trace: Trace, log: Log): ActionNotice {
  const isUnknown = error instanceof NotStored || outcomeIsUnknown(error);
  const outcome = isUnknown ? "unknown" : failureOf(error) === "fault" ? "failed" : "not-sent";
  log.warn(
    { requestId: trace.requestId, window: window.key, outcome, cause: causeOf(error) },
    `${what} did not succeed`,
  );
  return outcome;
}
