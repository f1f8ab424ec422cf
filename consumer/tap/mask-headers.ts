import { SAFE_HEADERS, SECRET_WORD } from "../client/remote/masking.js";
import type { Header } from "./exchange.js";
import type { Secrets } from "./secrets.js";

const ALSO_SAFE =
  /^(host|accept(-\w+)?|allow|expect|expires|pragma|etag|last-modified|if-[\w-]+|location|referer|mime-version|content-[\w-]+|x-(powered-by|aspnet-version|frame-options|content-type-options|forwarded-(host|proto|port|prefix)))$/i;
/** Shorter cookies hold such things as a language, which would be hidden all over the markup. */
const SHORTEST_COOKIE = 8;

/** The user and password of HTTP Basic. */
export function basicLogin(authorization = ""): { user: string; password: string } | undefined {
  const encoded = /^basic\s+(\S+)/i.exec(authorization)?.[1];
  const [, user, password] = /^([^:]*):(.*)$/s.exec(Buffer.from(encoded ?? "", "base64").toString()) ?? [];
  return user === undefined ? undefined : { user, password: password! };
}

function maskCookie(pair: string, secrets: Secrets): string {
  const [, name = "", quote, value] = /^([^=]*=\s*)?("?)(.*)$/s.exec(pair.trimEnd())!;
  return `${name}${quote}${secrets.mask(quote ? value!.replace(/"$/, "") : value!, SHORTEST_COOKIE)}${quote}`;
}

function maskValue([name, value]: Header, secrets: Secrets): string {
  if (SAFE_HEADERS.test(name) || ALSO_SAFE.test(name)) return value;
  if (/^cookie$/i.test(name)) return value.replace(/[^;]+/g, (pair) => maskCookie(pair, secrets));
  if (/^set-cookie2?$/i.test(name)) return value.replace(/^[^;]+/, (pair) => maskCookie(pair, secrets));
  if (/^(www|proxy)-authenticate$/i.test(name))
    return value.replace(/(?<=(?:NTLM|Negotiate) )[^\s,]+|(?<=(?:nonce|opaque)=")[^"]+/gi, (token) =>
      secrets.mask(token),
    );
  if (!/^authorization$/i.test(name)) return secrets.mask(value, SECRET_WORD.test(name) ? SHORTEST_COOKIE : Infinity);
  secrets.mask(basicLogin(value)?.password ?? "", 4);
  const [, scheme = "", credentials] = /^(\w+ +)?(.*)$/s.exec(value)!;
  return scheme + secrets.mask(credentials!, SHORTEST_COOKIE);
}

/** Gateways invent headers for their tokens, so only the values of known ones are kept. */
export const maskHeaders = (headers: Header[], secrets: Secrets): Header[] =>
  headers.map((header) => [header[0], maskValue(header, secrets)]);
