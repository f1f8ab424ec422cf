import type { QName } from "./xml/qname.js";

export const FAULT_NAMES = [
  "AccessDenied",
  "ExportByValueNotSupported",
  "ExportNoLongerValid",
  "InconsistentParameters",
  "InvalidCookie",
  "InvalidHandle",
  "InvalidRegistration",
  "InvalidSession",
  "InvalidUserCategory",
  "MissingParameters",
  "ModifyRegistrationRequired",
  "OperationFailed",
  "OperationNotSupported",
  "PortletStateChangeRequired",
  "ResourceSuspended",
  "UnsupportedLocale",
  "UnsupportedMimeType",
  "UnsupportedMode",
  "UnsupportedWindowState",
] as const;

/** The faults that WSRP defines. */
export type FaultName = (typeof FAULT_NAMES)[number];

/**
 * A SOAP fault. Its message is the `faultstring`: a peer's text, so do not show it to visitors.
 *
 * @example
 * if (error instanceof SoapFault) console.log(error.faultCode, error.message);
 */
export class SoapFault extends Error {
  override name = "SoapFault";
  /** Such as `{http://schemas.xmlsoap.org/soap/envelope/}Client`. */
  readonly faultCode: QName;

  constructor(faultCode: QName, message: string, options?: ErrorOptions) {
    super(message, options);
    this.faultCode = faultCode;
  }
}

/**
 * One of the faults that WSRP defines, in either version.
 *
 * @example
 * if (error instanceof WsrpFault && error.fault === "InvalidRegistration") await registerAgain();
 */
export class WsrpFault extends SoapFault {
  override name = "WsrpFault";
  readonly fault: FaultName;

  constructor(fault: FaultName, message: string, options?: ErrorOptions) {
    super(`{urn:oasis:names:tc:wsrp:v2:types}${fault}`, message, options);
    this.fault = fault;
  }
}
