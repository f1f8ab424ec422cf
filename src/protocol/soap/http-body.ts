import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { brotliDecompress, inflateRaw, unzip } from "node:zlib";
import { codeOf } from "../../user-error.js";
import { MessageError, quoted } from "../message-error.js";

export function bodyTooLarge(maxBytes: number): MessageError {
  return new MessageError("too-large", `the body is larger than the limit of ${maxBytes} bytes`);
}

/** Collects a body. Past the limit it rejects at once and keeps nothing more; the caller decides the stream's fate. */
export function collectBody(stream: Readable, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let chunks: Buffer[] = [];
    let size = 0;
    stream.on("data", (chunk: Buffer) => {
      const wasWithin = size <= maxBytes;
      size += chunk.length;
      if (size <= maxBytes) chunks.push(chunk);
      else if (wasWithin) {
        chunks = [];
        reject(bodyTooLarge(maxBytes));
      }
    });
    stream.on("end", () => resolve(chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks)));
    stream.on("error", reject);
  });
}

/** Undoes a `Content-Encoding`. The limit applies to the result. */
export async function decompress(bytes: Buffer, contentEncoding: string, maxBytes: number): Promise<Buffer> {
  const encoding = contentEncoding.trim().toLowerCase();
  if (encoding === "" || encoding === "identity") return bytes;
  if (!/^((x-)?gzip|deflate|br)$/.test(encoding)) {
    throw new MessageError("invalid", `the content encoding ${quoted(encoding)} is not supported`);
  }
  // IIS and .NET send "deflate" without the zlib header.
  const isRaw = encoding === "deflate" && (bytes.length < 2 || bytes.readUInt16BE() % 31 !== 0);
  const expand = encoding === "br" ? brotliDecompress : isRaw ? inflateRaw : unzip;
  try {
    return await promisify<Buffer, object, Buffer>(expand)(bytes, { maxOutputLength: maxBytes });
  } catch (error) {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw bodyTooLarge(maxBytes);
    throw new MessageError("ill-formed", `the body is not valid ${encoding} data`);
  }
}
