import { html, type Html } from "../../../../src/text/html.js";
import type { Titles, Visit } from "../../../page/index.js";
import type { Viewer } from "../../ui/index.js";

/** A form that was not saved: what it started with, what it held, and what another tab had stored meanwhile. */
export type StaleTitles = Record<"original" | "typed" | "stored", Titles>;

export function personalForm(
  viewer: Viewer,
  visit: Visit,
  heading: string,
  personal: Titles | undefined,
  titleLength: number,
  stale?: StaleTitles,
): Html {
  const { text } = viewer;
  const token = html`<input type="hidden" name="token" value="${visit.token}">`;
  const valueOf = (name: keyof Titles): string | undefined =>
    stale && stale.typed[name] !== stale.original[name] ? stale.typed[name] : personal?.[name];
  const news = (name: keyof Titles): Html | undefined => {
    if (stale?.stored[name] === stale?.original[name]) return undefined;
    const value = personal?.[name];
    return html`<p class="field-error">${value ? text("personal.now", { value }) : text("personal.nowEmpty")}</p>`;
  };
  const field = (name: keyof Titles): Html => html`<div class="field">
  <label for="${name}">${text(`personal.${name}`)}</label>
  <input id="${name}" name="${name}" value="${valueOf(name)}" maxlength="${titleLength}" aria-describedby="${name}-hint">
  <input type="hidden" name="was.${name}" value="${personal?.[name]}">${news(name)}
  <p class="field-hint" id="${name}-hint">${text(`personal.${name}Hint`)}</p>
</div>`;
  return html`<h1>${heading}</h1>
<form class="card" method="post" action="${viewer.url}">
  <h2>${text("personal.titles")}</h2>
  ${stale && html`<p class="notice danger" role="alert">${text("personal.conflict")}</p>`}
  ${token}${field("title")}${field("shortTitle")}
  <div class="button-row">
    <button class="button primary">${text("personal.save")}</button>
    <a class="button" href="${visit.url}">${text("personal.cancel")}</a>
  </div>
</form>
<form class="card" method="post" id="reset" action="${viewer.url}">
  <h2>${text("window.reset")}</h2>
  <p class="muted">${text("personal.resetHint")}</p>
  ${token}<button class="button danger" name="reset" value="yes">${text("window.reset")}</button>
</form>`;
}
