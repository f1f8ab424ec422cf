// The cookie that tells one browser from another. It is a random id, and nothing is stored until there is need.
import type { IncomingMessage, ServerResponse } from "node:http";
import { ID_LENGTH } from "../model/index.js";

const NAME = "wsrp_visitor";
const COOKIE = new RegExp(`(?:^|;\\s*)${NAME}=([\\w-]{${ID_LENGTH}})(?:;|$)`);
/** The longest that browsers keep a cookie. */
const MAX_AGE = 400 * 86_400;

export function readVisitorCookie(request: IncomingMessage): string | undefined {
  const header = request.headers.cookie;
  return header === undefined ? undefined : COOKIE.exec(header)?.[1];
}

export function setVisitorCookie(
  response: ServerResponse,
  id: string,
  path = "/",
  { secure, crossOrigin }: { secure: boolean; crossOrigin?: boolean | undefined },
): void {
  const reach = !secure ? "SameSite=Lax" : crossOrigin ? "SameSite=None; Secure; Partitioned" : "SameSite=Lax; Secure";
  response.appendHeader("set-cookie", `${NAME}=${id}; Path=${path}; Max-Age=${MAX_AGE}; HttpOnly; ${reach}`);
}

export function clearVisitorCookie(response: ServerResponse, path = "/"): void {
  response.appendHeader("set-cookie", `${NAME}=; Path=${path}; Max-Age=0; HttpOnly; SameSite=Lax`);
}
