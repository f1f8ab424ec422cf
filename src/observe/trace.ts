import { randomBytes } from "node:crypto";
import type { IncomingMessage } from "node:http";

/** A request's place in a W3C trace. */
export interface Trace {
  /** The trace id, which logs carry as `requestId`. It is the same in the portal and in the producer. */
  readonly requestId: string;
  /** The `traceparent` header for calls made on this request's behalf. */
  readonly traceparent: string;
}

const TRACEPARENT = /^00-(?!0{32})([0-9a-f]{32})-(?!0{16})[0-9a-f]{16}-([0-9a-f]{2})$/;
const TRACE = Symbol("trace");

let pool = "";
let used = 0;

function randomHex(length: number): string {
  if (used + length > pool.length) [pool, used] = [randomBytes(4096).toString("hex"), 0];
  return pool.slice(used, (used += length));
}

/** Continues the caller's trace, or starts one. A request has one trace, however often it is asked for. */
export function traceOf(request: IncomingMessage & { [TRACE]?: Trace }): Trace {
  if (request[TRACE]) return request[TRACE];
  const header = request.headers.traceparent;
  const match = typeof header === "string" ? TRACEPARENT.exec(header) : null;
  const requestId = match?.[1] ?? randomHex(32);
  return (request[TRACE] = { requestId, traceparent: `00-${requestId}-${randomHex(16)}-${match?.[2] ?? "00"}` });
}
