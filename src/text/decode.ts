// Bytes to text, for everything that people or peers send us, and back.
import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import { StringDecoder } from "node:string_decoder";
import { STEP_SIZE } from "../steps.js";
import { UserError } from "../user-error.js";

export class EncodingError extends UserError {
  override name = "EncodingError";
}

/** Loaded on first use, since nearly all input is UTF-8. */
function iconv(): typeof import("iconv-lite") {
  return createRequire(import.meta.url)("iconv-lite") as typeof import("iconv-lite");
}

const UTF_8 = /^utf-?8$/i;
// Files labelled Latin-1 or ASCII are in practice Windows-1252, and browsers read them so.
const WESTERN = /^(iso[-_]?8859[-_]1|8859_1|latin-?1|(us-)?ascii)$/i;

/** The `charset` parameter of a media type. */
export function charsetOf(mediaType: string | undefined): string | undefined {
  return mediaType ? /;\s*charset\s*=\s*["']?([^"';\s]+)/i.exec(mediaType)?.[1] : undefined;
}

/** The encoding that the bytes themselves show: by a byte-order mark, or by the zero bytes of UTF-16. */
export function markedEncoding(bytes: Buffer): string | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return "utf-32be";
  if (a && b === 0 && c && d === 0) return "utf-16le";
  if (a === 0 && b && c === 0 && d) return "utf-16be";
  return undefined;
}

function firstBadLine(bytes: Buffer): string {
  // Whole runs of lines are checked first, since a call for each of millions of lines would take seconds.
  let start = 0;
  for (const stride of [STEP_SIZE, 0]) {
    for (let end; (end = bytes.indexOf(10, start + stride)) >= 0 && isUtf8(bytes.subarray(start, end));)
      start = end + 1;
  }
  if (start > 64 * STEP_SIZE) return `the line at byte ${start}`;
  let line = 1;
  for (let at = 0; at < start; at++) if (bytes[at] === 10) line++;
  return `line ${line}`;
}

/** The encoding to read the bytes in: `utf-8` if they are valid as that, or else a name that iconv knows. */
function chooseEncoding(bytes: Buffer, charset: string | undefined, fallback: string | undefined): string {
  const encoding = markedEncoding(bytes) ?? charset ?? "utf-8";
  if (UTF_8.test(encoding)) {
    if (isUtf8(bytes)) return "utf-8";
    if (fallback) return fallback;
    throw new EncodingError(`${firstBadLine(bytes)} is not valid UTF-8`);
  }
  const name: string = WESTERN.test(encoding) ? "windows-1252" : encoding;
  if (!iconv().encodingExists(name)) throw new EncodingError(`the encoding "${encoding.slice(0, 40)}" is not known`);
  return name;
}

const utf8MarkLength = (bytes: Buffer): number => (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);

/**
 * Decodes by the byte-order mark, else by `charset`, else as UTF-8. Bytes that are not the UTF-8 that they should be
 * are read as `fallback` where one is given, and are otherwise an error that names the line.
 */
export function decodeText(bytes: Buffer, charset?: string, fallback?: string): string {
  const encoding = chooseEncoding(bytes, charset, fallback);
  return encoding === "utf-8" ? bytes.toString("utf8", utf8MarkLength(bytes)) : iconv().decode(bytes, encoding);
}

/** V8's heap is made of 256 KB pages. Of two-byte strings from 64 KB each, only one would fit on a page. */
export const PIECE_BYTES = 16 * 1024;

/** The same as {@link decodeText}, a piece at a time. It throws at once, and not while the pieces are read. */
export function decodeInPieces(bytes: Buffer, charset?: string, fallback?: string): Iterable<string> {
  const encoding = chooseEncoding(bytes, charset, fallback);
  const decoder = encoding === "utf-8" ? new StringDecoder() : iconv().getDecoder(encoding);
  return (function* () {
    for (let at = encoding === "utf-8" ? utf8MarkLength(bytes) : 0; at < bytes.length; at += PIECE_BYTES) {
      yield decoder.write(bytes.subarray(at, at + PIECE_BYTES));
    }
    yield decoder.end() ?? "";
  })();
}

/** The charset of an XML document that has no byte-order mark: the transport's, or else that of its declaration. */
export function xmlCharset(bytes: Buffer, charset: string | undefined): string | undefined {
  const encoding = charset ?? /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(bytes.toString("latin1", 0, 200))?.[1];
  // Real UTF-16 is always recognised by its bytes. Editors and .NET leave the label on text that they saved as UTF-8.
  return encoding && /^utf-?16/i.test(encoding) ? undefined : encoding;
}

export function decodeXml(bytes: Buffer, charset?: string, fallback?: string): string {
  return decodeText(bytes, xmlCharset(bytes, charset), fallback);
}

export function encodeText(text: string, charset: string): Buffer {
  return UTF_8.test(charset) ? Buffer.from(text) : iconv().encode(text, charset);
}
