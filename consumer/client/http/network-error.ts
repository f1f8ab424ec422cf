import { codeOf, messageOf } from "../../../src/user-error.js";
import { CallError } from "../call-error.js";

const TLS_CODE = /^ERR_(TLS|SSL)_|CERT|^UNABLE_TO_|^EPROTO$|^UND_ERR_PRX_TLS$|^INVALID_(CA|PURPOSE)$/;
const TIMEOUT_CODE = /^UND_ERR_(CONNECT|HEADERS|BODY)_TIMEOUT$/;

/** An address for a message. The query is left out, since it may hold a token. */
export const displayUrl = (url: URL): string => url.origin + url.pathname;

/** Turns an error of undici or of a socket into a `CallError`. `sent` is whether any of the request was written. */
export function networkError(error: unknown, url: URL, sent: boolean): CallError {
  if (error instanceof CallError) return error;
  const code = codeOf(error) ?? "";
  const place = displayUrl(url);
  const reason = (error as { reason?: string }).reason ?? messageOf(error);
  const details = { cause: error, mayHaveArrived: sent };
  if (code === "UND_ERR_DESTROYED") return new CallError("unavailable", "the client is closed", details);
  if (TIMEOUT_CODE.test(code)) return new CallError("timeout", `${place} did not answer in time`, details);
  if (TLS_CODE.test(code)) {
    // In TLS 1.3 the refusal of a client certificate comes after the request was written, and before it was read.
    const mayHaveArrived = sent && !/ALERT_.*(CERTIFICATE|UNKNOWN_CA)/.test(code);
    return new CallError("tls", `TLS with ${url.origin} failed: ${reason}`, { cause: error, mayHaveArrived });
  }
  if (/^Proxy .*\(407\)/.test(reason)) {
    return new CallError("unreachable", "the outgoing proxy asks for credentials (HTTP 407)", { status: 407 });
  }
  if (!sent) return new CallError("unreachable", `cannot connect to ${url.origin}: ${reason}`, details);
  if (code === "UND_ERR_HEADERS_OVERFLOW") return new CallError("too-large", `${place} sent too many headers`, details);
  if ((error as Error).name === "HTTPParserError" && !/EOF/.test(code + reason)) {
    return new CallError("unreadable", `${place} does not speak HTTP: ${reason}`, details);
  }
  return new CallError("cut-short", `${place} closed the connection before its reply was complete`, details);
}
