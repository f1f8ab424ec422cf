// /account: one's own roles and password.
import { html } from "../../../src/text/html.js";
import type { Accounts } from "../accounts/index.js";
import { PortalError } from "../text/index.js";
import { input, type Screen } from "../ui/index.js";
import { showCard } from "./card.js";
import type { CookieIdentity } from "./cookie-identity.js";
import { newPassword, newPasswordFields } from "./new-password.js";
import type { PasswordCheck } from "./password-check.js";

export async function ownAccount(
  screen: Screen,
  accounts: Accounts,
  passwords: PasswordCheck,
  identity: CookieIdentity,
): Promise<void> {
  const { text, form, viewer } = screen;
  const { id, roles } = screen.require();
  const account = screen.found(await accounts.withId(id));
  const changePassword = async (): Promise<void> => {
    const password = newPassword(form);
    await passwords.authenticate(viewer.request, account.name, form.exact("current")).catch((error: unknown) => {
      const wrong = error instanceof PortalError && error.key === "people.wrongPassword";
      throw wrong ? new PortalError("people.wrongCurrent", { field: "current" }) : error;
    });
    // An administrator may have set another password since this one was checked.
    await accounts.change(id, { password }, { by: { name: account.name, via: "browser" }, from: account.revision });
    // The change has signed the account out everywhere, this browser included.
    await identity.signIn(viewer, id);
  };
  if (screen.posted && (await form.attempt(changePassword))) return screen.goTo("/account", "password");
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
${account.rolesProblem === "overage" && html`<p class="notice warning">${text("people.tooManyGroups")}</p>`}
${account.local ? screen.post("/account", fields) : html`<p class="muted">${text("people.outside")}</p>`}`,
  );
}
