import type { Readable } from "node:stream";
import { createBrotliDecompress, createInflateRaw, createUnzip } from "node:zlib";
import { BodyChunks } from "../../body-chunks.js";
import { TooBusyError, type Share } from "../../in-flight.js";
import { MessageError, quoted } from "../message-error.js";

export function bodyTooLarge(maxBytes: number): MessageError {
  return new MessageError("too-large", `the body is larger than the limit of ${maxBytes} bytes`);
}

/**
 * Collects a body, and counts it in `share`. Past the limit or the budget it rejects at once and keeps nothing more;
 * the caller decides the stream's fate.
 */
export function collectBody(stream: Readable, maxBytes: number, share?: Share): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let chunks: BodyChunks | undefined = new BodyChunks();
    stream.on("data", (chunk: Buffer) => {
      if (!chunks) return;
      try {
        if (chunks.size + chunk.length > maxBytes) throw bodyTooLarge(maxBytes);
        share?.add(chunk.length);
        chunks.add(chunk);
      } catch (error) {
        chunks = undefined;
        reject(error instanceof Error ? error : new Error(String(error)));
      }
    });
    stream.on("end", () => chunks && resolve(chunks.take()));
    stream.on("error", reject);
  });
}

/** Undoes a `Content-Encoding`. The limit applies to the result, which is counted in `share`. */
export async function decompress(
  bytes: Buffer,
  contentEncoding: string,
  maxBytes: number,
  share?: Share,
): Promise<Buffer> {
  const encoding = contentEncoding.trim().toLowerCase();
  if (encoding === "" || encoding === "identity") return bytes;
  if (!/^((x-)?gzip|deflate|br)$/.test(encoding)) {
    throw new MessageError("invalid", `the content encoding ${quoted(encoding)} is not supported`);
  }
  // IIS and .NET send "deflate" without the zlib header.
  const isRaw = encoding === "deflate" && (bytes.length < 2 || bytes.readUInt16BE() % 31 !== 0);
  const expander = (encoding === "br" ? createBrotliDecompress : isRaw ? createInflateRaw : createUnzip)();
  try {
    return await collectBody(expander.end(bytes), maxBytes, share);
  } catch (error) {
    if (error instanceof MessageError || error instanceof TooBusyError) throw error;
    throw new MessageError("ill-formed", `the body is not valid ${encoding} data`);
  } finally {
    expander.destroy();
  }
}
