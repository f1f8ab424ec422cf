import type { IncomingMessage, ServerResponse } from "node:http";
import { acceptsGzip, gzipThen } from "../../src/compression.js";

export const PLAIN_TEXT = "text/plain; charset=utf-8";

/** Sends a whole reply in one write, compressed if the caller asks. */
export function reply(
  request: IncomingMessage,
  response: ServerResponse,
  status: number,
  type: string,
  body: string | Buffer,
): void {
  if (!acceptsGzip(request)) {
    const length = Buffer.byteLength(body);
    response.writeHead(status, { "content-type": type, "content-length": length });
    // `end(body)` would add an empty chunk, and two chunks are copied to the heap where one is sent from the stack.
    // ASCII is the same in Latin-1, which is quicker to write.
    response.write(body, length === body.length ? "latin1" : "utf8");
    response.socket?.uncork();
    response.end();
    return;
  }
  gzipThen(response, body, (bytes) => {
    const headers = { "content-type": type, "content-length": bytes.length, "content-encoding": "gzip" };
    response.writeHead(status, { ...headers, vary: "accept-encoding" }).end(bytes);
  });
}
