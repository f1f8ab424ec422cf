// Text of many megabytes, handled in pieces. Done whole, the usual string methods take many times its size in heap.
import { STEP_SIZE, type Steps } from "../steps.js";

const BEYOND_LATIN_1 = /[\u0100-\uffff]/;
/** From this length Node keeps a string that it makes from a buffer outside the heap. */
const OUTSIDE_HEAP = 1024 * 1024;

const endsInHalfAPair = (text: string, end: number): boolean => (text.charCodeAt(end - 1) & 0xfc00) === 0xd800;

/** No piece ends between the two halves of a surrogate pair. */
export function* piecesOf(text: string): Generator<string> {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + STEP_SIZE;
    if (end < text.length && endsInHalfAPair(text, end)) end--;
    yield text.slice(start, end);
  }
}

/** One character beyond Latin-1 makes every character of a string take two bytes. */
export const isWide = (text: string): boolean => BEYOND_LATIN_1.test(text);

/** Joins pieces, with U+FFFD for half a surrogate pair. A long result is made off the heap. */
export function* joinPieces(pieces: readonly string[]): Steps<string> {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  if (length < OUTSIDE_HEAP) return pieces.join("").toWellFormed();
  let encoding: "latin1" | "utf16le" = "latin1";
  for (let i = 0; i < pieces.length && encoding === "latin1"; i++) {
    if (isWide(pieces[i]!)) encoding = "utf16le";
    yield;
  }
  const bytes = Buffer.allocUnsafe(encoding === "latin1" ? length : 2 * length);
  let [written, half] = [0, ""];
  for (const [i, piece] of pieces.entries()) {
    const text = half + piece;
    half = i < pieces.length - 1 && endsInHalfAPair(text, text.length) ? text.slice(-1) : "";
    written += bytes.write(text.slice(0, text.length - half.length).toWellFormed(), written, encoding);
    yield;
  }
  return bytes.toString(encoding);
}

/** The pieces' bytes, in one buffer. */
export function* encodePieces(pieces: Iterable<string>, encoding: "utf8" | "latin1" = "utf8"): Steps<Buffer> {
  const chunks: Buffer[] = [];
  for (const piece of pieces) {
    chunks.push(Buffer.from(piece, encoding));
    yield;
  }
  if (chunks.length === 1) return chunks[0]!;
  const bytes = Buffer.allocUnsafe(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let written = 0;
  for (const chunk of chunks) {
    written += chunk.copy(bytes, written);
    yield;
  }
  return bytes;
}
