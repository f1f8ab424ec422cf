// In development, a page reloads itself when a save has been deployed. It asks through a resource URL, so that it
// works behind any WSRP 2.0 portal.
import type { ResourceResult, UrlWriter } from "./invocation.js";
import { NO_PARAMETERS } from "./runtime/parameters.js";

export const RELOAD_RESOURCE = "wsrp.version";

/**
 * Of the windows on a page, only the first one's script runs. It has no `setInterval`, which would make our portal load
 * whole pages where in production it updates a window.
 */
export function reloadScript(urls: UrlWriter, version: string): string {
  const url = urls.portletUrl({
    type: "resource",
    resourceId: RELOAD_RESOURCE,
    cacheability: "full",
    parameters: NO_PARAMETERS,
  });
  return `<script>window.wsrpReload ??= setTimeout(async function ask() {
  const reply = document.hidden ? null : await fetch(${JSON.stringify(url)}).catch(() => null);
  if (reply?.ok && (await reply.text().catch(() => "")) !== "${version}") location.reload();
  else if (reply?.status !== 404) setTimeout(ask, 700);
}, 700);</script>`;
}

export function versionReply(version: string): ResourceResult {
  const headers: [string, string][] = [["Cache-Control", "no-store"]];
  return { status: 200, mimeType: "text/plain", body: version, useCached: false, headers };
}
