import { storeOutage } from "../../src/store/failures.js";
import { messageOf } from "../../src/user-error.js";
import { failureOf } from "../client/call-error.js";
import type { FailureReason } from "./types.js";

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
  return (outage ?? (fault ? `${fault}: ${messageOf(error)}` : messageOf(error))).slice(0, 2000);
}
