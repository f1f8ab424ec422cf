// Conditional and range requests, for a body that is here whole.
import type { IncomingMessage } from "node:http";
import { isRead, type Headers } from "./headers.js";

export interface WholeResponse {
  status: number;
  headers: Headers;
  body: Buffer;
}

const NOTHING = Buffer.alloc(0);

export const tagsOf = (header: string | undefined): string[] =>
  header?.split(",").map((tag) => tag.trim().replace(/^W\//, "")) ?? [];

/** Narrows a 200 to what was asked for. A request for several ranges gets the whole. */
export function narrow(request: IncomingMessage, whole: WholeResponse): WholeResponse {
  const { status, body } = whole;
  if (status !== 200 || !isRead(request)) return whole;
  const headers: Headers = { ...whole.headers, "accept-ranges": "bytes" };
  const { range, "if-range": ifRange, "if-none-match": ifNoneMatch } = request.headers;
  if (headers.etag && tagsOf(ifNoneMatch).includes(tagsOf(headers.etag)[0]!))
    return { status: 304, headers, body: NOTHING };

  const [, from, to] = /^bytes=(\d*)-(\d*)$/.exec(range ?? "") ?? [];
  const isCurrent = ifRange === undefined || ifRange === headers.etag || ifRange === headers["last-modified"];
  if (!(from || to) || !isCurrent || (from && to && Number(to) < Number(from))) return { status, headers, body };
  const start = from ? Number(from) : Math.max(0, body.length - Number(to));
  const end = from && to ? Math.min(Number(to) + 1, body.length) : body.length;
  if (start >= end) return { status: 416, headers: { "content-range": `bytes */${body.length}` }, body: NOTHING };
  headers["content-range"] = `bytes ${start}-${end - 1}/${body.length}`;
  return { status: 206, headers, body: body.subarray(start, end) };
}
