// /account: one's own roles and password.
import { html } from "../../../../src/text/html.js";
import { Refusal } from "../../refusal.js";
import { input } from "../../screens/fields.js";
import type { Screen } from "../../screens/screen.js";
import type { Account } from "../account.js";
import { showCard, type Door } from "./door.js";
import { newPassword, newPasswordFields } from "./new-password.js";
import { authenticate } from "./sign-in.js";

async function changePassword(screen: Screen, door: Door, account: Account): Promise<void> {
  const password = newPassword(screen.form);
  await authenticate(screen, door, account.name, screen.form.exact("current")).catch((error: unknown) => {
    const wrong = error instanceof Refusal && error.key === "people.wrongPassword";
    throw wrong ? new Refusal("people.wrongCurrent", { field: "current" }) : error;
  });
  await door.accounts.change(account.id, { password });
  await door.people.signIn(screen.viewer, account.id);
}

export async function ownAccount(screen: Screen, door: Door): Promise<void> {
  const { text, form } = screen;
  const { id, roles } = screen.require();
  const account = screen.found(await door.accounts.withId(id));
  if (screen.posted && (await form.attempt(() => changePassword(screen, door, account)))) {
    return screen.goTo("/account", "password");
  }
  const attributes = html`required autocomplete="current-password"`;
  const fields = html`<h2>${text("people.changePassword")}</h2>
<input hidden autocomplete="username" value="${account.name}">
${input(form, "current", text("people.currentPassword"), { type: "password", attributes })}
${newPasswordFields(form, text("people.newPassword"))}
<button class="button primary">${text("people.changePassword")}</button>`;
  showCard(
    screen,
    text("site.ownAccount"),
    html`<dl class="facts"><dt>${text("people.name")}</dt><dd>${account.name}</dd>
<dt>${text("people.roles")}</dt><dd>${roles.map((role) => html`<span class="badge">${role}</span> `)}</dd></dl>
${account.local ? screen.post("/account", fields) : html`<p class="muted">${text("people.outside")}</p>`}`,
  );
}
