import type { IncomingMessage } from "node:http";
import { isIPv6 } from "node:net";
import type { TLSSocket } from "node:tls";

const HOST = /^([\w.-]+|\[[0-9a-f:.]+\])(:\d{1,5})?$/i;
const PREFIX = /^(\/[\w.~%-]+)+\/?$/;

/** The value that the nearest proxy added. Earlier ones may be the client's own. */
function forwarded(request: IncomingMessage, name: string): string | undefined {
  const value = request.headers[`x-forwarded-${name}`];
  return typeof value === "string" ? value.slice(value.lastIndexOf(",") + 1).trim() : undefined;
}

export function isSecure(request: IncomingMessage, trustProxy: boolean): boolean {
  const scheme = trustProxy ? forwarded(request, "proto") : undefined;
  return scheme ? scheme.toLowerCase() === "https" : (request.socket as TLSSocket).encrypted === true;
}

/** Some proxies, such as IIS and Azure's gateway, add the client's port, which is new with each connection. */
export function clientAddress(request: IncomingMessage, trustProxy: boolean): string {
  const given = trustProxy && forwarded(request, "for");
  if (!given) return request.socket.remoteAddress ?? "";
  const [, inBrackets, withoutPort] = /^"?(?:\[([^\]]*)\](?::\w+)?|(.*?)(?::\d+)?)"?$/.exec(given) ?? [];
  return isIPv6(given) ? given : (inBrackets ?? withoutPort ?? given);
}

/** What counts as one address. For IPv6 that is a /64, since one subscriber gets a whole one. */
export function networkOf(address: string): string {
  if (!isIPv6(address) || address.includes(".")) return address.replace(/^::ffff:/i, "");
  const [head = [], tail = []] = address.split("::").map((part) => (part ? part.split(":") : []));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16).toString(16))
    .join(":");
}

/** The scheme, host and proxy's path prefix by which the client reached us, with no closing slash. */
export function requestBase(request: IncomingMessage, trustProxy: boolean): string {
  const { localAddress = "localhost", localPort } = request.socket;
  const hosts = [trustProxy ? forwarded(request, "host") : undefined, request.headers.host];
  const host = hosts.find((candidate) => candidate && HOST.test(candidate));
  const own = `${localAddress.includes(":") ? `[${localAddress}]` : localAddress}:${localPort}`;
  const prefix = (trustProxy && forwarded(request, "prefix")) || "";
  const scheme = isSecure(request, trustProxy) ? "https" : "http";
  return `${scheme}://${host ?? own}${PREFIX.test(prefix) ? prefix.replace(/\/$/, "") : ""}`;
}

/** The path of the address that others reach this server by: empty, or with no closing slash. */
export function pathPrefixOf(publicUrl: string | undefined): string {
  return publicUrl ? new URL(publicUrl).pathname.replace(/\/$/, "") : "";
}
