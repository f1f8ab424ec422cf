// Whole messages, to and from their 2.0 form. This is the edge at which 1.0 is converted.
import type { Attachment } from "./attachments.js";
import { MessageError, quoted } from "./message-error.js";
import { operationsOf, type Operation, type RequestOf, type ResponseOf } from "./operations.js";
import { messageReader, type ReadOptions } from "./schema/read.js";
import { messageWriter } from "./schema/write.js";
import { writeEnvelope, type Envelope } from "./soap/envelope.js";
import { readFault } from "./soap/fault.js";
import { announce } from "./soap/written.js";
import type { MarkupContext } from "./types.js";
import { converter } from "./v1/convert.js";
import { versionOfTypes, wsrpNamespace, type Version } from "./version.js";
import type { ParsedElement } from "./xml/parse.js";

type Direction = "request" | "response";

interface Codec {
  read(payload: ParsedElement, options: ReadOptions): unknown;
  write(value: unknown): string;
}

function prepare(version: Version, operation: Operation, direction: Direction): Codec {
  const message = operationsOf(version).get(operation)?.[direction];
  if (!message) throw new TypeError(`${operation} is not an operation of WSRP ${version}.0`);
  const name = direction === "request" ? operation : `${operation}Response`;
  const read = messageReader(name, message, wsrpNamespace(version));
  const write = messageWriter(name, message, wsrpNamespace(version));
  if (version === 2) return { read, write };
  const current = operationsOf(2).get(operation)![direction].type;
  const [up, down] = [converter(message.type, current), converter(current, message.type)];
  return { read: (payload, options) => up(read(payload, options)), write: (value) => write(down(value)) };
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

/** A request's envelope. `header` is the XML inside `soap:Header`. */
export function writeRequest<O extends Operation>(
  version: Version,
  operation: O,
  request: RequestOf<O>,
  header?: string,
): string {
  return announce(writeEnvelope(version, codecFor(version, operation, "request").write(request), header));
}

export function writeResponse<O extends Operation>(version: Version, operation: O, response: ResponseOf<O>): string {
  return announce(writeEnvelope(version, codecFor(version, operation, "response").write(response)));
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
  const fault = readFault(payload);
  if (fault) throw fault;
  if (payload.name !== `${operation}Response` || versionOfTypes(payload.namespace) !== version) {
    const found = `${quoted(payload.name)} in ${quoted(payload.namespace)}`;
    throw new MessageError("invalid", `expected ${operation}Response of WSRP ${version}.0, found ${found}`);
  }
  const response = codecFor(version, operation, "response").read(payload, { attachments, onProblem });
  if (attachments) adoptAttachment(response, attachments);
  return response as ResponseOf<O>;
}
