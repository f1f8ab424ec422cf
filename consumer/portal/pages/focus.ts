// After a link or a form has loaded the whole page, the keyboard goes back to the window that it was in.
import type { Visit } from "../../page/index.js";
import type { Viewer } from "../ui/index.js";

/** A cookie carries this over a redirect. A `#fragment` would replace the portlet's own, and stay in bookmarks. */
const COOKIE = "portal_focus";
const IN_HEADER = new RegExp(`(?:^|; *)${COOKIE}=([\\w.-]+)`);
const SECONDS = 30;

function setCookie({ response, secure }: Viewer, { url, path }: Visit, value: string, seconds: number): void {
  const base = url.slice(0, url.length - path.length);
  const attributes = `Path=${base}; Max-Age=${seconds}; HttpOnly; SameSite=Lax${secure ? "; Secure" : ""}`;
  response.appendHeader("set-cookie", `${COOKIE}=${value}; ${attributes}`);
}

/** For an answer that sends the browser on to a view of the page. */
export function keepFocus(viewer: Viewer, visit: Visit, windowId = visit.target?.id): void {
  if (windowId) setCookie(viewer, visit, windowId, SECONDS);
}

/** The window that the visitor has just used, if they come from this page. */
export function takeFocus(viewer: Viewer, visit: Visit, base: string): string | undefined {
  const { cookie, referer } = viewer.request.headers;
  const kept = cookie?.includes(COOKIE) ? IN_HEADER.exec(cookie)?.[1] : undefined;
  if (kept) setCookie(viewer, visit, "", 0);
  return kept ?? (referer?.includes(base) ? visit.target?.id : undefined);
}
