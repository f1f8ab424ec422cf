import { SoapFault } from "../protocol/faults.js";
import { toQName } from "../protocol/xml/qname.js";
import { WSSE } from "./names.js";

export type SecurityFaultCode =
  | "UnsupportedSecurityToken"
  | "UnsupportedAlgorithm"
  | "InvalidSecurity"
  | "InvalidSecurityToken"
  | "FailedAuthentication"
  | "FailedCheck"
  | "SecurityTokenUnavailable"
  | "MessageExpired";

/** A fault that WS-Security defines. The peer is told its message, and never its `cause`. */
export class SecurityFault extends SoapFault {
  constructor(code: SecurityFaultCode, message: string, options?: ErrorOptions) {
    super(toQName(WSSE, code), message, options);
  }

  /** The whole story, for our own log. */
  get reason(): string {
    return this.cause instanceof Error ? `${this.message}: ${this.cause.message}` : this.message;
  }
}
