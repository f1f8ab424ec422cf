// A first look at the SOAP header, for what a consumer without message security sends: UsernameToken and Timestamp.
import { quoted } from "../../src/protocol/message-error.js";
import { soapFault } from "../../src/protocol/soap/fault.js";
import { SOAP_ENVELOPE } from "../../src/protocol/xml/namespaces.js";
import type { ParsedElement } from "../../src/protocol/xml/parse.js";
import { isNamed } from "../../src/ws-security/elements.js";
import { isForUs } from "../../src/ws-security/message-parts.js";
import { WSSE } from "../../src/ws-security/names.js";
import { readUsernameToken, type UsernameToken } from "../../src/ws-security/tokens/username.js";

export interface SecurityHeader {
  entries: ParsedElement[];
  token: UsernameToken | undefined;
  expires: string | undefined;
}

/** Throws the fault that SOAP demands for an entry that we must understand, and do not. */
export function readSecurityHeader(header: ParsedElement): SecurityHeader | undefined {
  let security: ParsedElement | undefined;
  for (const entry of header.children.filter(isForUs)) {
    if (isNamed(entry, "Security", WSSE)) security ??= entry;
    else if (/^\s*(1|true)\s*$/.test(entry.attribute("mustUnderstand", SOAP_ENVELOPE) ?? "")) {
      throw soapFault(
        "MustUnderstand",
        `the header ${quoted(entry.name)} in ${quoted(entry.namespace)} is not understood`,
      );
    }
  }
  if (!security) return undefined;
  const token = security.child("UsernameToken", WSSE);
  const expires = security.child("Timestamp")?.child("Expires")?.text;
  return { entries: security.children, token: token && readUsernameToken(token), expires };
}
