// The SOAP header, of which we understand WS-Security's UsernameToken and Timestamp.
import { SoapFault } from "../../src/protocol/faults.js";
import { quoted } from "../../src/protocol/message-error.js";
import { SCALARS } from "../../src/protocol/schema/scalars.js";
import { soapFault } from "../../src/protocol/soap/fault.js";
import { SOAP_ENVELOPE } from "../../src/protocol/xml/namespaces.js";
import type { ParsedElement } from "../../src/protocol/xml/parse.js";
import { toQName } from "../../src/protocol/xml/qname.js";

const WSSE = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd";
const NEXT_ACTOR = "http://schemas.xmlsoap.org/soap/actor/next";

export interface UsernameToken {
  name: string;
  password: string | undefined;
  isDigest: boolean;
  nonce: Buffer | undefined;
  /** As it was written, since that is what a digest covers. */
  created: string | undefined;
}

export interface SecurityHeader {
  token: UsernameToken | undefined;
  expires: string | undefined;
}

export function securityFault(
  code: "FailedAuthentication" | "InvalidSecurityToken" | "MessageExpired",
  message: string,
): SoapFault {
  return new SoapFault(toQName(WSSE, code), message);
}

export function timeOf(text: string): number {
  const date = SCALARS.dateTime.read(text) as Date | undefined;
  if (!date) throw securityFault("InvalidSecurityToken", `${quoted(text)} in the security header is not a time`);
  return date.getTime();
}

function readToken(element: ParsedElement): UsernameToken {
  const password = element.child("Password");
  const nonce = element.child("Nonce");
  return {
    name: element.child("Username")?.text.trim() ?? "",
    password: password?.text || undefined,
    isDigest: /PasswordDigest$/.test(password?.attribute("Type") ?? password?.attribute("Type", WSSE) ?? ""),
    nonce: nonce && Buffer.from(nonce.text, "base64"),
    created: element.child("Created")?.text,
  };
}

/** Throws the fault that SOAP demands for an entry that we must understand, and do not. */
export function readSecurityHeader(header: ParsedElement): SecurityHeader | undefined {
  let security: ParsedElement | undefined;
  for (const entry of header.children) {
    if ((entry.attribute("actor", SOAP_ENVELOPE) || NEXT_ACTOR) !== NEXT_ACTOR) continue;
    if (entry.name === "Security" && entry.namespace === WSSE) security ??= entry;
    else if (/^\s*(1|true)\s*$/.test(entry.attribute("mustUnderstand", SOAP_ENVELOPE) ?? "")) {
      throw soapFault(
        "MustUnderstand",
        `the header ${quoted(entry.name)} in ${quoted(entry.namespace)} is not understood`,
      );
    }
  }
  const token = security?.child("UsernameToken", WSSE);
  return security && { token: token && readToken(token), expires: security.child("Timestamp")?.child("Expires")?.text };
}
