// Which other origins may read published pages.
import { PortalError } from "../text/index.js";
import type { Viewer } from "../ui/index.js";
import { SESSION_HEADER } from "../update-protocol.js";

/** Lets a listed origin read the answer, refuses any other, and says whether the request is from a listed one. */
export function admitOrigin(viewer: Viewer, origins: readonly string[]): boolean {
  const { request, response } = viewer;
  const { origin, "sec-fetch-site": site } = request.headers;
  response.setHeader("vary", "Origin");
  if (origin === undefined || site === "same-origin" || `${viewer.absoluteBase()}/`.startsWith(`${origin}/`))
    return false;
  if (!origins.includes(origin)) throw new PortalError("problem.origin", { status: 403, values: { origin } });
  response.setHeader("access-control-allow-origin", origin).setHeader("access-control-allow-credentials", "true");
  return true;
}

export function answerPreflight({ request: { headers }, response }: Viewer): void {
  response.writeHead(204, {
    "access-control-allow-methods": "GET, HEAD, POST, PUT, PATCH, DELETE",
    "access-control-allow-headers": headers["access-control-request-headers"] ?? SESSION_HEADER,
    "access-control-max-age": "600",
  });
  response.end();
}
