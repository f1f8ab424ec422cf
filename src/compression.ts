// Compresses HTTP replies for those who ask.
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from "node:http";
import { createGzip, constants, gzip, gzipSync, type Gzip } from "node:zlib";
import { addTo, describeNewBytes } from "./reply-headers.js";

/** Below this, compressing at once is quicker than the trip to the thread pool. */
const SMALL_BODY = 64 * 1024;
/** A smaller body fits in one packet as it is. */
const LEAST_BODY = 1024;
const QUICK = { level: 3 };
const ACCEPTS_GZIP = /(^|,)\s*(x-)?gzip\s*(,|$|;\s*q=(?!0(\.0*)?\s*(,|$)))/i;
const COMPRESSIBLE = /^text\/|^[^;]*(javascript|json|xml)\s*(;|$)/i;

export function acceptsGzip({ headers }: IncomingMessage): boolean {
  const accepted = headers["accept-encoding"];
  return accepted !== undefined && ACCEPTS_GZIP.test(accepted);
}

export const isCompressible = (type: string): boolean => COMPRESSIBLE.test(type);

/**
 * For a reply that may hold secrets. We mask our own, and cannot know a portlet's, so what another site makes a browser
 * ask for is not compressed: its length would help that site to guess them.
 */
const mayCompress = (request: IncomingMessage): boolean =>
  acceptsGzip(request) && request.headers["sec-fetch-site"] !== "cross-site";

/** Calls `send` with the compressed body, at once if it is small. */
export function gzipThen(response: ServerResponse, body: string | Buffer, send: (bytes: Buffer) => void): void {
  if (body.length < SMALL_BODY) send(gzipSync(body, QUICK));
  else gzip(body, QUICK, (error, bytes) => (error ? response.destroy(error) : send(bytes)));
}

/** ASCII is the same in Latin-1, which is quicker to write. `length` is the text's in UTF-8. */
export const encodingFor = (text: string, length = Buffer.byteLength(text)): BufferEncoding =>
  length === text.length ? "latin1" : "utf8";

/** Sends a whole reply as it is, in one write. */
export function sendPlain(
  response: ServerResponse,
  status: number,
  headers: OutgoingHttpHeaders,
  body: string | Buffer,
): void {
  const length = Buffer.byteLength(body);
  response.writeHead(status, { "content-length": length, ...headers });
  // `end(body)` would add an empty chunk, and two chunks are copied to the heap where one is sent from the stack.
  response.write(body, typeof body === "string" ? encodingFor(body, length) : "binary");
  response.socket?.uncork();
  response.end();
}

export function sendText(response: ServerResponse, status: number, headers: OutgoingHttpHeaders, text: string): void {
  response.appendHeader("vary", "accept-encoding");
  if (text.length < LEAST_BODY || !mayCompress(response.req)) return sendPlain(response, status, headers, text);
  gzipThen(response, text, (bytes) => {
    // An error may have been sent meanwhile.
    if (!response.headersSent) sendPlain(response.setHeader("content-encoding", "gzip"), status, headers, bytes);
  });
}

/** Begins a reply in parts. The browser can read each part as soon as it is written. */
export function streamText(response: ServerResponse, headers: OutgoingHttpHeaders): ServerResponse | Gzip {
  response.appendHeader("vary", "accept-encoding");
  if (!mayCompress(response.req)) return response.writeHead(200, headers);
  const stream = createGzip({ ...QUICK, flush: constants.Z_SYNC_FLUSH });
  response
    .setHeader("content-encoding", "gzip")
    .writeHead(200, headers)
    .once("close", () => stream.destroy());
  stream.on("error", (error) => response.destroy(error)).pipe(response);
  return stream;
}

/** A file's body, compressed if that suits it and the browser. `headers` are corrected to match. */
export async function compressFile(
  response: ServerResponse,
  headers: Record<string, string>,
  body: Buffer,
): Promise<Buffer> {
  const isAsSent = "content-encoding" in headers || /no-transform/i.test(headers["cache-control"] ?? "");
  if (isAsSent || body.length < LEAST_BODY || !isCompressible(headers["content-type"] ?? "")) return body;
  addTo(headers, "vary", "accept-encoding");
  if (!mayCompress(response.req)) return body;
  const bytes = await new Promise<Buffer>((resolve) => gzipThen(response, body, resolve));
  describeNewBytes(headers, bytes);
  headers["content-encoding"] = "gzip";
  return bytes;
}
