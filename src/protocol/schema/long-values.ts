// A message is written in one go, but for its long values. Each of those leaves a gap, which is then filled in steps.
import { STEP_SIZE, type Steps } from "../../steps.js";
import { encodePieces, piecesOf } from "../../text/long-text.js";
import { announceBytes } from "../written.js";
import { escapeInPieces, type Escape } from "../xml/escape.js";

/** XML forbids it, so nothing else that is written can hold one. */
const GAP = "\0";
/** How much of a message's values is written in one go. */
const AT_ONCE = 4 * STEP_SIZE;
/** A shorter value is quicker to write than to put off. */
const SHORTEST = 256;

function* inBase64({ buffer, byteOffset, length }: Uint8Array): Generator<string> {
  const bytes = Buffer.from(buffer, byteOffset, length);
  for (let at = 0; at < length; at += 3 * STEP_SIZE) yield bytes.toString("base64", at, at + 3 * STEP_SIZE);
}

/** The long values of one message. */
export class LongValues {
  #size = 0;
  #values: Iterable<string>[] | undefined;

  /** Whether any value was put off, so that what was written needs {@link fill}. */
  get leftGaps(): boolean {
    return this.#values !== undefined;
  }

  /** The escaped text, or a gap. */
  text(text: string, escape: Escape): string {
    return this.#isDue(text.length) ? escape(text) : this.#putOff(escapeInPieces(text, escape));
  }

  /** A gap, or nothing if the bytes are to be written now. */
  bytes(bytes: Uint8Array): string | undefined {
    return this.#isDue(bytes.length) ? undefined : this.#putOff(inBase64(bytes));
  }

  /** The whole message, in UTF-8. */
  *fill(xml: string): Steps<Buffer> {
    return announceBytes(yield* encodePieces(this.#pieces(xml)));
  }

  *#pieces(xml: string): Generator<string> {
    for (const [i, between] of xml.split(GAP).entries()) {
      yield* piecesOf(between);
      yield* this.#values?.[i] ?? [];
    }
  }

  #isDue(length: number): boolean {
    return (this.#size += length) <= AT_ONCE || length < SHORTEST;
  }

  #putOff(pieces: Iterable<string>): string {
    (this.#values ??= []).push(pieces);
    return GAP;
  }
}
