// The credentials that HTTP and TLS carry.
import { isUtf8 } from "node:buffer";
import type { IncomingMessage } from "node:http";
import type { TLSSocket } from "node:tls";

export const BASIC_CHALLENGE = 'Basic realm="WSRP producer", charset="UTF-8"';

export function basicCredentials(request: IncomingMessage): { name: string; password: string } | undefined {
  const encoded = /^basic +(\S+)/i.exec(request.headers.authorization ?? "")?.[1];
  if (!encoded) return undefined;
  // Older Java stacks and Python's requests encode these as Latin-1.
  const bytes = Buffer.from(encoded, "base64");
  const text = bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
  const colon = text.indexOf(":");
  return colon < 0 ? { name: text, password: "" } : { name: text.slice(0, colon), password: text.slice(colon + 1) };
}

export interface ClientCertificate {
  /** Upper-case hex, with no colons. */
  fingerprint: string;
  /** The common name, only if the server's `ca` vouches for it. */
  trustedName: string | undefined;
}

/** The certificate of the TLS peer, unless there is none or it is out of date. */
export function clientCertificate(request: IncomingMessage, now: number): ClientCertificate | undefined {
  const socket = request.socket as TLSSocket;
  const certificate = socket.encrypted ? socket.getPeerCertificate() : undefined;
  if (!certificate?.fingerprint256) return undefined;
  if (now < Date.parse(certificate.valid_from) || now > Date.parse(certificate.valid_to)) return undefined;
  const name: unknown = certificate.subject?.CN;
  return {
    fingerprint: certificate.fingerprint256.replaceAll(":", ""),
    trustedName: socket.authorized && typeof name === "string" ? name : undefined,
  };
}
