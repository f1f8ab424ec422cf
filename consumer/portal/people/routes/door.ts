// What the sign-in screens share.
import { html, type Html } from "../../../../src/text/html.js";
import { problems } from "../../screens/fields.js";
import type { Screen } from "../../screens/screen.js";
import { sendScreen } from "../../views/document.js";
import type { Accounts } from "../accounts.js";
import type { Attempts } from "../attempts.js";
import type { People } from "../people.js";

export interface Door {
  people: People;
  accounts: Accounts;
  attempts: Attempts;
}

/** Where to go after signing in. Only a path of this portal will do. */
export function returnPath(prefix: string, wanted: string): string {
  const own = wanted.startsWith(`${prefix}/`) && /^\/(?!\/)[!-[\]-~]{0,2500}$/.test(wanted);
  return own && !/\/(\.|%2e){2}([/?#]|$)/i.test(wanted) ? wanted : `${prefix}/`;
}

export function showCard(screen: Screen, title: string, body: Html): void {
  const content = html`<div class="card door"><h1>${title}</h1>${screen.doneNotice()}${problems(screen.form)}${body}</div>`;
  sendScreen(screen.viewer, {
    title,
    content,
    status: screen.form.status,
    width: "narrow",
    stylesheets: ["forms.css"],
  });
}
