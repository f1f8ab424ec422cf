import { html, type Html } from "../../../../src/text/html.js";
import type { Titles, Visit } from "../../../page/index.js";
import type { Viewer } from "../../ui/index.js";

export function personalForm(
  viewer: Viewer,
  visit: Visit,
  heading: string,
  personal: Titles | undefined,
  titleLength: number,
): Html {
  const { text } = viewer;
  const token = html`<input type="hidden" name="token" value="${visit.token}">`;
  const field = (name: keyof Titles): Html => html`<div class="field">
  <label for="${name}">${text(`personal.${name}`)}</label>
  <input id="${name}" name="${name}" value="${personal?.[name]}" maxlength="${titleLength}" aria-describedby="${name}-hint">
  <p class="field-hint" id="${name}-hint">${text(`personal.${name}Hint`)}</p>
</div>`;
  return html`<h1>${heading}</h1>
<form class="card" method="post">
  <h2>${text("personal.titles")}</h2>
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
