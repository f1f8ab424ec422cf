// Undoes the escapes of forms, URLs and quoted-printable parts. What is no valid escape stays as it is.
import { STEP_SIZE, type Steps } from "../steps.js";

const [LF, CR, SPACE, PERCENT, PLUS, EQUALS] = [0x0a, 0x0d, 0x20, 0x25, 0x2b, 0x3d];
const DIGITS = Int8Array.from({ length: 256 }, (_, code) =>
  "0123456789abcdef".indexOf(String.fromCharCode(code).toLowerCase()),
);

/** The byte that two hexadecimal digits stand for, or a negative number. */
function hexAt(bytes: Buffer, at: number): number {
  return at + 1 < bytes.length ? (DIGITS[bytes[at]!]! << 4) | DIGITS[bytes[at + 1]!]! : -1;
}

/** `percent` has `%41`; `form` also `+` for a space; `quoted-printable` has `=41`, and `=` before a line end to drop. */
export function* unescapeBytes(bytes: Buffer, scheme: "percent" | "form" | "quoted-printable"): Steps<Buffer> {
  const mark = scheme === "quoted-printable" ? EQUALS : PERCENT;
  const plus = scheme === "form" ? SPACE : PLUS;
  const plain = Buffer.allocUnsafe(bytes.length);
  let [read, written] = [0, 0];
  const unescapeUpTo = (end: number): void => {
    while (read < end) {
      const byte = bytes[read++]!;
      const escaped = byte === mark ? hexAt(bytes, read) : -1;
      if (escaped >= 0) {
        plain[written++] = escaped;
        read += 2;
      } else if (byte === EQUALS && mark === EQUALS && bytes[bytes[read] === CR ? read + 1 : read] === LF) {
        read += bytes[read] === CR ? 2 : 1;
      } else plain[written++] = byte === PLUS ? plus : byte;
    }
  };
  while (read < bytes.length) {
    unescapeUpTo(Math.min(read + STEP_SIZE, bytes.length));
    yield;
  }
  return plain.subarray(0, written);
}
