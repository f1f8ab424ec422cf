import { html, type Html } from "../../../../src/text/html.js";
import type { Visit } from "../../../page/index.js";

/** A page in link mode: a short title for each window, which opens it. No producer is asked for markup. */
export async function linkMenu(visit: Visit): Promise<Html> {
  const items = await Promise.all(
    visit.windows.map(async ({ id }) => {
      const { shortTitle, title } = await visit.titlesOf(id);
      return html`<li><a href="${visit.urlFor(id, { windowState: "wsrp:maximized" })}">${shortTitle || title || id}</a></li>`;
    }),
  );
  return html`<ul class="link-menu">${items}</ul>`;
}
