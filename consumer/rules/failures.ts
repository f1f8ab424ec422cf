// What a failed call means when the consumer is someone else's, so that advice cannot name our portal's settings.
import { SoapFault, WsrpFault, type FaultName } from "../../src/protocol/faults.js";
import { adviceFor, describeFailure, isAuthenticationFailure } from "../client/advice.js";
import type { CallError } from "../client/call-error.js";
import type { Findings } from "./findings.js";

const PRODUCER_LOG = "Look in the producer's log for the cause.";
const PROPERTIES = "Compare the consumer's registration properties with those that the producer asks for.";
const ONE_NODE =
  "Nothing, if the consumer starts afresh and the next call succeeds. Otherwise check that the producer's balancer keeps a session on one node.";
const DESCRIBE_AGAIN = "Have the consumer read the service description again.";

const FOR_FAULT: Partial<Record<FaultName, string>> = {
  InvalidRegistration: "The producer does not know this registration. Have the consumer register again.",
  ModifyRegistrationRequired: PROPERTIES,
  MissingParameters: `If this is about registering: ${PROPERTIES} ${PRODUCER_LOG}`,
  InvalidHandle: `The producer does not offer this portlet, or has lost this copy of it. ${DESCRIBE_AGAIN}`,
  InvalidCookie: ONE_NODE,
  InvalidSession: ONE_NODE,
  ResourceSuspended: "A lease has ended. Ask the producer's operator to renew it, or register again.",
  UnsupportedMode: `The portlet does not render this mode. ${DESCRIBE_AGAIN}`,
  UnsupportedWindowState: `The portlet does not render this window state. ${DESCRIBE_AGAIN}`,
  UnsupportedLocale: "Add a locale that the portlet declares to those that the consumer asks for.",
  UnsupportedMimeType: "Compare the MIME types that the consumer asks for with the portlet's markupTypes.",
  PortletStateChangeRequired: "The consumer forbids saving preferences. Let this user personalise the portlet.",
};

function adviceForStatus(status: number): string {
  if (status < 400)
    return "Most consumers do not follow a redirect with a call. Have the WSDL give the final address, and exempt it from any sign-in gateway.";
  if (status === 404 || status === 405) return "Check the address that the WSDL gives, or that the consumer was given.";
  if (status === 411) return "The producer refuses chunked requests. Turn chunking off in the consumer.";
  if (status === 413) return "Raise the limit on requests in the producer, or in the proxy before it.";
  if (status === 415)
    return "The producer refuses this Content-Type or Content-Encoding. Turn off MTOM or compression in the consumer.";
  if (status >= 502 && status <= 504)
    return "A gateway answered in the producer's place. Check that the producer behind it is running.";
  return PRODUCER_LOG;
}

function adviceForCall(error: CallError): string {
  switch (error.kind) {
    case "tls":
      return adviceFor(error)
        .replace("tls.ca", "--ca")
        .replace(/tls\.certificate( and tls\.key)?/, "--certificate and --key")
        .replace(", in wsdl or endpoints.origin", "");
    case "http":
      return adviceForStatus(error.status ?? 500);
    case "timeout":
      return "Find what the producer waits for. If it is only slow, raise the consumer's timeout.";
    case "unreachable":
      return "Check that the producer is running and the address is right. If this network needs an outgoing proxy, use --proxy.";
    case "cut-short":
      return "Look in the logs of the producer and of any proxy before it.";
    case "unreadable":
      return `Check that the address is the SOAP port and not a sign-in page. ${PRODUCER_LOG}`;
    default:
      return adviceFor(error);
  }
}

/**
 * `code` is for a failure that has no code of its own. `isChallenge` says that an HTTP 401 may be only the first step
 * of signing in.
 */
export function reportFailure(
  code: string,
  error: CallError | SoapFault,
  isChallenge: boolean,
  findings: Findings,
): void {
  const message = describeFailure(error);
  if (isAuthenticationFailure(error)) {
    const advice = "Check the consumer's credentials against what the producer expects.";
    if (isChallenge) findings.warning("authentication", message, `Nothing, if the next call succeeds. ${advice}`);
    else findings.error("authentication", message, advice);
  } else if (error instanceof SoapFault) {
    const advice = (error instanceof WsrpFault && FOR_FAULT[error.fault]) || PRODUCER_LOG;
    findings[advice === ONE_NODE ? "warning" : "error"]("fault", message, advice);
  } else findings.error(/^(tls|timeout)$/.test(error.kind) ? error.kind : code, message, adviceForCall(error));
}
