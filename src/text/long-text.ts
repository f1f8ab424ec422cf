// Text of many megabytes, handled in pieces. Done whole, the usual string methods take many times its size in heap.
import { STEP_SIZE } from "../steps.js";

const BEYOND_LATIN_1 = /[\u0100-\uffff]/;
/** From this length Node keeps a string that it makes from a buffer outside the heap. */
const OUTSIDE_HEAP = 1024 * 1024;

/** A piece may end between the two halves of a surrogate pair. */
export function* piecesOf(text: string): Generator<string> {
  for (let start = 0; start < text.length; start += STEP_SIZE) yield text.slice(start, start + STEP_SIZE);
}

/** One character beyond Latin-1 doubles the size of a whole string, so a long one of that kind is made off the heap. */
export function joinPieces(pieces: readonly string[]): string {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  if (length < OUTSIDE_HEAP || !pieces.some((piece) => BEYOND_LATIN_1.test(piece))) return pieces.join("");
  const bytes = Buffer.allocUnsafe(length * 2);
  let written = 0;
  for (const piece of pieces) written += bytes.write(piece, written, "utf16le");
  return bytes.toString("utf16le");
}
