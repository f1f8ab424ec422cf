import type { IncomingMessage } from "node:http";

const ABSOLUTE = /^https?:\/\/(?:[^/?#@]*@)?([^/?#]+)\/?(.*)$/is;

/**
 * The path and query of a request. Some clients send a whole URL, as they would to a proxy: `POST http://host/path`.
 * HTTP says that its host then takes the place of the `Host` header, so this sets that header.
 */
export function requestTarget(request: IncomingMessage): string {
  const url = request.url ?? "/";
  const absolute = url.startsWith("/") ? null : ABSOLUTE.exec(url);
  if (!absolute) return url;
  request.headers.host = absolute[1];
  return `/${absolute[2]}`;
}
