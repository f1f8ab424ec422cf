// Reads a large message in steps, by the same readers as any other. It also bounds what the message may hold, since
// code that is given a handle or a title takes it to be short, and copies it freely.
import { LONGEST_MARKUP } from "../../in-flight.js";
import { STEP_SIZE, type Steps } from "../../steps.js";
import { charsetOf, decodeInPieces } from "../../text/decode.js";
import { isWide, joinPieces, piecesOf } from "../../text/long-text.js";
import { takeAttachment, type Attachment } from "../attachments.js";
import { MessageError } from "../message-error.js";
import { readForeign, type XmlElement } from "../xml/foreign.js";
import { HeldText } from "../xml/held-text.js";
import { LONGEST_VALUE, type ParsedElement } from "../xml/parse.js";
import { decoding, isNil, keep, tolerate, type ComplexReader, type Member, type ReadOptions } from "./read.js";
import { NOT_BASE64 } from "./scalars.js";

/** Markup, files and form values, which may be as long as the message. */
const CONTENT = /\/((item|markup)(String|Binary)|uploadData|exportData|formParameters\/value)$/;
/** Reading an element or an attribute takes about as long as reading this many characters. */
const NODE_WORK = 256;

/** Nothing for text that is not base64. As in Node's own decoder, the data ends at the first padding. */
function* decodeBase64(text: string): Steps<Buffer | undefined> {
  const bytes = Buffer.allocUnsafe(Math.ceil(text.length * 0.75));
  let [written, rest] = [0, ""];
  for (const piece of piecesOf(text)) {
    if (NOT_BASE64.test(piece)) return undefined;
    if (!rest.endsWith("=")) {
      const digits = rest + piece.replace(/\s+/g, "");
      const padding = digits.indexOf("=");
      const end = padding < 0 ? digits.length : padding;
      const inFours = end - (end % 4);
      written += bytes.write(digits.slice(0, inFours), written, "base64");
      rest = digits.slice(inFours, end + 1);
    }
    yield;
  }
  return bytes.subarray(0, written + bytes.write(rest, written, "base64"));
}

export class LargeMessageReader {
  readonly #options: ReadOptions;
  readonly #attachedText = new HeldText();
  /** Of everything but content. */
  #characters = 0;
  /** Since the last step. */
  #work = 0;

  constructor(options: ReadOptions) {
    this.#options = options;
  }

  *read(element: ParsedElement, member: Member): Steps<unknown> {
    const { type, nillable } = member.field;
    if (nillable && isNil(element)) return undefined;
    if (type.kind === "foreign") {
      const inner = type.name ? element.firstChild : element;
      return inner && (yield* this.#foreign(inner));
    }
    if (this.#isStepDone(element)) yield;
    for (const { value } of element.attributes) this.#count(value.length);
    return yield* member.complex ? this.#complex(element, member.complex) : this.#simple(element, member);
  }

  *#complex(element: ParsedElement, complex: ComplexReader): Steps<unknown> {
    const value = complex.start(element, this.#options);
    for (const child of element.content) {
      const member = typeof child !== "string" && complex.memberFor(child);
      if (!member) continue;
      try {
        keep(member, yield* this.read(child, member), value);
      } catch (error) {
        tolerate(member, error, this.#options);
      }
    }
    return complex.finish(value, this.#options);
  }

  *#simple(element: ParsedElement, { field: { type }, read, where }: Member): Steps<unknown> {
    const { text } = element;
    const { attachments } = this.#options;
    const scalar = type.kind === "scalar" && type.scalar;
    const isAttachable = scalar === "string" || scalar === "base64Binary";
    const attachment = attachments && isAttachable ? takeAttachment(element, attachments) : undefined;
    const { length } = attachment?.body ?? text;
    if (!CONTENT.test(where)) this.#countValue(length, where);
    this.#work += length;
    if (attachment) return scalar === "string" ? yield* this.#textOf(attachment, where) : attachment.body;
    const bytes = scalar === "base64Binary" && length > STEP_SIZE ? yield* decodeBase64(text) : undefined;
    return bytes ?? read(element, this.#options);
  }

  *#textOf({ body, type }: Attachment, where: string): Steps<string> {
    const pieces: string[] = [];
    for (const piece of decoding(where, () => decodeInPieces(body, charsetOf(type), "windows-1252"))) {
      this.#attachedText.add(piece.length, isWide(piece));
      pieces.push(piece);
      yield;
    }
    return yield* joinPieces(pieces);
  }

  *#foreign(source: ParsedElement): Steps<XmlElement> {
    // A name is kept with its namespace, however short its prefix was.
    for (const { namespace, name } of [source, ...source.attributes]) this.#count(namespace.length + name.length);
    for (const { value } of source.attributes) this.#count(value.length);
    if (this.#isStepDone(source)) yield;
    const content: (XmlElement | string)[] = [];
    for (const part of source.content) {
      if (typeof part !== "string") content.push(yield* this.#foreign(part));
      else if (part) {
        this.#count(part.length);
        content.push(part);
      }
    }
    return readForeign(source, content);
  }

  #isStepDone({ attributes }: ParsedElement): boolean {
    this.#work += NODE_WORK * (1 + attributes.length);
    if (this.#work < STEP_SIZE) return false;
    this.#work = 0;
    return true;
  }

  #countValue(length: number, where: string): void {
    if (length > LONGEST_VALUE) {
      throw new MessageError("too-large", `${where} is longer than ${LONGEST_VALUE} characters`);
    }
    this.#count(length);
  }

  #count(length: number): void {
    if ((this.#characters += length) <= LONGEST_MARKUP) return;
    throw new MessageError(
      "too-large",
      `apart from markup, files and form values, the message has more than ${LONGEST_MARKUP} characters; ` +
        "raise Node's --max-old-space-size",
    );
  }
}
