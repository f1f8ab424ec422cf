// From a body as it was read to the form in which it may be recorded.
import { isUtf8 } from "node:buffer";
import { parameterOf, splitMultipart, type Attachment } from "../../src/protocol/attachments.js";
import { runAtOnce } from "../../src/steps.js";
import { charsetOf, decodeXml, markedEncoding } from "../../src/text/decode.js";
import { maskXml } from "./mask-xml.js";
import type { Secrets } from "./secrets.js";

/** Text, or bytes that are no text. A body that is left out has neither. */
export interface MaskedBody {
  content?: string | Buffer;
  comment?: string;
}

const TEXT_TYPE = /^text\/|xml|json|javascript|x-www-form-urlencoded/i;

/** Nothing if the bytes are not text. */
function textOf(bytes: Buffer, type = ""): string | undefined {
  // A message is masked whatever its label says.
  const isText = TEXT_TYPE.test(type) || markedEncoding(bytes) || /^\s*</.test(bytes.toString("latin1", 0, 200));
  if (!isText && !isUtf8(bytes)) return undefined;
  try {
    return decodeXml(bytes, charsetOf(type), "windows-1252");
  } catch {
    return bytes.toString("latin1");
  }
}

/** Cuts off the last character if only some of its bytes are there, which would make all the rest read as Windows-1252. */
const withWholeCharacters = (bytes: Buffer): Buffer =>
  [0, 1, 2, 3]
    .map((cut) => bytes.subarray(0, bytes.length - cut))
    .find((start) => !markedEncoding(start) && isUtf8(start)) ?? bytes;

/**
 * Masking has two steps, since a secret that is met late in a call may have been repeated early in it. The first masks
 * by position, and returns the second, which hides the repetitions.
 */
export class BodyMasker {
  constructor(
    private readonly secrets: Secrets,
    private readonly isClone: (handle: string) => boolean,
  ) {}

  mask(bytes: Buffer, type: string | undefined, isWhole: boolean): () => MaskedBody {
    if (/^\s*multipart\//i.test(type ?? "")) return this.#multipart(bytes, type!);
    const text = textOf(isWhole ? bytes : withWholeCharacters(bytes), type);
    if (text === undefined) return () => ({ content: bytes });
    const masked = maskXml(text, this.secrets, this.isClone).text;
    return () => ({ content: this.secrets.hide(masked) });
  }

  #multipart(bytes: Buffer, type: string): () => MaskedBody {
    let parts: { root: Attachment; attachments: Attachment[] };
    try {
      parts = runAtOnce(splitMultipart(bytes, type));
    } catch {
      // There is no telling which of the other parts is a secret.
      const envelope = /<([\w.-]+:)?Envelope\b.*?(<\/\1Envelope>|$)/s.exec(bytes.toString())?.[0];
      const masked = maskXml(envelope ?? "", this.secrets, this.isClone).text;
      return () => ({ content: this.secrets.hide(masked), comment: "Of the parts, only the envelope is kept." });
    }
    const { root, attachments } = parts;
    const rootText = textOf(root.body, root.type);
    if (rootText === undefined || !/^\s*multipart\/related/i.test(type))
      return () => ({ comment: "It is left out, since it is no SOAP message and could not be masked." });
    const envelope = maskXml(rootText, this.secrets, this.isClone);
    const others = attachments.map((part) => {
      if (!envelope.secretParts.includes(part.id ?? "")) return part;
      return { ...part, body: Buffer.from(this.secrets.mask(part.body.toString("base64"), 8)) };
    });
    const hidden = (part: Attachment): Attachment =>
      isUtf8(part.body) ? { ...part, body: Buffer.from(this.secrets.hide(part.body.toString())) } : part;
    const first = {
      ...root,
      type: root.type?.replace(/(charset="?)[\w-]+/i, "$1utf-8"),
      body: Buffer.from(envelope.text),
    };
    return () => {
      const joined = joinParts([first, ...others].map(hidden), parameterOf(type, "boundary")!);
      return { content: isUtf8(joined) ? joined.toString() : joined };
    };
  }
}

function joinParts(parts: Attachment[], boundary: string): Buffer {
  const pieces = parts.flatMap(({ id, type, body }) => {
    const headers = [type && `Content-Type: ${type}`, id && `Content-ID: <${id}>`, "Content-Transfer-Encoding: binary"];
    return [Buffer.from(`--${boundary}\r\n${headers.filter(Boolean).join("\r\n")}\r\n\r\n`), body, Buffer.from("\r\n")];
  });
  return Buffer.concat([...pieces, Buffer.from(`--${boundary}--\r\n`)]);
}
