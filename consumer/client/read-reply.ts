// From an HTTP reply to a response, a fault, or the error that says what came instead.
import { STATUS_CODES } from "node:http";
import { readResponse } from "../../src/protocol/codec.js";
import { MessageError, quoted } from "../../src/protocol/message-error.js";
import type { Operation, ResponseOf } from "../../src/protocol/operations.js";
import { readEnvelope, type Envelope, type EnvelopeOptions } from "../../src/protocol/soap/envelope.js";
import type { Version } from "../../src/protocol/version.js";
import { EncodingError } from "../../src/text/decode.js";
import { CallError } from "./call-error.js";
import { single, type HttpReply } from "./http/exchange.js";
import { placeOf } from "./http/network-error.js";

/** Statuses with which a server turns a request away before any portlet sees it. */
const TURNED_AWAY = [401, 403, 404, 405, 407, 411, 413, 414, 415, 429, 431];

/** Operations whose response says nothing, and which some stacks answer with no body at all. */
const SILENT: Operation[] = ["initCookie", "releaseSessions", "deregister", "releaseExport"];

export const looksLikeHtml = (body: Buffer): boolean =>
  /<(!doctype\s+)?html[\s>]/i.test(body.toString("latin1", 0, 500));

export function httpError({ status, headers }: HttpReply, url: URL): CallError {
  const location = single(headers.location)?.split(/[?;]/)[0];
  const scheme = status === 401 && single(headers["www-authenticate"])?.split(" ")[0];
  const detail = location ? `, to ${quoted(location)}` : scheme ? `, asking for ${quoted(scheme)} authentication` : "";
  const message = `${placeOf(url)} answered HTTP ${status} ${STATUS_CODES[status] ?? ""}`.trim() + detail;
  return new CallError("http", message, { status, mayHaveArrived: !TURNED_AWAY.includes(status) });
}

/** Words an error of the codec. Others, faults among them, pass unchanged. */
export function unreadable(error: unknown, reply: HttpReply, url: URL): unknown {
  if (!(error instanceof MessageError || error instanceof EncodingError)) return error;
  if (reply.status >= 300) return httpError(reply, url);
  const kind = error instanceof MessageError && error.problem === "too-large" ? "too-large" : "unreadable";
  const cause = looksLikeHtml(reply.body) ? "it is a web page, not SOAP" : error.message;
  return new CallError(kind, `cannot read the reply from ${placeOf(url)}: ${cause}`, {
    mayHaveArrived: true,
    status: reply.status,
  });
}

export interface Reading {
  onEnvelope?(envelope: Envelope): void;
  onProblem?(problem: MessageError): void;
}

/** Reads a reply that is no longer compressed. A fault is believed under any status. */
export function readReply<O extends Operation>(
  version: Version,
  operation: O,
  reply: HttpReply,
  options: EnvelopeOptions,
  reading: Reading | undefined,
): ResponseOf<O> {
  if (reply.body.length === 0 && reply.status < 300 && SILENT.includes(operation)) return {} as ResponseOf<O>;
  const envelope = readEnvelope(reply.body, single(reply.headers["content-type"]), options);
  reading?.onEnvelope?.(envelope);
  return readResponse(version, operation, envelope, reading?.onProblem);
}
