// A redirect has no place for a new clone's handle, so an action that makes both would lose the user's preferences.
// Its reply gives the clone instead, and the window's next markup sends the browser on.
import type { MarkupContext } from "../../src/protocol/types.js";
import { TOKEN_START } from "../../src/protocol/url-parameters.js";
import { html } from "../../src/text/html.js";
import type { PortletWindow } from "./window.js";

/** What a consumer would follow as a redirect, and a browser may be given as a link. */
const FOLLOWABLE = /^(https?:|\/|wsrp_rewrite\?)/i;
// Not a meta refresh, which portals remove from fragments.
const FOLLOW = html`<script>location.assign(document.currentScript.previousSibling.href)</script>`;

export function deferRedirect(window: PortletWindow, url: string): void {
  if (FOLLOWABLE.test(url)) window.session.setNote(`redirect ${window.id}`, url, true);
}

export function takeDeferredRedirect(window: PortletWindow): MarkupContext | undefined {
  const url = window.session.id && window.session.note(`redirect ${window.id}`);
  if (!url) return undefined;
  window.session.setNote(`redirect ${window.id}`, null);
  const markup = html`<p><a href="${url}">Continue</a>${FOLLOW}</p>`;
  return { mimeType: "text/html", itemString: markup.toString(), requiresRewriting: url.includes(TOKEN_START) };
}
