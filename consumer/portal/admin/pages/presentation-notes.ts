// Tells a designer how a window is put into its page, and why.
import { html, type Html } from "../../../../src/text/html.js";
import type { WindowSettings } from "../../../page/index.js";
import { presentationOf } from "../../pages/index.js";
import type { PortalPage } from "../../site/index.js";
import type { Screen } from "../../ui/index.js";
import type { AdminSite } from "../lookup/index.js";

export function presentationNotes({ text }: Screen, site: AdminSite, page: PortalPage, window: WindowSettings): Html {
  const producer = site.running(window.producer);
  const needs = site.seenNeeds.of(window);
  const chosen = presentationOf(window, producer?.settings, needs, { alone: page.columns.flat().length === 1 });
  const notes = (["frame", "pageUpdates", "lightSurface"] as const).map((choice) => {
    const reason = chosen[choice];
    const why = reason && text(reason === true ? "presentation.set" : `need.${reason}`);
    return (
      why &&
      html`<p class="detail presentation"><span class="badge">${text(`presentation.${choice}`)}</span> ${why}</p>`
    );
  });
  return html`${notes}`;
}
