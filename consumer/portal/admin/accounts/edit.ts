// Adding, changing and removing an account.
import { html, type Html } from "../../../../src/text/html.js";
import type { PageEngine } from "../../../page/index.js";
import {
  DETAILS,
  recordedAccount,
  SHORTEST_PASSWORD,
  USER,
  type Account,
  type AccountChange,
  type Accounts,
} from "../../accounts/index.js";
import type { Author } from "../../history/index.js";
import type { WrittenSettings } from "../../site/index.js";
import { checkbox, formErrors, input, type Form, type Screen } from "../../ui/index.js";
import type { AdminSite } from "../lookup/index.js";
import {
  chosenRoles,
  formButtons,
  linkButton,
  revisionOf,
  roleFields,
  showAdminScreen,
  staleGuard,
  type Edited,
  type FormValues,
  type KnownRoles,
} from "../widgets/index.js";

const LIST = "/admin/people";

/** A program may post the form without its revision. It cannot give back access that someone else has taken away. */
function conditionsOf({ form }: Screen, { author }: AdminSite): { by: Author; from?: number; keepAdministrator: true } {
  return form.has("revision")
    ? { by: author, from: revisionOf(form), keepAdministrator: true }
    : { by: { ...author, via: "program" }, keepAdministrator: true };
}

const editedAccount = (account: Account): Edited => ({
  kind: "account",
  subject: account.id,
  ...recordedAccount(account),
});

function valuesOf(account: WrittenSettings): FormValues {
  return {
    ...Object.fromEntries(DETAILS.map((name) => [name, account[name]])),
    role: account.roles,
    disabled: account.disabled,
  };
}

function read(form: Form): AccountChange {
  return { roles: chosenRoles(form), details: Object.fromEntries(DETAILS.map((name) => [name, form.get(name)])) };
}

async function fields(screen: Screen, site: AdminSite, knownRoles: KnownRoles, account?: Account): Promise<Html> {
  const { text, form } = screen;
  const roles = (await knownRoles.list(site.snapshot)).filter((role) => role !== USER);
  const attributes = html`autocomplete="new-password" minlength="${SHORTEST_PASSWORD}"${!account && html` required`}`;
  const hint = account ? text("accounts.passwordKept") : text("people.passwordHint", { least: SHORTEST_PASSWORD });
  const outside = account?.outsideRoles.join(", ");
  return html`${(account?.local ?? true) && input(form, "password", text(account ? "people.newPassword" : "people.password"), { type: "password", attributes, hint })}
${outside && html`<p class="notice">${text("accounts.outsideRoles", { roles: outside })}</p>`}
${account?.rolesProblem && html`<p class="notice warning">${text(`rolesProblem.${account.rolesProblem}`)}</p>`}
${roleFields(form, roles, text("accounts.rolesHint"))}
<fieldset class="two-up"><legend>${text("accounts.profile")}</legend><p class="field-hint">${text("accounts.profileHint")}</p>
${DETAILS.map((name) => input(form, name, text(`detail.${name}`), { attributes: html`autocomplete="off"` }))}</fieldset>`;
}

export async function addAccount(
  screen: Screen,
  site: AdminSite,
  accounts: Accounts,
  knownRoles: KnownRoles,
): Promise<void> {
  const { text, form } = screen;
  const add = (): Promise<Account> =>
    accounts.add(form.get("name"), { ...read(form), password: form.exact("password") }, { by: site.author });
  if (screen.posted) await knownRoles.check(form, site.snapshot);
  if (screen.posted && (await form.attempt(add))) return screen.goTo(LIST, "accountAdded");
  const name = input(form, "name", text("people.name"), {
    attributes: html`required autocomplete="off" spellcheck="false"`,
  });
  const content = html`${formErrors(form)}${name}${await fields(screen, site, knownRoles)}${formButtons(screen, "accounts.add", LIST)}`;
  showAdminScreen(
    screen,
    { section: "people", title: text("accounts.add"), parent: [LIST, text("admin.people")] },
    screen.post(`${LIST}/new`, content, html`class="card form"`),
  );
}

export async function editAccount(
  screen: Screen,
  site: AdminSite,
  accounts: Accounts,
  knownRoles: KnownRoles,
): Promise<void> {
  const { text, form } = screen;
  const account = screen.found(await accounts.withId(screen.params.id!));
  const path = `${LIST}/${account.id}`;
  const password = (account.local && form.exact("password")) || undefined;
  const save = (): Promise<void> =>
    accounts.change(
      account.id,
      { ...read(form), password, disabled: form.has("disabled") },
      conditionsOf(screen, site),
    );
  if (screen.posted) await knownRoles.check(form, site.snapshot);
  if (screen.posted && (await form.attempt(save))) return screen.goTo(LIST, "saved");
  const edited = editedAccount(account);
  if (!screen.posted) form.fill(valuesOf(edited.settings));
  // A password is never written back into a form, so sending it again would quietly keep the old one.
  if (password && form.status === 409) form.errors.set("password", text("conflict.password"));
  const content = html`${await staleGuard(form, site.history, edited, valuesOf)}${await fields(screen, site, knownRoles, account)}
${checkbox(form, "disabled", text("accounts.disable"))}${formButtons(screen, "form.save", LIST)}`;
  showAdminScreen(
    screen,
    {
      section: "people",
      title: account.name,
      parent: [LIST, text("admin.people")],
      actions: linkButton(screen, `${path}/remove`, "form.remove", "danger"),
    },
    screen.post(path, content, html`class="card form"`),
  );
}

export async function removeAccount(
  screen: Screen,
  site: AdminSite,
  accounts: Accounts,
  engine: PageEngine,
): Promise<void> {
  const { text, form } = screen;
  const account = screen.found(await accounts.withId(screen.params.id!));
  const { id, name, local } = account;
  const path = `${LIST}/${id}`;
  if (screen.posted && (await form.attempt(() => accounts.remove(id, conditionsOf(screen, site))))) {
    await engine.forgetUser(id);
    return screen.goTo(LIST, "accountRemoved");
  }
  const content = html`${await staleGuard(form, site.history, editedAccount(account))}<p>${text("accounts.removeWarning")} ${!local && text("accounts.removeOutside")}</p>
${formButtons(screen, "form.remove", path, "destructive")}`;
  showAdminScreen(
    screen,
    { section: "people", title: text("accounts.removeTitle", { name }), parent: [path, name] },
    screen.post(`${path}/remove`, content, html`class="card form"`),
  );
}
