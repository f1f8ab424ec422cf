import { SoapFault, WsrpFault, type FaultName } from "../../src/protocol/faults.js";
import { codeOf } from "../../src/user-error.js";
import { CallError, type CallFailure } from "./call-error.js";
import { UnprovenReply } from "./security/ws-security.js";

const PRODUCER_LOG = "Look in the producer's log for the cause.";
const CREDENTIALS = "Check the credentials (basic, wsSecurity or tls.certificate) against what the producer expects.";
const PROPERTIES = "Check registration.properties against what the producer asks for.";
/** GateIn's words when it refuses a registration. */
const NAME_IN_USE = /already been registered|Could not register consumer named/;

const FOR_FAILURE: Record<CallFailure, string> = {
  timeout:
    "Check that the producer is running and that no firewall drops the traffic. If it is only slow, raise timeoutSeconds.",
  unreachable:
    "Check that the producer is running and the address is right. If the WSDL names an internal host, set " +
    "endpoints.origin; if this network needs an outgoing proxy, set proxy.",
  tls: "Check that the port speaks TLS, in version 1.2 or later, and whether it demands a client certificate (tls.certificate).",
  "cut-short":
    "Look in the logs of the producer and of any proxy before it. Over https, it may want a client certificate.",
  http: PRODUCER_LOG,
  unreadable: "Check that the address is the SOAP port and not a sign-in page. The SOAP trace shows what came.",
  "too-large": "If the producer is meant to send this much, raise the limit under limits.",
  wsdl: "Use the URL of the producer's WSRP service WSDL, which often ends in ?WSDL, and check that it needs no sign-in page.",
  unsupported: "If the producer has the port and its WSDL leaves it out, give the address under endpoints.",
  busy: "The producer answers more slowly than calls arrive. Lower timeoutSeconds, or raise limits.connections.",
  unavailable: "Calls resume by themselves when the producer answers again.",
};

const FOR_FAULT: Partial<Record<FaultName, string>> = {
  AccessDenied: CREDENTIALS,
  InvalidRegistration: "The producer does not know this registration. Register again, or correct registration.handle.",
  ModifyRegistrationRequired: PROPERTIES,
  MissingParameters: `${PROPERTIES} ${PRODUCER_LOG}`,
  ResourceSuspended: "A lease has ended. Ask the producer's operator to renew it, or register again.",
  InvalidHandle: "The producer does not offer this portlet, or has lost this copy of it. Check the handle.",
  InvalidCookie:
    "The producer refuses its own cookies. Check their Path, and that its balancer keeps a session on one node.",
  InvalidSession: "The producer refuses its own session ids. Check that its balancer keeps a session on one node.",
  UnsupportedMode: "The portlet's description lists a mode that it does not render. Correct one or the other.",
};

function forTls(code: string): string | undefined {
  if (/ALERT_.*(CERTIFICATE|UNKNOWN_CA)/.test(code))
    return "Give a client certificate that the producer trusts, as tls.certificate and tls.key.";
  if (/EXPIRED|NOT_YET_VALID/.test(code))
    return "The producer's certificate is out of date. Have it renewed, and check this machine's clock.";
  if (/ALTNAME/.test(code))
    return "Use a host name that the producer's certificate lists, in wsdl or endpoints.origin.";
  if (/SELF_SIGNED|UNABLE_TO/.test(code))
    return "Give the certificate of the authority that signed the producer's, as tls.ca.";
  return /WRONG_VERSION_NUMBER|PACKET_LENGTH/.test(code)
    ? "This port does not speak TLS. Try http in place of https."
    : undefined;
}

function forStatus(status = 0): string | undefined {
  if (status === 407) return "Put the proxy's user and password in its URL, under proxy.";
  if (status === 401 || status === 403) return CREDENTIALS;
  if (status === 404 || status === 405)
    return "Check the address. If the WSDL gives a wrong one, correct it under endpoints.";
  if (status >= 300 && status < 400)
    return "SOAP calls do not follow redirects. Give the final address under endpoints; if it is a sign-in page, give credentials.";
  return status >= 502 && status <= 504
    ? "A gateway answered in the producer's place. Check that the producer behind it is running."
    : undefined;
}

/** Whether the producer turned a call away for want of the right credentials. */
export function isAuthenticationFailure(error: unknown): boolean {
  if (error instanceof CallError) return error.status === 401 || error.status === 403;
  if (!(error instanceof SoapFault)) return false;
  if (error instanceof WsrpFault) return error.fault === "AccessDenied";
  return /wssecurity|Authentication|Security|FailedCheck/.test(error.faultCode);
}

/** What an operator might do about an error, in a sentence or two. */
export function adviceFor(error: unknown): string {
  if (isAuthenticationFailure(error)) return CREDENTIALS;
  if (error instanceof SoapFault && NAME_IN_USE.test(error.message)) {
    return "The producer may know this name already. Leave registration.consumerName out for a unique one, or have its operator remove the old consumer.";
  }
  if (error instanceof SoapFault) return (error instanceof WsrpFault && FOR_FAULT[error.fault]) || PRODUCER_LOG;
  if (!(error instanceof CallError)) return "Look in the portal's log for the cause.";
  if (error.cause instanceof UnprovenReply)
    return "Check that the producer uses the same profile as wsSecurity.profile, with the key of wsSecurity.producerCertificate.";
  if (error.kind === "unavailable" && error.cause instanceof CallError) return adviceFor(error.cause);
  const specific = error.kind === "tls" ? forTls(codeOf(error.cause) ?? "") : forStatus(error.status);
  return specific ?? FOR_FAILURE[error.kind];
}

/** An error's message, with the name of the fault if it is one. */
export function describeFailure(error: unknown): string {
  if (error instanceof WsrpFault) return `the producer answered ${error.fault}: ${error.message}`;
  if (error instanceof SoapFault) return `the producer answered with a fault: ${error.message}`;
  return error instanceof Error ? error.message : String(error);
}
