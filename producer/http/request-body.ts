import type { IncomingMessage } from "node:http";
import type { Share } from "../../src/in-flight.js";
import { soapFault } from "../../src/protocol/soap/fault.js";
import { bodyTooLarge, collectBody, decompress } from "../../src/protocol/soap/http-body.js";

/** How long a sender may go on after its refusal. Most read the answer only once they have sent everything. */
const LINGER_MS = 10_000;

/** An Express app may have run a body parser before us, which also undoes compression. */
function parsedBefore(request: IncomingMessage & { body?: unknown }, maxBytes: number): Buffer {
  const { body } = request;
  if (typeof body !== "string" && !Buffer.isBuffer(body)) {
    throw soapFault("Server", "another middleware has read the request; mount the producer before body parsers");
  }
  if (typeof body === "string") request.headers["content-type"] = "text/xml; charset=utf-8";
  if (Buffer.byteLength(body) > maxBytes) throw bodyTooLarge(maxBytes);
  return Buffer.from(body);
}

/** The bytes of a request, no longer compressed. */
export async function readBody(request: IncomingMessage, maxBytes: number, share: Share): Promise<Buffer> {
  if (request.readableEnded) return parsedBefore(request, maxBytes);
  if (Number(request.headers["content-length"]) > maxBytes) throw bodyTooLarge(maxBytes);
  const encoding = request.headers["content-encoding"];
  const body = await collectBody(request, maxBytes, share);
  return encoding ? decompress(body, encoding, maxBytes, share) : body;
}

/** Throws away the rest of a request that has been refused, for a while. */
export function discardRest(request: IncomingMessage): void {
  if (request.complete) return;
  setTimeout(() => request.complete || request.destroy(), LINGER_MS).unref();
  request.resume();
}
