// The headers of every document that the portal writes.
import type { OutgoingHttpHeaders } from "node:http";

const COMMON = {
  "content-type": "text/html; charset=utf-8",
  "x-content-type-options": "nosniff",
  // Page state and one-time links are in URLs, which other sites should not learn.
  "referrer-policy": "same-origin",
  "x-frame-options": "SAMEORIGIN",
};

/** For screens that hold only the portal's own markup: no inline script, and nothing from other hosts. */
export const SCREEN_HEADERS: Readonly<OutgoingHttpHeaders> = {
  ...COMMON,
  "cache-control": "no-store",
  "content-security-policy":
    "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; " +
    "object-src 'none'; base-uri 'none'; frame-ancestors 'self'",
};

/** For documents that hold portlets, whose markup brings inline scripts and may load from anywhere. */
export const PORTLET_HEADERS: Readonly<OutgoingHttpHeaders> = {
  ...COMMON,
  "cache-control": "private, no-store",
  // It has no `base-uri`, since a window's frame inherits the policy, and may need its portlet's `<base>`.
  "content-security-policy": "frame-ancestors 'self'",
  // A buffering nginx would hold the shell back until the slowest window had come.
  "x-accel-buffering": "no",
};
