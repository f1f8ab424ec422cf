import { SoapFault } from "../../src/protocol/faults.js";
import { UserError } from "../../src/user-error.js";

/**
 * Why a call brought no answer.
 *
 * - `timeout`: the deadline passed.
 * - `unreachable`: there was no connection: refused, no such host, or stopped by the proxy.
 * - `tls`: the TLS handshake failed.
 * - `cut-short`: the connection ended before the reply did.
 * - `http`: an HTTP error or redirect came in place of SOAP.
 * - `unreadable`: the reply is not the message that was due.
 * - `too-large`: the reply is past a limit.
 * - `wsdl`: the WSDL does not describe a usable producer.
 * - `unsupported`: the producer has no such port, or its version no such operation.
 * - `busy`: too many calls are waiting for this producer.
 * - `unavailable`: the call was not tried, because the producer keeps failing or the client is closed.
 *
 * @example
 * const passing: CallFailure[] = ["timeout", "unreachable", "busy"];
 */
export type CallFailure =
  | "timeout"
  | "unreachable"
  | "tls"
  | "cut-short"
  | "http"
  | "unreadable"
  | "too-large"
  | "wsdl"
  | "unsupported"
  | "busy"
  | "unavailable";

/**
 * A call that brought neither a response nor a SOAP fault. The message is for operators: it names addresses, and may
 * quote the producer.
 *
 * @example
 * if (error instanceof CallError && !error.mayHaveArrived) await sendAgain();
 */
export class CallError extends UserError {
  override name = "CallError";
  readonly kind: CallFailure;
  /** Whether the producer may have received the request, and so may have acted on it. */
  readonly mayHaveArrived: boolean;
  /** The HTTP status, if the reply had one. */
  readonly status: number | undefined;

  constructor(
    kind: CallFailure,
    message: string,
    details: { mayHaveArrived?: boolean; status?: number; cause?: unknown } = {},
  ) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.kind = kind;
    this.mayHaveArrived = details.mayHaveArrived ?? false;
    this.status = details.status;
  }
}

export type Failure = CallFailure | "fault" | "internal";

/** What went wrong, in one word from a fixed set. A call that the breaker refused after timeouts is a timeout too. */
export function failureOf(error: unknown): Failure {
  if (!(error instanceof CallError)) return error instanceof SoapFault ? "fault" : "internal";
  return error.kind === "unavailable" && failureOf(error.cause) === "timeout" ? "timeout" : error.kind;
}

/** Whether an action or event that failed with this error may have taken effect all the same. */
export const outcomeIsUnknown = (error: unknown): boolean => error instanceof CallError && error.mayHaveArrived;

/** For the failure of a preparatory call such as initCookie: the same error, saying that the main call was not sent. */
export function beforeSending(error: unknown): unknown {
  if (!(error instanceof CallError) || !error.mayHaveArrived) return error;
  return new CallError(error.kind, error.message, { status: error.status, cause: error.cause });
}

export function timedOut(what: string, timeoutMs: number, mayHaveArrived = false): CallError {
  return new CallError("timeout", `${what} did not answer within ${Math.round(timeoutMs) / 1000} s`, {
    mayHaveArrived,
  });
}

/** Our own producer's words for a request past its limit, and those of ASP.NET. */
const TOO_LARGE = /^the body is larger than the limit|Maximum request length exceeded/;

/** Whether the producer, or a proxy before it, turned the request away for its size. */
export function wasRefusedAsTooLarge(error: unknown): boolean {
  return error instanceof CallError
    ? error.status === 413
    : error instanceof SoapFault && TOO_LARGE.test(error.message);
}
