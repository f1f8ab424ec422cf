// Whole messages, to and from their 2.0 form. This is the edge at which 1.0 is converted.
import type { Steps } from "../steps.js";
import type { Attachment } from "./attachments.js";
import { MessageError, quoted } from "./message-error.js";
import { operationsOf, type Operation, type RequestOf, type ResponseOf } from "./operations.js";
import type { LongValues } from "./schema/long-values.js";
import { LargeMessageReader } from "./schema/read-large.js";
import { messageReader, type ReadOptions } from "./schema/read.js";
import { messageWriter, type MessageWriter } from "./schema/write.js";
import { writeEnvelope, type Envelope } from "./soap/envelope.js";
import { readFault } from "./soap/fault.js";
import { announce } from "./written.js";
import type { MarkupContext } from "./types.js";
import { converter } from "./v1/convert.js";
import { versionOfTypes, wsrpNamespace, type Version } from "./version.js";
import type { ParsedElement } from "./xml/parse.js";

type Direction = "request" | "response";

interface Codec {
  read(payload: ParsedElement, options: ReadOptions): unknown;
  readLarge(payload: ParsedElement, options: ReadOptions): Steps<unknown>;
  write: MessageWriter;
}

function prepare(version: Version, operation: Operation, direction: Direction): Codec {
  const message = operationsOf(version).get(operation)?.[direction];
  if (!message) throw new TypeError(`${operation} is not an operation of WSRP ${version}.0`);
  const name = direction === "request" ? operation : `${operation}Response`;
  const reader = messageReader(name, message, wsrpNamespace(version));
  const write = messageWriter(name, message, wsrpNamespace(version));
  const readLarge: Codec["readLarge"] = (payload, options) => new LargeMessageReader(options).read(payload, reader);
  if (version === 2) return { read: reader.read, readLarge, write };
  const current = operationsOf(2).get(operation)![direction].type;
  const [up, down] = [converter(message.type, current), converter(current, message.type)];
  return {
    read: (payload, options) => up(reader.read(payload, options)),
    *readLarge(payload, options) {
      return up(yield* readLarge(payload, options));
    },
    write: (value, long) => write(down(value), long),
  };
}

const prepared: Record<Version, Record<Direction, Map<Operation, Codec>>> = {
  1: { request: new Map(), response: new Map() },
  2: { request: new Map(), response: new Map() },
};

function codecFor(version: Version, operation: Operation, direction: Direction): Codec {
  const codecs = prepared[version][direction];
  let codec = codecs.get(operation);
  if (!codec) codecs.set(operation, (codec = prepare(version, operation, direction)));
  return codec;
}

/** A request's envelope. `header` is the XML inside `soap:Header`. With `long`, it may have gaps for that to fill. */
export function writeRequest<O extends Operation>(
  version: Version,
  operation: O,
  request: RequestOf<O>,
  header?: string,
  long?: LongValues,
): string {
  const xml = writeEnvelope(version, codecFor(version, operation, "request").write(request, long), header);
  return long?.leftGaps ? xml : announce(xml);
}

export function writeResponse<O extends Operation>(
  version: Version,
  operation: O,
  response: ResponseOf<O>,
  long?: LongValues,
): string {
  const xml = writeEnvelope(version, codecFor(version, operation, "response").write(response, long));
  return long?.leftGaps ? xml : announce(xml);
}

/** Which operation a request asks for. The body's element decides, since SOAPAction is ambiguous. */
export function identifyRequest({ payload }: Envelope): { version: Version; operation: Operation } {
  const version = versionOfTypes(payload.namespace);
  const operation = payload.name as Operation;
  if (version && operationsOf(version).has(operation)) return { version, operation };
  const place = version ? `WSRP ${version}.0` : `the namespace ${quoted(payload.namespace)}, which is not WSRP's`;
  throw new MessageError("unknown-operation", `unknown operation ${quoted(payload.name)} in ${place}`);
}

export function readRequest<O extends Operation>(version: Version, operation: O, envelope: Envelope): RequestOf<O> {
  return codecFor(version, operation, "request").read(envelope.payload, {
    attachments: envelope.attachments,
  }) as RequestOf<O>;
}

/** The same as {@link readRequest}, in steps, and within the bounds on a large message. */
export function readLargeRequest<O extends Operation>(
  version: Version,
  operation: O,
  { payload, attachments }: Envelope,
): Steps<RequestOf<O>> {
  return codecFor(version, operation, "request").readLarge(payload, { attachments }) as Steps<RequestOf<O>>;
}

/** WebLogic can send markup as an attachment that nothing refers to. */
function adoptAttachment(response: unknown, attachments: Attachment[]): void {
  const holder = response as {
    markupContext?: MarkupContext;
    resourceContext?: MarkupContext;
    updateResponse?: unknown;
  };
  if (holder?.updateResponse) return adoptAttachment(holder.updateResponse, attachments);
  const context = holder?.markupContext ?? holder?.resourceContext;
  const attachment = attachments[0];
  if (!context || !attachment || context.useCachedItem || context.itemString || context.itemBinary?.length) return;
  context.itemString = undefined;
  context.itemBinary = attachment.body;
  if (!context.mimeType || /charset=/i.test(attachment.type ?? "")) context.mimeType = attachment.type;
}

function expectResponse(version: Version, operation: Operation, payload: ParsedElement): void {
  const fault = readFault(payload);
  if (fault) throw fault;
  if (payload.name !== `${operation}Response` || versionOfTypes(payload.namespace) !== version) {
    const found = `${quoted(payload.name)} in ${quoted(payload.namespace)}`;
    throw new MessageError("invalid", `expected ${operation}Response of WSRP ${version}.0, found ${found}`);
  }
}

/**
 * Reads a response, or throws the fault that it holds. A broken part that the response can do without is left out and
 * reported to `onProblem`, so that one bad portlet description does not hide the others.
 */
export function readResponse<O extends Operation>(
  version: Version,
  operation: O,
  envelope: Envelope,
  onProblem: (problem: MessageError) => void = () => {},
): ResponseOf<O> {
  const { payload, attachments } = envelope;
  expectResponse(version, operation, payload);
  const response = codecFor(version, operation, "response").read(payload, { attachments, onProblem });
  if (attachments) adoptAttachment(response, attachments);
  return response as ResponseOf<O>;
}

/** The same as {@link readResponse}, in steps, and within the bounds on a large message. */
export function* readLargeResponse<O extends Operation>(
  version: Version,
  operation: O,
  { payload, attachments }: Envelope,
  onProblem: (problem: MessageError) => void = () => {},
): Steps<ResponseOf<O>> {
  expectResponse(version, operation, payload);
  const response = yield* codecFor(version, operation, "response").readLarge(payload, { attachments, onProblem });
  if (attachments) adoptAttachment(response, attachments);
  return response as ResponseOf<O>;
}
