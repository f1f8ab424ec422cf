// What the sign-in screens share.
import { html, type Html } from "../../../src/text/html.js";
import { formErrors, sendScreen, type Screen } from "../ui/index.js";

/** Where to go after signing in. Only a path of this portal will do. */
export function returnPath(prefix: string, wanted: string): string {
  const own = wanted.startsWith(`${prefix}/`) && /^\/(?!\/)[!-[\]-~]{0,2500}$/.test(wanted);
  return own && !/\/(\.|%2e){2}([/?#]|$)/i.test(wanted) ? wanted : `${prefix}/`;
}

export function showCard(screen: Screen, title: string, body: Html): void {
  const content = html`<div class="card sign-in-card"><h1>${title}</h1>${screen.doneNotice()}${formErrors(screen.form)}${body}</div>`;
  sendScreen(screen.viewer, {
    title,
    content,
    status: screen.form.status,
    width: "narrow",
    stylesheets: ["forms.css"],
  });
}
