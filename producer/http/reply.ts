import type { IncomingMessage, ServerResponse } from "node:http";
import { gzip, gzipSync } from "node:zlib";

export const PLAIN_TEXT = "text/plain; charset=utf-8";

/** Below this, compressing at once is quicker than the trip to the thread pool. */
const SMALL_BODY = 64 * 1024;
const QUICK = { level: 3 };
const ACCEPTS_GZIP = /(^|,)\s*(x-)?gzip\s*(,|$|;\s*q=(?!0(\.0*)?\s*(,|$)))/i;

/** Sends a whole reply in one write, compressed if the caller asks. */
export function reply(
  request: IncomingMessage,
  response: ServerResponse,
  status: number,
  type: string,
  body: string,
): void {
  const accepted = request.headers["accept-encoding"];
  if (accepted === undefined || !ACCEPTS_GZIP.test(accepted)) {
    const length = Buffer.byteLength(body);
    response.writeHead(status, { "content-type": type, "content-length": length });
    // `end(body)` would add an empty chunk, and two chunks are copied to the heap where one is sent from the stack.
    // ASCII is the same in Latin-1, which is quicker to write.
    response.write(body, length === body.length ? "latin1" : "utf8");
    response.socket?.uncork();
    response.end();
    return;
  }
  const send = (bytes: Buffer): void => {
    const headers = { "content-type": type, "content-length": bytes.length, "content-encoding": "gzip" };
    response.writeHead(status, { ...headers, vary: "accept-encoding" }).end(bytes);
  };
  if (body.length < SMALL_BODY) send(gzipSync(body, QUICK));
  else gzip(body, QUICK, (error, bytes) => (error ? response.destroy(error) : send(bytes)));
}
