// POST /theme: remembers a visitor's choice of light or dark in a cookie.
import type { IncomingMessage } from "node:http";
import { readForm, redirect } from "../http/index.js";
import { PortalError } from "../text/index.js";
import { COLOR_SCHEMES, type ColorScheme } from "./theme/index.js";
import type { Viewer } from "./viewer.js";

const COOKIE = "portal_theme";
const IN_HEADER = new RegExp(`(?:^|; *)${COOKIE}=(auto|light|dark)(?:;|$)`);
const YEAR_SECONDS = 365 * 86_400;

export function chosenColorScheme({ headers: { cookie } }: IncomingMessage): ColorScheme | undefined {
  return cookie ? (IN_HEADER.exec(cookie)?.[1] as ColorScheme | undefined) : undefined;
}

/** Only the path is used, so that this never leads to another site. */
function cameFrom({ request, prefix }: Viewer): string {
  const referer = URL.parse(request.headers.referer ?? "");
  const path = referer ? referer.pathname + referer.search : "";
  return path.startsWith(`${prefix}/`) && !/^\/[/\\]/.test(path) ? path : `${prefix}/`;
}

export async function chooseColorScheme(viewer: Viewer, formBytes: number): Promise<void> {
  const { request, response, prefix, secure } = viewer;
  if (request.headers["sec-fetch-site"] === "cross-site") throw new PortalError("problem.crossSite", { status: 403 });
  const form = await readForm(request, formBytes);
  const scheme = COLOR_SCHEMES.find((known) => known === form.get("scheme")) ?? "auto";
  const attributes = `Path=${prefix || "/"}; Max-Age=${YEAR_SECONDS}; HttpOnly; SameSite=Lax${secure ? "; Secure" : ""}`;
  response.appendHeader("set-cookie", `${COOKIE}=${scheme}; ${attributes}`);
  redirect(response, cameFrom(viewer));
}
