// MTOM and SOAP with Attachments, which we read and never send.
import { runAtOnce, type Steps } from "../steps.js";
import { unescapeBytes } from "../text/byte-escapes.js";
import { MessageError, quoted } from "./message-error.js";
import { XOP } from "./xml/namespaces.js";
import type { ParsedElement } from "./xml/parse.js";

export interface Attachment {
  id: string | undefined;
  type: string | undefined;
  body: Buffer;
}

const MAX_PARTS = 1000;
const MAX_PART_HEADER_BYTES = 16_384;

export function parameterOf(contentType: string, name: string): string | undefined {
  const match = new RegExp(`;\\s*${name}\\s*=\\s*(?:"([^"]*)"|([^;\\s]+))`, "i").exec(contentType);
  return match?.[1] ?? match?.[2];
}

const bareId = (id: string | undefined): string | undefined => id?.trim().replace(/^<|>$/g, "");

function* undoTransferEncoding(body: Buffer, encoding = ""): Steps<Buffer> {
  if (/^base64$/i.test(encoding)) {
    const text = body.toString("latin1");
    yield;
    return Buffer.from(text, "base64");
  }
  return /^quoted-printable$/i.test(encoding) ? yield* unescapeBytes(body, "quoted-printable") : body;
}

/** `bytes` starts with what is left of the boundary's line. */
function* readPart(bytes: Buffer): Steps<Attachment> {
  const start = bytes.toString("latin1", 0, MAX_PART_HEADER_BYTES);
  const blank = /\r?\n\r?\n/.exec(start);
  if (!blank) throw new MessageError("ill-formed", "a part of the multipart body has no end to its headers");
  const headers = start.slice(0, blank.index).replace(/\r?\n[ \t]+/g, " ");
  const header = (name: string): string | undefined => new RegExp(`^${name}:(.*)`, "im").exec(headers)?.[1]!.trim();
  const body = bytes.subarray(blank.index + blank[0].length);
  return {
    id: bareId(header("content-id")),
    type: header("content-type"),
    body: yield* undoTransferEncoding(body, header("content-transfer-encoding")),
  };
}

/** Splits a `multipart/related` body into the envelope's part and the others. */
export function* splitMultipart(
  bytes: Buffer,
  contentType: string,
): Steps<{ root: Attachment; attachments: Attachment[] }> {
  const boundary = parameterOf(contentType, "boundary");
  if (!boundary) throw new MessageError("ill-formed", "the multipart Content-Type has no boundary");
  const parts: Attachment[] = [];
  const delimiter = `--${boundary}`;
  // Lines should end in CRLF. Where the first does not, a CR before a boundary belongs to the data.
  let at = bytes.indexOf(delimiter, 0, "latin1");
  const lineEnd = bytes[at + delimiter.length] === 10 ? "\n" : "\r\n";
  for (;;) {
    const start = at + delimiter.length;
    if (at >= 0 && bytes.toString("latin1", start, start + 2) === "--") break;
    const end = at < 0 ? -1 : bytes.indexOf(lineEnd + delimiter, start, "latin1");
    if (end < 0) throw new MessageError("ill-formed", "the multipart body ends before its closing boundary");
    if (parts.push(yield* readPart(bytes.subarray(start, end))) > MAX_PARTS) {
      throw new MessageError("too-large", `the multipart body has more than ${MAX_PARTS} parts`);
    }
    at = end + lineEnd.length;
    yield;
  }
  const rootId = bareId(parameterOf(contentType, "start"));
  const root = (rootId && parts.find((part) => part.id === rootId)) || parts[0];
  if (!root) throw new MessageError("ill-formed", "the multipart body has no parts");
  return { root, attachments: parts.filter((part) => part !== root) };
}

/**
 * The attachment that an element refers to: by `xop:Include`, by `href`, or by `cid:` text. Each may be used once, so
 * that a small message cannot stand for a huge one.
 */
export function takeAttachment(element: ParsedElement, attachments: Attachment[]): Attachment | undefined {
  const explicit = element.child("Include", XOP)?.attribute("href") ?? element.attribute("href");
  const reference = (explicit ?? element.text).trim();
  if (!reference.startsWith("cid:")) return undefined;
  // An id stands in a part's headers, so no more than this of a reference can match one.
  const written = reference.slice(4, 4 + 3 * MAX_PART_HEADER_BYTES);
  const ids = [written, runAtOnce(unescapeBytes(Buffer.from(written, "latin1"), "percent")).toString("latin1")];
  const index = attachments.findIndex(({ id }) => id !== undefined && ids.includes(id));
  if (index >= 0) return attachments.splice(index, 1)[0];
  if (explicit) throw new MessageError("missing", `the attachment ${quoted(reference)} is missing`);
  return undefined;
}
