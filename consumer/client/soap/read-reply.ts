// From an HTTP reply to a response, a fault, or the error that says what came instead.
import { readLargeResponse, readResponse } from "../../../src/protocol/codec.js";
import { MessageError } from "../../../src/protocol/message-error.js";
import type { Operation, ResponseOf } from "../../../src/protocol/operations.js";
import {
  ONE_STEP_BYTES,
  readEnvelopeInSteps,
  type Envelope,
  type EnvelopeOptions,
} from "../../../src/protocol/soap/envelope.js";
import type { Version } from "../../../src/protocol/version.js";
import { DEFAULT_XML_LIMITS } from "../../../src/protocol/xml/parse.js";
import type { Steps } from "../../../src/steps.js";
import { EncodingError } from "../../../src/text/decode.js";
import { CallError } from "../call-error.js";
import { single, type HttpReply } from "../http/exchange.js";
import { displayUrl } from "../http/network-error.js";
import { httpError, looksLikeHtml } from "../http/status-error.js";
import { UnprovenReply, type OpenReply } from "../security/ws-security.js";

/** Operations whose response says nothing, and which some stacks answer with no body at all. */
export const SILENT: Operation[] = ["initCookie", "releaseSessions", "deregister", "releaseExport"];

/** Turns an error of the codec into a `CallError`. Any other error, such as a SOAP fault, is returned as it is. */
export function unreadable(error: unknown, reply: HttpReply, url: URL): unknown {
  if (!(error instanceof MessageError || error instanceof EncodingError)) return error;
  if (reply.status >= 300) return httpError(reply, url);
  const kind = error instanceof MessageError && error.problem === "too-large" ? "too-large" : "unreadable";
  const cause = looksLikeHtml(reply.body) ? "it is a web page, not SOAP" : error.message;
  return new CallError(kind, `cannot read the reply from ${displayUrl(url)}: ${cause}`, {
    mayHaveArrived: true,
    status: reply.status,
    cause: error instanceof UnprovenReply ? error : undefined,
  });
}

/** Lets a caller watch a reply being read. */
export interface ReplyHooks {
  /** Told of Set-Cookie headers before the jar takes them, with the Cookie header of the request. */
  onCookies?(received: string[], sent: string | undefined): void;
  onEnvelope?(envelope: Envelope): void;
  /** Told of each broken optional part that the reader left out. */
  onProblem?: (problem: MessageError) => void;
}

/** Reads a decompressed reply. A SOAP fault counts as one whatever the HTTP status, since servers differ on that. */
export function* readReply<O extends Operation>(
  version: Version,
  operation: O,
  reply: HttpReply,
  options: EnvelopeOptions,
  hooks: ReplyHooks | undefined,
  open?: OpenReply,
): Steps<ResponseOf<O>> {
  if (reply.body.length === 0 && reply.status < 300 && SILENT.includes(operation)) return {} as ResponseOf<O>;
  const received = yield* readEnvelopeInSteps(reply.body, single(reply.headers["content-type"]), options);
  const envelope = open ? open(received, options.limits ?? DEFAULT_XML_LIMITS) : received;
  hooks?.onEnvelope?.(envelope);
  if (reply.body.length <= ONE_STEP_BYTES) return readResponse(version, operation, envelope, hooks?.onProblem);
  return yield* readLargeResponse(version, operation, envelope, hooks?.onProblem);
}
