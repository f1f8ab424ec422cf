// POST /theme: remembers a visitor's choice of light or dark in a cookie.
import { PageError } from "../../page/page-error.js";
import { COLOR_SCHEME_COOKIE } from "../http/cookies.js";
import { readOwnForm } from "../http/own-form.js";
import { redirect } from "../http/redirect.js";
import { COLOR_SCHEMES } from "../theme/settings.js";
import type { Viewer } from "../viewer.js";

const YEAR_SECONDS = 365 * 86_400;

/** Only the path is used, so that this never leads to another site. */
function cameFrom({ request, prefix }: Viewer): string {
  const referer = URL.parse(request.headers.referer ?? "");
  const path = referer ? referer.pathname + referer.search : "";
  return path.startsWith(`${prefix}/`) && !/^\/[/\\]/.test(path) ? path : `${prefix}/`;
}

export async function chooseColorScheme(viewer: Viewer): Promise<void> {
  const { request, response, prefix, secure, text } = viewer;
  if (request.headers["sec-fetch-site"] === "cross-site") throw new PageError(403, text("problem.crossSite"));
  const form = await readOwnForm(viewer);
  const scheme = COLOR_SCHEMES.find((known) => known === form.get("scheme")) ?? "auto";
  const attributes = `Path=${prefix || "/"}; Max-Age=${YEAR_SECONDS}; HttpOnly; SameSite=Lax${secure ? "; Secure" : ""}`;
  response.appendHeader("set-cookie", `${COLOR_SCHEME_COOKIE}=${scheme}; ${attributes}`);
  redirect(response, cameFrom(viewer));
}
