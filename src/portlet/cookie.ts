/**
 * A browser cookie. Whether one reaches the browser, or comes from it, is the portal's decision.
 *
 * @example
 * response.addProperty({ name: "theme", value: "dark", maxAge: 86400 });
 */
export interface Cookie {
  name: string;
  /** Percent-encoded on the way out and decoded on the way in. */
  value: string;
  path?: string;
  domain?: string;
  /** Seconds. */
  maxAge?: number;
  secure?: boolean;
  httpOnly?: boolean;
  sameSite?: "Strict" | "Lax" | "None";
}
