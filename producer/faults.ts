// The fault that a consumer gets for each kind of error.
import {
  InvalidPreferencesError,
  PortletFailedError,
  PortletUnavailableError,
  UnknownPortletError,
  UnsupportedError,
} from "../src/container/errors.js";
import { TooBusyError } from "../src/in-flight.js";
import type { Log } from "../src/observe/log.js";
import { SoapFault, WsrpFault } from "../src/protocol/faults.js";
import { MessageError } from "../src/protocol/message-error.js";
import { faultForUnreadable, soapFault } from "../src/protocol/soap/fault.js";
import { storeOutage } from "../src/store/failures.js";

const UNSUPPORTED = {
  mode: "UnsupportedMode",
  windowState: "UnsupportedWindowState",
  mimeType: "UnsupportedMimeType",
} as const;

/** The fault for an error that a request or a portlet caused, and that says nothing of the producer's health. */
export function expectedFault(error: unknown): WsrpFault | undefined {
  if (error instanceof WsrpFault) return error;
  if (error instanceof UnsupportedError) return new WsrpFault(UNSUPPORTED[error.what], error.message);
  if (error instanceof UnknownPortletError) return new WsrpFault("InvalidHandle", error.message);
  const ofPortlet = [PortletFailedError, PortletUnavailableError, InvalidPreferencesError];
  return ofPortlet.some((kind) => error instanceof kind)
    ? new WsrpFault("OperationFailed", (error as Error).message)
    : undefined;
}

/** The fault for any error. What is unexpected is logged, and the consumer gets only the id to find it by. */
export function faultFor(err: unknown, log: Log, requestId: string): SoapFault {
  if (err instanceof SoapFault) return err;
  if (err instanceof MessageError) return faultForUnreadable(err);
  if (err instanceof TooBusyError) return soapFault("Server", err.message);
  const expected = expectedFault(err);
  if (expected) return expected;
  const outage = storeOutage(err);
  log.error({ requestId, err }, outage ?? "a call failed");
  return new WsrpFault("OperationFailed", outage ?? `the producer failed; its log has the cause under ${requestId}`);
}
