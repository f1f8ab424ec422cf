import type { Cookie } from "../../portlet/index.js";

function decode(value: string): string {
  try {
    return decodeURIComponent(value);
  } catch {
    // Set by someone else, who did not mean the percent sign as an escape.
    return value;
  }
}

export function parseCookies(header: string): Cookie[] {
  return header.split(";").flatMap((pair) => {
    const equals = pair.indexOf("=");
    const value = pair.slice(equals + 1).trim();
    return equals > 0 ? { name: pair.slice(0, equals).trim(), value: decode(value.replace(/^"(.*)"$/s, "$1")) } : [];
  });
}

export function formatCookie({ name, value, path, domain, maxAge, secure, httpOnly, sameSite }: Cookie): string {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) throw new TypeError(`${JSON.stringify(name)} cannot be a cookie's name.`);
  const parts = [
    `${name}=${encodeURIComponent(value)}`,
    path && `Path=${path}`,
    domain && `Domain=${domain}`,
    maxAge !== undefined && maxAge >= 0 && `Max-Age=${Math.floor(maxAge)}`,
    secure && "Secure",
    httpOnly && "HttpOnly",
    sameSite && `SameSite=${sameSite}`,
  ].filter((part) => typeof part === "string" && part !== "") as string[];
  if (parts.some((part) => part.includes(";")))
    throw new TypeError(`The cookie "${name}" has a semicolon in an attribute.`);
  return parts.join("; ");
}
