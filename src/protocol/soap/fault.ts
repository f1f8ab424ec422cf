// SOAP faults on the wire.
import { FAULT_NAMES, SoapFault, WsrpFault, type FaultName } from "../faults.js";
import type { MessageError } from "../message-error.js";
import { operationsOf, type Operation } from "../operations.js";
import { readQName } from "../schema/read.js";
import { PREFIX } from "../schema/write.js";
import { versionOfTypes, type Version } from "../version.js";
import { escapeAttribute, escapePlainText } from "../xml/escape.js";
import { SOAP_ENVELOPE } from "../xml/namespaces.js";
import type { ParsedElement } from "../xml/parse.js";
import { encodeLocalName, splitQName, toQName } from "../xml/qname.js";
import { writeEnvelope } from "./envelope.js";
import { announce } from "../written.js";

const MAX_FAULT_TEXT = 4000;

/** A fault of SOAP's own. */
export function soapFault(
  code: "Client" | "Server" | "MustUnderstand" | "VersionMismatch",
  message: string,
): SoapFault {
  return new SoapFault(toQName(SOAP_ENVELOPE, code), message);
}

/** The fault that answers a request that cannot be read. */
export function faultForUnreadable(error: MessageError): SoapFault {
  return error.problem === "missing"
    ? new WsrpFault("MissingParameters", error.message)
    : soapFault("Client", error.message);
}

/** An operation may raise only the faults that it declares. Others become OperationFailed, or a plain SOAP fault. */
function declared(fault: WsrpFault, version: Version, operation: Operation | undefined): SoapFault {
  const faults = (operation && operationsOf(version).get(operation)?.faults) ?? [];
  if (faults.includes(fault.fault)) return fault;
  const message = `${fault.fault}: ${fault.message}`;
  return faults.includes("OperationFailed") ? new WsrpFault("OperationFailed", message) : soapFault("Server", message);
}

/** A WSRP fault is named both in `faultcode`, as WebLogic does, and in `detail`, where JAX-WS looks. */
export function writeFault(version: Version, operation: Operation | undefined, raised: SoapFault): string {
  const fault = raised instanceof WsrpFault ? declared(raised, version, operation) : raised;
  const text = `<faultstring>${escapePlainText(fault.message)}</faultstring>`;
  let content: string;
  if (fault instanceof WsrpFault) {
    const name = `${PREFIX}:${fault.fault}`;
    content = `<faultcode>${name}</faultcode>${text}<detail><${name}/></detail>`;
  } else {
    const { namespace, local } = splitQName(fault.faultCode);
    const own = namespace && namespace !== SOAP_ENVELOPE;
    const start = own ? `<faultcode xmlns:f="${escapeAttribute(namespace)}">f:` : "<faultcode>soap:";
    content = `${start}${encodeLocalName(local)}</faultcode>${text}`;
  }
  return announce(writeEnvelope(version, `<soap:Fault>${content}</soap:Fault>`));
}

/** Axis names the element after the fault's type (`InvalidHandleFault`), and some stacks qualify the code with dots. */
function faultNamed(name: string): FaultName | undefined {
  const bare = name.slice(name.lastIndexOf(".") + 1).replace(/Fault$/, "");
  return FAULT_NAMES.find((known) => known === bare);
}

/** The fault that a payload holds, if it is one. `detail` is believed before `faultcode`. */
export function readFault(payload: ParsedElement): SoapFault | undefined {
  if (payload.name !== "Fault" || payload.namespace !== SOAP_ENVELOPE) return undefined;
  const codeElement = payload.child("faultcode");
  const code = codeElement ? readQName(codeElement.text.slice(0, MAX_FAULT_TEXT), codeElement) : "";
  const message = payload.child("faultstring")?.text.trim().slice(0, MAX_FAULT_TEXT) || "the fault gives no reason";
  const details = (payload.child("detail")?.children ?? []).filter((d) => !d.namespace || versionOfTypes(d.namespace));
  const name = [...details.map((detail) => detail.name), splitQName(code).local].map(faultNamed).find(Boolean);
  // Some operations do not declare AccessDenied, so `declared` above puts that name at the start of the text.
  const denied = (name ?? "OperationFailed") === "OperationFailed" && /^AccessDenied: (.*)/s.exec(message);
  if (denied) return new WsrpFault("AccessDenied", denied[1]!);
  return name ? new WsrpFault(name, message) : new SoapFault(code, message);
}
