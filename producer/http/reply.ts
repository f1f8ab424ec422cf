import type { IncomingMessage, ServerResponse } from "node:http";
import { acceptsGzip, gzipThen, sendPlain } from "../../src/compression.js";

export const PLAIN_TEXT = "text/plain; charset=utf-8";

/** Sends a whole reply in one write, compressed if the caller asks. */
export function reply(
  request: IncomingMessage,
  response: ServerResponse,
  status: number,
  type: string,
  body: string | Buffer,
): void {
  if (!acceptsGzip(request)) return sendPlain(response, status, { "content-type": type }, body);
  const headers = { "content-type": type, "content-encoding": "gzip", vary: "accept-encoding" };
  gzipThen(response, body, (bytes) => sendPlain(response, status, headers, bytes));
}
