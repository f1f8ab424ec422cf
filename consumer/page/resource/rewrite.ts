import { isUtf8 } from "node:buffer";
import { StringDecoder } from "node:string_decoder";
import { LONGEST_MARKUP } from "../../../src/in-flight.js";
import { MessageError } from "../../../src/protocol/message-error.js";
import { decompress } from "../../../src/protocol/soap/http-body.js";
import { runInTurns, type Steps } from "../../../src/steps.js";
import { decodeText, markedEncoding, PIECE_BYTES } from "../../../src/text/decode.js";
import { encodePieces, joinPieces, piecesOf } from "../../../src/text/long-text.js";
import { PageError, type PageLimits } from "../model/index.js";

/** A resource is copied less often than a page's markup. */
const LONGEST_REWRITTEN = 2 * LONGEST_MARKUP;

export function withCharset(mimeType: string, charset: string): string {
  return `${mimeType.replace(/;\s*charset\s*=[^;]*/i, "")}; charset=${charset}`;
}

export const isUtf16Or32 = (bytes: Buffer): boolean => /^utf-(16|32)/.test(markedEncoding(bytes) ?? "");

export const bytesOf = (text: string, encoding?: "utf8" | "latin1"): Promise<Buffer> =>
  runInTurns(encodePieces(piecesOf(text), encoding));

/** A byte-order mark stays in the text. */
function* textOf(bytes: Buffer, encoding: "utf8" | "latin1"): Steps<string> {
  const decoder = new StringDecoder(encoding);
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    pieces.push(decoder.write(bytes.subarray(at, at + PIECE_BYTES)));
    yield;
  }
  return yield* joinPieces(pieces);
}

/** Tokens and URLs are ASCII, so in most encodings every other byte can stay as it is, whatever it means. */
export async function rewriteBytes(
  bytes: Buffer,
  mimeType: string | undefined,
  rewrite: (text: string) => Promise<string>,
): Promise<{ body: Buffer; mimeType: string | undefined }> {
  if (bytes.length > LONGEST_REWRITTEN) {
    throw new PageError(502, `This resource is too large to rewrite: it has more than ${LONGEST_REWRITTEN} bytes.`);
  }
  if (isUtf16Or32(bytes)) {
    const body = await bytesOf(await rewrite(decodeText(bytes)));
    return { body, mimeType: withCharset(mimeType ?? "text/plain", "utf-8") };
  }
  const encoding = isUtf8(bytes) ? "utf8" : "latin1";
  const text = await runInTurns(textOf(bytes, encoding));
  return { body: await bytesOf(await rewrite(text), encoding), mimeType };
}

export function namingLimit(error: unknown, { rewrittenResourceBytes: most }: PageLimits): unknown {
  if (!(error instanceof MessageError) || error.problem !== "too-large") return error;
  return new PageError(502, `This resource is larger than ${most} bytes (limits.rewrittenResourceBytes).`);
}

/** Undoes a `Content-Encoding`, so that the body can be rewritten. */
export function decodeBody(bytes: Buffer, encoding: string | undefined, limits: PageLimits): Promise<Buffer> {
  return decompress(bytes, encoding ?? "", limits.rewrittenResourceBytes).catch((error: unknown) => {
    throw namingLimit(error, limits);
  });
}
